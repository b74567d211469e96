using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class OrionTool : MainsTool
{
    private static readonly ToolOption Id = new("--id", "N", "The set's ID on the chain. By default 1; 0 writes to every set.");
    private static readonly ToolOption Checksum = new("--checksum", "data-only|from-stx", "What the checksum of a reply covers.");

    public override string Name => OrionProduct.Type.Name;

    public override string Summary => "An Orion OPM-4240 plasma display, on a serial line.";

    public override IReadOnlyList<ToolOption> Options => [Force, Id, Checksum];

    public override Decoder CreateDecoder() => Explain;

    public override (IStreamLink Unit, IStreamLink? Colorimeter) SimulateInFixture(Clock clock, ToolSettings settings)
    {
        var (usual, speed) = (new OrionVariant(), SpeedOf(settings));
        var variant = usual with
        {
            StartTime = usual.StartTime / speed,
            WarmUpConstant = usual.WarmUpConstant / speed,
            BusyTime = usual.BusyTime / speed,
        };
        return Seat(new OrionBench(clock, seed: 0) { Variant = variant, PortDelay = InstrumentServer.PortDelay }, settings);
    }

    protected override MainsProduct Product(ToolSettings settings) => new OrionProduct(Profile(settings), ColourCorrection.None);

    protected override SerialSettings Line(LinkUrl? url) => SerialSettings.Usual with { Baud = 115_200 };

    protected override IMainsDevice Driver(IStreamLink link, Clock clock, ToolSettings settings) =>
        new Orion(link, clock, Profile(settings));

    private static OrionProfile Profile(ToolSettings settings) => new()
    {
        Id = (byte)(settings.Integer(Id, 0, byte.MaxValue) ?? 1),
        Checksum = settings.Choice(Checksum, Names.All<OrionChecksum>()) is { } rule ? Names.Parse<OrionChecksum>(rule) : default,
    };

    /// <summary>
    /// Decoding has no settings, so a reply that follows the later models' checksum rule is taken too, and marked.
    /// </summary>
    private static Explanation Explain(byte[] written, byte[] read)
    {
        var isOfLaterModel = OrionFrame.OfRequest(written).AnswersIn(read, OrionChecksum.FromStx).Any();
        var rule = isOfLaterModel ? OrionChecksum.FromStx : OrionChecksum.DataOnly;
        var explanation = new OrionDecoder(new() { Checksum = rule }).Explain(written, read);
        if (isOfLaterModel)
        {
            explanation.Fields["checksum"] = rule.Name();
        }

        return explanation;
    }
}
