namespace Station.Links;

/// <summary>How the adapter waits for a target that holds SCL low.</summary>
internal enum ClockStretching
{
    /// <summary>The chip waits by itself, watching SCL on AD7. The first bit after a stretch has been reported misread.</summary>
    Adaptive,

    /// <summary>The host waits, with a USB round trip for every bit. Slow, but each bit is sampled with SCL seen high.</summary>
    Polled,

    /// <summary>Nobody waits, and a stretch corrupts the transfer. AD7 is free for a pin.</summary>
    Off,
}

internal sealed record FtdiI2cSettings
{
    public double Kilohertz { get; init; } = 100;

    public ClockStretching Stretching { get; init; } = ClockStretching.Adaptive;
}
