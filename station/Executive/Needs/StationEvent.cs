namespace Station.Executive;

/// <summary>Something that happened at a socket outside any run's record.</summary>
internal sealed record StationEvent(DateTimeOffset Time, string Station, string Socket, EventKind Kind, string Message);

internal enum EventKind
{
    ScanRefused,
    Fault,
    Interrupted,

    /// <summary>The unit could not be confirmed off.</summary>
    Locked,
    Unlocked,
    ReportFailed,
    RuleRefused,

    /// <summary>An engineer lifted the lock that followed failures in a row.</summary>
    FailuresCleared,
    Serviced,
}
