using Station.Domain;

namespace Station.Executive;

/// <summary>A product's test, loaded and checked.</summary>
/// <param name="Steps">Setup, steps and teardown, in order.</param>
internal sealed record Sequence(string Product, string Operation, SequenceSource Source, IReadOnlyList<PlannedStep> Steps)
{
    public static readonly TimeSpan UsualTeardownTimeout = TimeSpan.FromMinutes(2);

    /// <summary>For all of the teardown's steps together.</summary>
    public TimeSpan TeardownTimeout { get; init; } = UsualTeardownTimeout;
}
