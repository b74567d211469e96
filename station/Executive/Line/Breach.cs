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
    ServerAway,
}

/// <summary>A line rule that is not met.</summary>
/// <param name="Cure">What to do about it.</param>
internal sealed record Breach(LineRule Rule, string Why, string Cure = "")
{
    /// <summary>Whether it rests only on there being no run, which another station may have.</summary>
    public bool IsForLackOfRuns { get; init; }

    public string Message => $"{Why} {Cure}".TrimEnd();

    /// <summary>Whether the unit is the cause, so that the next one may well be taken.</summary>
    public bool IsUnits => Rule is LineRule.RetestLimit or LineRule.Route;
}

/// <summary>Line rules refuse a unit. An engineer may override them.</summary>
internal sealed class RuleRefusedException(IReadOnlyList<Breach> breaches)
    : Exception(string.Join(' ', breaches.Select(breach => breach.Message)))
{
    public IReadOnlyList<Breach> Breaches { get; } = breaches;
}
