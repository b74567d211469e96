using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class Cxn0102Family : Family
{
    // A 20 inch picture at 16:9.
    private const double UsualPictureArea = 0.11;

    public override string Name => LaserModule.Type.Name;

    public override double WatchingSpeed => 2.5;

    public override IReadOnlyList<Fault> Faults => LaserFaults.All;

    public override IReadOnlyDictionary<string, byte[]> SampleImages =>
        new Dictionary<string, byte[]> { ["module.bin"] = LaserFiles.SampleFirmware("G012") };

    /// <summary>The simulated bench as a socket's links.</summary>
    public static Wiring WiringOf(LaserBench bench, double pictureArea) => new()
    {
        Unit = bench,
        UnitKilohertz = Cxn0102Profile.FastestKilohertz,
        Pins = bench,
        PinNames = [LaserPower.Enable, Cxn0102Profile.ComReq, LaserGuard.Pin],
        Supply = new(bench.Supply, "the simulated supply", new()),
        Meter = new(bench.Meter, "the simulated multimeter", new()),
        Colorimeter = SimulatedColorimeter(bench.Colorimeter, pictureArea),
    };

    public override IEnumerable<Fault> DefectsFor(SequenceFile sequence) =>
        Faults.Where(fault => fault.Scope != FaultScope.Uniformity || sequence.Uses.Contains(typeof(ZoneMeter)));

    public override string SampleSerial(int number) => $"LS{26_110_000 + number}";

    public override IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring) => LaserFixture.Missing(sequence, wiring);

    public override IFixture CreateFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace) =>
        new LaserFixture(sequence, wiring, clock, trace);

    public override SimulatedSocket Simulate(SequenceFile sequence, Wiring real, Clock clock, int seed)
    {
        // The simulated module behaves as the sequence says that the product's does.
        var (profile, area) = (((LaserModule)sequence.Device!).Profile, real.Colorimeter?.Settings.PictureArea ?? UsualPictureArea);
        var bench = new LaserBench(clock, area, seed)
        {
            Variant = new()
            {
                IdleByte = profile.IdleByte,
                HeadersAreBigEndian = profile.HeadersAreBigEndian,
                ReportsSplashVersion = profile.ReportsSplashVersion,
            },
        };
        return new(WiringOf(bench, area), bench.Heads, (unit, faults) => bench.Insert(unit.Serial, faults));
    }
}
