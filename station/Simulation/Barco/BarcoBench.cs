using Station.Domain;

namespace Station.Simulation;

/// <summary>
/// A simulated socket for a Barco projector: its serial line, and a colorimeter in its picture. No video reaches it.
/// </summary>
internal sealed class BarcoBench : MainsBench<SimulatedBarco, BarcoAbuse>
{
    /// <summary>Where each head is, as shares of the picture's width and height.</summary>
    private static readonly (double X, double Y)[] Places =
    [
        (0.5, 0.5), (0.17, 0.17), (0.5, 0.17), (0.83, 0.17), (0.17, 0.5), (0.83, 0.5), (0.17, 0.83), (0.5, 0.83), (0.83, 0.83),
        (0.05, 0.05), (0.95, 0.05), (0.05, 0.95), (0.95, 0.95),
    ];

    private readonly Clock clock;
    private readonly double pictureArea;

    /// <param name="pictureArea">In m², at the colorimeter.</param>
    public BarcoBench(Clock clock, double pictureArea, int seed) : base(clock, seed, Faults, delimiters: [0xFE, 0xFF, 0x80])
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(pictureArea);
        (this.clock, this.pictureArea) = (clock, pictureArea);
    }

    public static IReadOnlyList<Fault> Faults { get; } =
    [
        BarcoFaults.NoAnswer, BarcoFaults.NoStrike, BarcoFaults.LampDropsOut, BarcoFaults.WornLamp, BarcoFaults.DimLamp,
        BarcoFaults.DeadBlue, BarcoFaults.BalanceIgnored, BarcoFaults.BalanceNotStored, BarcoFaults.NoBlanking, BarcoFaults.WrongPanel,
        BarcoFaults.OldSoftware, Fault.ColorimeterSilent, Fault.LightLeak,
    ];

    /// <summary>How fresh units behave.</summary>
    public BarcoVariant Variant { get; set; } = new();

    protected override SimulatedBarco Build(UnitOrigin origin) => new(clock, origin, Variant);

    protected override Tristimulus LightOf(SimulatedBarco unit, int head) =>
        unit.LightAt((int)(Places[head].X * unit.Mask.Width), (int)(Places[head].Y * unit.Mask.Height))
        * (unit.Shares[head] / pictureArea);
}
