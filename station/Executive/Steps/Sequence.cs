using Station.Domain;

namespace Station.Executive;

/// <summary>A product's test, loaded and checked.</summary>
/// <param name="Steps">Setup, steps and teardown, in order.</param>
internal sealed record Sequence(string Product, string Operation, SequenceSource Source, IReadOnlyList<PlannedStep> Steps)
{
    public static readonly TimeSpan UsualTeardownTimeout = TimeSpan.FromMinutes(2);

    /// <summary>For all of the teardown's steps together.</summary>
    public TimeSpan TeardownTimeout { get; init; } = UsualTeardownTimeout;

    public LineRules Rules { get; init; } = new();

    public bool IsReference(string? serial) => Rules.Reference?.Serials.Contains(serial) == true;

    /// <summary>The sequence as this unit meets it: the reference unit has bounds of its own.</summary>
    public Sequence For(string serial) => IsReference(serial) ? this with { Steps = Rules.Reference!.Steps } : this;

    /// <summary>What to do with the unit, from the first step that failed in a run of this sequence.</summary>
    public LocalText? AdviceFor(RunRecord run) =>
        run.Reference ? null : Steps.Zip(run.Steps).FirstOrDefault(step => step.Second.Verdict == Verdict.Fail).First?.Advice;
}
