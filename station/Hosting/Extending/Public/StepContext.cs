using Station.Domain;

namespace Station.Extending;

/// <summary>All that one attempt at a step can reach. Once it has ended, timed out or been stopped, whatever acts here throws.</summary>
public sealed class StepContext
{
    private readonly Executive.StepContext step;
    private readonly IReadOnlyCollection<Type> uses;

    internal StepContext(Executive.StepContext step, IReadOnlyCollection<Type> uses) => (this.step, this.uses) = (step, uses);

    public string Serial => step.Serial;

    public string? Lot => step.Lot;

    /// <summary>Whether the run is marked as simulated. A step that reaches anything by its own means must then leave it alone.</summary>
    public bool IsSimulated => step.IsSimulated;

    public CancellationToken Cancellation => step.Cancellation;

    /// <summary>The socket's device, as one of the types that the step was added with. Ask anew in each run.</summary>
    public T Use<T>() where T : class => uses.Contains(typeof(T))
        ? step.Use<T>()
        : throw new InvalidOperationException($"The step uses {typeof(T).Name}, so give that type to AddStep.");

    /// <summary>Hands over a value, to be judged and recorded. Each quantity is measured once.</summary>
    public void Measure(Quantity quantity, double value) => step.Measure(quantity.Inner, value);

    /// <inheritdoc cref="Measure(Quantity, double)"/>
    public void Measure(Quantity quantity, string? value) => step.Measure(quantity.Inner, value);

    /// <inheritdoc cref="Measure(Quantity, double)"/>
    public void Measure(Quantity quantity, bool value) => step.Measure(quantity.Inner, value);

    /// <summary>A number that an earlier step of this run measured.</summary>
    /// <exception cref="StationFaultException">None did.</exception>
    public double Earlier(string name) => step.Earlier.GetValueOrDefault(name).Number ?? throw new StationFaultException(
        $"No earlier step has measured the number '{name}'. {Spelling.Suggest(name, step.Earlier.Keys)}");

    /// <summary>Adds a sentence that every reader of the record must see.</summary>
    public void Note(string text) => step.Note(Given(text));

    /// <summary>Records something that the unit says about itself, such as its firmware version.</summary>
    public void Identify(string name, string value) => step.Identify(Given(name), Given(value));

    /// <summary>Tells the operator what is going on.</summary>
    /// <param name="fraction">From 0 to 1, where it is known.</param>
    public void Report(string activity, double? fraction = null) =>
        step.Report(Given(activity), fraction is >= 0 and <= 1 ? fraction : null);

    /// <summary>In place of <c>Task.Delay</c>. It ends at a stop, and on the simulator it costs no time.</summary>
    public Task WaitAsync(TimeSpan time) => step.WaitAsync(time);

    /// <summary>Runs a stretch that must not be cut, such as a flash write. Stop, signals and the timeout wait for its end.</summary>
    /// <param name="what">Completes "the end of ...", such as "the firmware write".</param>
    /// <param name="bound">The longest that it may take, after which it is cut all the same.</param>
    public Task UncutAsync(string what, TimeSpan bound, Func<Task> work) => step.UncutAsync(what, Bounds.Checked(bound), work);

    // A null would be found only by the journal, which would lock the socket over it.
    private static string Given(string text) => text ?? throw new ArgumentNullException(nameof(text));
}
