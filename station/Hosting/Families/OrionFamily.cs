using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class OrionFamily : MainsFamily
{
    public override string Name => OrionProduct.Type.Name;

    public override double WatchingSpeed => 8;

    public override IReadOnlyList<Fault> Faults => OrionBench.Faults;

    public override string SampleSerial(int number) => $"PD{26_110_000 + number}";

    public override IFixture CreateFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace) =>
        new MainsFixture(sequence, wiring, clock, trace, (link, power) =>
        {
            var product = (OrionProduct)sequence.Device!;
            var set = new Orion(link, clock, product.Profile);
            return [set, new OrionScreen(set, power, product)];
        });

    public override SimulatedSocket Simulate(SequenceFile sequence, Wiring real, Clock clock, int seed)
    {
        // The simulated set answers as the sequence says that the product does, and its video comes where the sequence expects it.
        var (product, video) = ((OrionProduct)sequence.Device!, VideoSignal.BarsAndWhite);
        var profile = product.Profile;
        var check = sequence.Sequence.Steps.Select(planned => planned.Step).OfType<CheckVideo>().FirstOrDefault();
        var input = check is null ? video.Input : InputNamed(check.Input);
        var bench = new OrionBench(clock, seed)
        {
            Video = video with { Input = input, Resolution = (byte)profile.SignalCodes.LastOrDefault(video.Resolution) },
            Variant = new()
            {
                Id = profile.Id,
                SumsFromStx = profile.Checksum == OrionChecksum.FromStx,
                Codes = profile.Codes.ToDictionary(moved => UsualCode(moved.Key), moved => moved.Value),
                InputCodes = profile.InputCodes.ToDictionary(each => InputNamed(each.Key), each => each.Value),
                Input = input,
                GainsActOnPatterns = product.White == OrionWhite.Pattern,
                KeepsGainsUnsaved = !product.SavesGains,
            },
        };
        var wiring = WiringOf(bench.Unit, bench.Colorimeter, pictureArea: 1);
        return new(wiring, bench.Heads, (unit, faults) => bench.Insert(unit.Serial, unit.Lot, faults))
        {
            Written = (WriteSerial.Written.Name, serial => bench.Seated!.Restore(serial)),
        };
    }

    private static OrionInput InputNamed(string name) => (OrionInput)OrionCommands.Inputs.Single(input => input.Name == name).Code;

    private static byte UsualCode(string name) =>
        CommandCall.RequestOf(OrionCommands.All.Single(command => command.Name == name), hasValues: false).Opcode;
}
