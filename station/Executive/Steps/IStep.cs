namespace Station.Executive;

/// <summary>
/// A step reads values and hands them over. It does not compare, store, retry or time itself. One instance serves every run of
/// its sequence, so it holds its settings and nothing about a unit.
/// </summary>
internal interface IStep
{
    /// <summary>Declared before the step runs, so that limits are checked at loading and a forgotten measurement fails.</summary>
    IReadOnlyList<Quantity> Measures => [];

    /// <summary>How long the step may take where the sequence sets no <c>timeout</c>.</summary>
    TimeSpan Timeout => TimeSpan.FromSeconds(60);

    Task RunAsync(StepContext step);
}
