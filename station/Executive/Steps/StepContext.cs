using Station.Domain;

namespace Station.Executive;

/// <summary>All that one attempt at a step can reach. Once the attempt has ended, everything that acts here throws.</summary>
internal sealed class StepContext(PlannedStep planned, Attempt attempt, RunScope run)
{
    private readonly Dictionary<string, Measurement> measurements = [];
    private readonly List<string> notes = [];
    private readonly List<Figure> figures = [];
    private readonly List<object> handedOn = [];
    private readonly Dictionary<string, string> identity = [];
    private readonly Dictionary<string, string> fitted = [];
    private IFixtureHold? hold;
    private bool isSkipped;

    public string Serial => run.Record.Serial!;

    public string? Lot => run.Record.Lot;

    public bool IsSimulated => run.Record.Simulated;

    public Clock Clock => run.Socket.BookedClock;

    public CancellationToken Cancellation => attempt.Cancellation;

    /// <summary>The usable measurements of earlier steps.</summary>
    public IReadOnlyDictionary<string, Value> Earlier => run.Values;

    /// <summary>The serials of the components that earlier steps recorded, by role.</summary>
    public IReadOnlyDictionary<string, string> Components => run.Components;

    /// <summary>The socket's device or instrument that can do <typeparamref name="T"/>.</summary>
    public T Use<T>() where T : class => (hold ??= run.Socket.Fixture.Hold(Cancellation)).Use<T>();

    /// <summary>Hands over a value, to be judged and recorded. Each quantity is measured once, so no failure is overwritten.</summary>
    public Measurement Measure(Quantity quantity, Value value) => Add(quantity, Declared(quantity).Judge(value));

    /// <summary>Says that a quantity does not apply to this unit. If the sequence set a limit on it, it is missing and fails.</summary>
    public void Omit(Quantity quantity)
    {
        var declared = Declared(quantity);
        Add(quantity, declared.Limit == quantity.Limit ? declared.Unmeasured(Verdict.Skipped) : declared.Judge(Value.Missing));
    }

    /// <summary>Adds a sentence that every reader of the record must see, such as what was not verified.</summary>
    public void Note(string text) => attempt.WhileAlive(() => notes.Add(text));

    /// <summary>Says that this unit does not need the step's work. It is recorded as skipped, unless what it did measure fails.</summary>
    public void Skip(string why) => attempt.WhileAlive(() =>
    {
        notes.Add(why);
        isSkipped = true;
    });

    public void Draw(Figure figure) => attempt.WhileAlive(() => figures.Add(figure));

    /// <summary>Records something that the unit says about itself, such as its firmware version.</summary>
    public void Identify(string name, string value) => attempt.WhileAlive(() => identity[name] = value);

    /// <summary>Records that the part with this serial is built into the unit.</summary>
    public void Fit(string role, string serial) => attempt.WhileAlive(() => fitted[role] = serial);

    /// <inheritdoc cref="IUnitHistory.FindOtherUnitWithAsync"/>
    public Task<string?> FindOtherUnitWithAsync(string component) =>
        WithCaveatAsync(run.Socket.History.FindOtherUnitWithAsync(component, Serial));

    /// <summary>Leaves a result for later steps. They get it only if this step passes.</summary>
    public void HandOn(object result) => attempt.WhileAlive(() => handedOn.Add(result));

    /// <summary>What earlier steps handed on, in order.</summary>
    public IReadOnlyList<T> Received<T>() => [.. run.HandedOn.OfType<T>()];

    /// <param name="fraction">From 0 to 1, where it is known.</param>
    public void Report(string activity, double? fraction = null) =>
        attempt.WhileAlive(() => run.Socket.Publish(new StepProgressed(activity, fraction)));

    public Task WaitAsync(TimeSpan time) => Clock.WaitAsync(time, Cancellation);

    public async Task<Value> AskAsync(Prompt prompt)
    {
        var question = new OperatorAsked(prompt, new(TaskCreationOptions.RunContinuationsAsynchronously));
        using var withdrawal = Cancellation.Register(() => question.Answer.TrySetCanceled(Cancellation));
        attempt.WhileAlive(() => run.Socket.Publish(question));
        using var waiting = run.Socket.TimeSheet.Count(Spending.Operator);
        return await Clock.WaitOutsideAsync(() => question.Answer.Task);
    }

    /// <summary>Saves bytes under this unit's serial. They are on disk when this returns.</summary>
    public Task KeepAsync(string name, byte[] bytes)
    {
        Cancellation.ThrowIfCancellationRequested();
        return run.Socket.History.KeepAsync(run.Record, name, bytes);
    }

    /// <summary>The bytes that any run last kept for this unit under that name.</summary>
    public Task<byte[]?> RecallAsync(string name) => run.Socket.History.RecallAsync(run.Record, name);

    /// <inheritdoc cref="IUnitHistory.MayBeUnfinishedElsewhereAsync"/>
    public Task<bool> MayBeUnfinishedElsewhereAsync() => run.Socket.History.MayBeUnfinishedElsewhereAsync(run.Record);

    /// <summary>What this step left in so many of the product's newest passing runs.</summary>
    public async Task<IReadOnlyList<T>> RecallFiguresAsync<T>(int runs) where T : Figure =>
        [.. (await run.Socket.History.RecallFiguresAsync(run.Record, planned.Name, runs)).OfType<T>()];

    /// <inheritdoc cref="IUnitHistory.RecallPairingAsync"/>
    public Task<(string? Value, string? Serial)> RecallPairingAsync(string name, string value) =>
        WithCaveatAsync(run.Socket.History.RecallPairingAsync(run.Record.Product, Serial, name, value));

    /// <summary>
    /// Runs a stretch that must not be cut, such as from a flash erase to its verification. Stop, signals and the step's
    /// timeout wait for its end. Only its own bound, an exception inside it or a tripped socket ends it early.
    /// </summary>
    /// <param name="what">Completes "the end of ...", such as "the firmware write".</param>
    public Task UncutAsync(string what, TimeSpan bound, Func<Task> work) => attempt.UncutAsync(what, bound, work);

    /// <summary>What the attempt left behind. Call it only once the attempt has ended.</summary>
    internal AttemptResult Close(Outcome outcome, TimeSpan took)
    {
        outcome = isSkipped && outcome == Outcome.Finished ? new(Verdict.Skipped) : outcome;

        // A step that finished owes every value. One that was cut short only shows which limits went unchecked.
        List<Measurement> all =
        [
            .. planned.Measures
                .Select(pair =>
                    measurements.GetValueOrDefault(pair.Key)
                    ?? (outcome == Outcome.Finished ? pair.Value.Judge(Value.Missing)
                        : pair.Value.Limit is null ? null
                        : pair.Value.Unmeasured(outcome.Verdict == Verdict.Skipped ? Verdict.Skipped : Verdict.NotRun)))
                .OfType<Measurement>(),
        ];
        var record = planned.NotRun() with
        {
            Verdict = all.Exists(measurement => measurement.Verdict == Verdict.Fail) ? Verdict.Fail : outcome.Verdict,
            Seconds = Math.Round(took.TotalSeconds, 6),
            Message = outcome.Message,
            Measurements = all,
            Notes = notes,
            Figures = figures,
        };
        return new(record, outcome, identity, handedOn) { Components = fitted };
    }

    private async Task<T> WithCaveatAsync<T>(Task<T> question)
    {
        var answer = await question;
        if (run.Socket.History.Caveat is { } caveat && !notes.Contains(caveat))
        {
            Note(caveat);
        }

        return answer;
    }

    private Quantity Declared(Quantity quantity) =>
        planned.Measures.GetValueOrDefault(quantity.Name)
        ?? throw new InvalidOperationException($"The step measured '{quantity.Name}' without declaring it.");

    private Measurement Add(Quantity quantity, Measurement measurement)
    {
        attempt.WhileAlive(() =>
        {
            if (!measurements.TryAdd(quantity.Name, measurement))
            {
                throw new InvalidOperationException($"The step measured '{quantity.Name}' twice.");
            }
        });
        return measurement;
    }
}
