namespace Station.Extending;

/// <summary>
/// A team's own step. It reads values and hands them over, and does not compare, store, retry or time itself. One instance serves
/// every run in every socket, so it holds its settings and nothing about a unit.
/// </summary>
public abstract class CustomStep
{
    /// <summary>Declared before the step runs, so that limits are checked at loading and a forgotten measurement fails.</summary>
    public virtual IReadOnlyList<Quantity> Measures => [];

    /// <summary>How long the step may take where the sequence sets no <c>timeout</c>.</summary>
    public virtual TimeSpan Timeout => TimeSpan.FromSeconds(60);

    /// <summary>A <see cref="Domain.UnitFailureException"/> makes the verdict <c>fail</c>, and any other an <c>error</c>.</summary>
    public abstract Task RunAsync(StepContext context);
}
