using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>What the families that are built on a DLPC34xx share: the fixture, and the simulated bench.</summary>
internal abstract class LightEngineFamily : Family
{
    // A 40 inch picture at 16:9.
    private const double UsualPictureArea = 0.441;

    /// <summary>The simulated bench as a socket's links.</summary>
    public static Wiring WiringOf(LightEngineBench bench, double pictureArea) => new()
    {
        Unit = bench.Unit,
        Pins = bench.Pins,
        PinNames = bench.Design.Quiet is null ? [EnginePower.ProjOn, EnginePower.HostIrq, FlashBus.ResetZ] : [EnginePower.ProjOn],
        Flash = bench.Design.Quiet is null ? bench.Flash : null,
        Meter = new(bench.Meter, "the simulated multimeter", new MeterSettings()),
        Supply = new(bench.Supply, "the simulated supply", new SupplySettings()),
        Colorimeter = SimulatedColorimeter(bench.Colorimeter, pictureArea),
    };

    /// <summary>The station with a simulated bench and a good unit in each socket: an OPD2xM where the pins call for one.</summary>
    public static StationFile Rehearsal(StationFile station, Clock clock) => station with
    {
        Simulated = true,
        Sockets = station.Sockets.ToDictionary(socket => socket.Key, socket =>
        {
            var bench = TimedSurvey.Suits(socket.Value)
                ? new LightEngineBench(clock, UsualPictureArea, seed: 0) { Design = Opd2xDesign.Capable, Variant = Opd2xDesign.Variant }
                : new LightEngineBench(clock, UsualPictureArea, seed: 0);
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

    public override IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring) => LightEngineFixture.Missing(sequence, wiring);

    public override IFixture CreateFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace) =>
        new LightEngineFixture(sequence, wiring, clock, trace);

    public override SimulatedSocket Simulate(SequenceFile sequence, Wiring real, Clock clock, int seed)
    {
        var engine = (LightEngine)sequence.Device!;
        var area = real.Colorimeter?.Settings.PictureArea ?? UsualPictureArea;
        var bench = CreateBench(engine, clock, area, seed);
        return new(WiringOf(bench, area), bench.Heads, (unit, faults) =>
        {
            // A product that may have either address gets both, unless the controller is the fixture's one.
            if (engine is { Power.Addresses: [_, ..] addresses, Board.IsFixtures: false })
            {
                var drawn = new Chance(seed, "address", unit.Serial).Between(0, addresses.Count - 1);
                bench.Variant = bench.Variant with { Address = addresses[drawn] };
            }

            bench.Insert(unit.Serial, unit.Lot, faults);
        });
    }

    /// <summary>A bench whose firmware answers as the product's settings say.</summary>
    public LightEngineBench CreateBench(LightEngine engine, Clock clock, double pictureArea, int seed)
    {
        var (design, variant) = SimulationOf(engine);
        return new(clock, pictureArea, seed)
        {
            Design = design,
            Variant = variant with
            {
                Address = engine.Profile.Address,
                SoftwareVersionLength = engine.Profile.SoftwareVersionLength,
                CommunicationStatusLength = engine.Profile.CommunicationStatusLength,
            },
        };
    }

    protected abstract (EngineDesign Design, FirmwareVariant Variant) SimulationOf(LightEngine engine);
}
