using Station.Domain;

namespace Station.Simulation;

/// <summary>
/// A simulated socket for an OPM-4240: its serial line, a video source, and a colorimeter hooded against the panel.
/// </summary>
internal sealed class OrionBench(Clock clock, int seed)
    : MainsBench<SimulatedOrion, OrionAbuse>(clock, seed, Faults, delimiters: [0x02, 0x03])
{
    private readonly Clock clock = clock;

    public static IReadOnlyList<Fault> Faults { get; } =
    [
        OrionFaults.NoAnswer, OrionFaults.NoPower, OrionFaults.Hot, OrionFaults.FanStopped, OrionFaults.SensorFault,
        OrionFaults.UsedPanel, OrionFaults.SerialNotStored, OrionFaults.BicStuck, OrionFaults.DeadBlue, OrionFaults.DimPanel,
        OrionFaults.GainsIgnored, OrionFaults.NoVideo, Fault.ColorimeterSilent, Fault.LightLeak,
    ];

    /// <summary>How fresh units behave.</summary>
    public OrionVariant Variant { get; set; } = new();

    /// <summary>Null when the source is off.</summary>
    public VideoSignal? Video { get; set; } = VideoSignal.BarsAndWhite;

    protected override SimulatedOrion Build(UnitOrigin origin) =>
        new(clock, origin, Variant with { Gap = Variant.Gap - PortDelay }, () => Has(OrionFaults.NoVideo) ? null : Video);

    protected override Tristimulus LightOf(SimulatedOrion unit, int head) => unit.Light;
}
