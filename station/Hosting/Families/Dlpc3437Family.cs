using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class Dlpc3437Family : Family
{
    // A 40 inch picture at 16:9.
    private const double UsualPictureArea = 0.441;

    public override string Name => LightEngine.Dlpc3437.Name;

    public override IReadOnlyList<Fault> Faults => LightEngineBench.Faults;

    public override IReadOnlyDictionary<string, byte[]> SampleImages =>
        new Dictionary<string, byte[]> { ["engine.img"] = SampleFirmware.Build(new Version(1, 2, 0)) };

    /// <summary>The simulated bench as a socket's links.</summary>
    public static Wiring WiringOf(LightEngineBench bench, double pictureArea) => new()
    {
        Unit = bench.Unit,
        Pins = bench.Pins,
        PinNames = [EnginePower.ProjOn, EnginePower.HostIrq, FlashBus.ResetZ],
        Flash = bench.Flash,
        Meter = new(bench.Meter, "the simulated multimeter", new MeterSettings()),
        Supply = new(bench.Supply, "the simulated supply", new SupplySettings()),
        Colorimeter = new(
            bench.Colorimeter, "the simulated colorimeter", new(new Cl200aSettings(), pictureArea, "simulated") { ZoneHeads = Vignetting.ZoneHeads }),
    };

    /// <summary>The station with a simulated bench and a good unit in each socket.</summary>
    public static StationFile Rehearsal(StationFile station, Clock clock) => station with
    {
        Simulated = true,
        Sockets = station.Sockets.ToDictionary(socket => socket.Key, socket =>
        {
            var bench = new LightEngineBench(clock, UsualPictureArea, seed: 0);
            bench.Insert(socket.Key, lot: null, []);
            return WiringOf(bench, UsualPictureArea);
        }),
    };

    public override IEnumerable<Fault> DefectsFor(SequenceFile sequence) => Faults.Where(fault => fault.Scope switch
    {
        FaultScope.EverySequence => true,
        FaultScope.Spi => sequence.Uses.Contains(typeof(FlashBus)),
        FaultScope.Uniformity => sequence.Uses.Contains(typeof(ZoneMeter)),
        _ => false,
    });

    public override string SampleSerial(int number) => $"LE{26_110_000 + number}";

    public override IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring) => LightEngineFixture.Missing(sequence, wiring);

    public override IFixture CreateFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace) =>
        new LightEngineFixture(sequence, wiring, clock, trace);

    public override SimulatedSocket Simulate(SequenceFile sequence, Wiring real, Clock clock, int seed)
    {
        // The simulated firmware answers as the sequence says that the product's does.
        var profile = ((LightEngine)sequence.Device!).Profile;
        var area = real.Colorimeter?.Settings.PictureArea ?? UsualPictureArea;
        var bench = new LightEngineBench(clock, area, seed)
        {
            Variant = new()
            {
                Address = profile.Address,
                SoftwareVersionLength = profile.SoftwareVersionLength,
                CommunicationStatusLength = profile.CommunicationStatusLength,
            },
        };
        return new(WiringOf(bench, area), (unit, faults) => bench.Insert(unit.Serial, unit.Lot, faults));
    }
}
