namespace Station.Executive;

internal enum LineRule
{
    RetestLimit,
    Route,
    FailuresInARow,
    Service,
    ReferenceUnit,
    InstrumentCalibration,
    ChangedFile,
}

/// <summary>A line rule that is not met. The message says why, and what to do.</summary>
internal sealed record Breach(LineRule Rule, string Message);

/// <summary>Line rules refuse a unit. An engineer may override them.</summary>
internal sealed class RuleRefusedException(IReadOnlyList<Breach> breaches)
    : Exception(string.Join(' ', breaches.Select(breach => breach.Message)))
{
    public IReadOnlyList<Breach> Breaches { get; } = breaches;
}
