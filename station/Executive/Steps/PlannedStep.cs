using Station.Domain;

namespace Station.Executive;

/// <summary>A step in its place in a sequence, with what the sequence says about running and judging it.</summary>
internal sealed record PlannedStep(string Name, string Do, Phase Phase, IStep Step)
{
    /// <summary>What is recorded, with the sequence's prefix and limits, under the name that the step itself uses.</summary>
    public OrderedDictionary<string, Quantity> Measures { get; init; } =
        new(Step.Measures.Select(quantity => KeyValuePair.Create(quantity.Name, quantity)));

    /// <summary>Whether to run, given the earlier measurements. It throws if it cannot tell.</summary>
    public Func<IReadOnlyDictionary<string, Value>, bool>? Condition { get; init; }

    public TimeSpan Timeout { get; init; } = Step.Timeout;

    public int Retries { get; init; }

    /// <summary>Without this only errors are retried, so that a marginal unit is not tested until it passes.</summary>
    public bool RetryOnFailure { get; init; }

    public bool ContinueOnFailure { get; init; }

    /// <summary>What to do with a unit that fails here: the step's own advice, or else the sequence's.</summary>
    public LocalText? Advice { get; init; }

    public StepRecord NotRun() => new(Name, Do, Phase);
}
