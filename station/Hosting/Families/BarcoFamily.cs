using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class BarcoFamily : MainsFamily
{
    /// <summary>In m², as in the example.</summary>
    public const double UsualPictureArea = 2;

    public override string Name => BarcoProduct.Type.Name;

    public override double WatchingSpeed => 10;

    public override IReadOnlyList<Fault> Faults => BarcoBench.Faults;

    public override string SampleSerial(int number) => $"BP{26_110_000 + number}";

    public override IFixture CreateFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace)
    {
        // One timer for every hold, so that the socket does not repeat the cool-down that the teardown has waited for.
        var (profile, lamp) = (((BarcoProduct)sequence.Device!).Profile, new LampTimer());
        return new MainsFixture(sequence, wiring, clock, trace, (link, _) =>
        {
            var projector = new Barco(link, clock, profile, lamp);
            return [projector, new BarcoLight(projector.Picture)];
        });
    }

    public override SimulatedSocket Simulate(SequenceFile sequence, Wiring real, Clock clock, int seed)
    {
        // The simulated projector is the model that the sequence describes.
        var (profile, usual) = (((BarcoProduct)sequence.Device!).Profile, new BarcoVariant());
        var area = real.Colorimeter?.Settings.PictureArea ?? UsualPictureArea;
        var bench = new BarcoBench(clock, area, seed)
        {
            Variant = usual with
            {
                Address = profile.Address,
                Panel = profile.Panel is var (width, height) ? (width, height) : usual.Panel,
                HasLinesAndTriangles = profile.Blanking.HasLinesAndTriangles,
                EndsAreExclusive = profile.Blanking.EndsAreExclusive,
                MostShapes = profile.Blanking.MostShapes,
                PaletteEntries = profile.PaletteEntries,
                BalanceNeedsCustom = profile.BalanceTemperature is not null,
                LeavingMenusEndsPattern = profile.SourceAfterPattern is null,
            },
        };
        var wiring = WiringOf(bench.Unit, bench.Colorimeter, area);
        return new(wiring, bench.Heads, (unit, faults) => bench.Insert(unit.Serial, unit.Lot, faults));
    }
}
