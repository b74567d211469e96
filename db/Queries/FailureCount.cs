namespace Station.Db;

/// <summary>How many runs failed at a step.</summary>
/// <param name="Measurement">The step's first failed measurement, or null where the step failed without one.</param>
internal sealed record FailureCount(string Step, string? Measurement, long Runs);
