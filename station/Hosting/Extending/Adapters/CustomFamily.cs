using Station.Domain;
using Station.Executive;
using Station.Hosting;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Extending;

/// <summary>A team's device, put together as ours are. It has no example product.</summary>
/// <param name="simulator">Is given the names of the unit's defects. Null for a device that cannot be simulated.</param>
internal sealed class CustomFamily(
    CustomProduct product, Func<UnitLink, CustomDevice> driver, Func<IReadOnlySet<string>, CustomSimulator>? simulator,
    IEnumerable<string> defects) : MainsFamily
{
    private const int SimulatedBaud = 115_200, ColorimeterBaud = 9600;

    public DeviceType Type => new(Name, root => product with { Correction = ColourCorrection.Read(root.Section("colour_correction")) });

    public override string Name => product.Name;

    public override IReadOnlyList<Fault> Faults { get; } =
        [.. defects.Distinct().Select(name => new Fault(name, $"A defect of the simulated {product.Name}.", IsUnits: true))];

    public override double WatchingSpeed => 1;

    public override string SampleSerial(int number) => $"SN{number:D6}";

    public override IFixture CreateFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace) =>
        new CustomFixture(sequence, wiring, clock, trace, driver);

    public override SimulatedSocket Simulate(SequenceFile sequence, Wiring real, Clock clock, int seed)
    {
        var create = simulator ?? throw new BadInputException($"The {Name} has no simulator. Give one to AddDevice, or replay a trace.");

        // A unit is made at its first byte, so that whatever its simulator throws ends a step and not the socket.
        var seated = Unit([]);
        List<ColorimeterHead> heads =
            [.. Enumerable.Range(0, Vignetting.Heads).Select(head => new ColorimeterHead(Light, new(seed, "noise", $"{head}")))];
        var colorimeter = new SimulatedColorimeter(clock, heads, () => TimeSpan.Zero);
        var wiring = WiringOf(
            new InstrumentLink(clock, SimulatedBaud, bytes => seated.Value.Receive(bytes.Span)),
            new InstrumentLink(clock, ColorimeterBaud, bytes => colorimeter.Receive(bytes.Span)),
            real.Colorimeter?.Settings.PictureArea ?? 1);
        return new(wiring, heads, (_, faults) => seated = Unit(faults));

        Lazy<CustomSimulator> Unit(IEnumerable<Fault> faults) => new(() => create(faults.Select(fault => fault.Name).ToHashSet()));

        Tristimulus Light() => seated.Value.Light is ( > 0 and var lux, var x, var y) ? new Chromaticity(x, y).At(lux) : default;
    }
}
