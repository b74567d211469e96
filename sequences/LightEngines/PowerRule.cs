namespace Station.Sequences;

/// <summary>How an engine is started and stopped. By default, HOST_IRQ says when it is ready.</summary>
internal sealed record PowerRule
{
    public static PowerRule ByHostIrq { get; } = new();

    /// <summary>An OPD2x has no HOST_IRQ pin, and comes with either address.</summary>
    public static PowerRule ByTime { get; } =
        new() { Standby = TimeSpan.FromSeconds(1), Quiet = TimeSpan.FromSeconds(2), Addresses = [0x1B, 0x1D] };

    /// <summary>How long PROJ_ON stays low with the supply on.</summary>
    public TimeSpan Standby { get; init; }

    /// <summary>How long I2C is left alone after PROJ_ON rises. Null where HOST_IRQ is waited for instead.</summary>
    public TimeSpan? Quiet { get; init; }

    /// <summary>From PROJ_ON falling to the supply being cut.</summary>
    public TimeSpan Parking { get; init; } = TimeSpan.FromMilliseconds(500);

    /// <summary>Where to look for the controller once it has started. Empty where HOST_IRQ has shown that it is there.</summary>
    public IReadOnlyList<byte> Addresses { get; init; } = [];

    public bool NeedsHostIrq => Quiet is null;
}
