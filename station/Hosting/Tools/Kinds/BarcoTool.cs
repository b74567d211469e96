using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class BarcoTool : MainsTool
{
    private static readonly ToolOption Address = new("--address", "N", "The address that is set on the projector. By default 1.");
    private static readonly ToolOption Panel =
        new("--panel", "W,H", "The panel's size, for blanking on a projector that does not tell it.");
    private static readonly ToolOption AllShapes =
        new("--lines-and-triangles", null, "The projector has these shapes of blanking too.");

    public override string Name => BarcoProduct.Type.Name;

    public override string Summary => "A Barco LCD or DLP projector, on a serial line.";

    public override IReadOnlyList<ToolOption> Options => [Force, Address, Panel, AllShapes];

    public override Decoder CreateDecoder() => BarcoDecoder.Explain;

    public override (IStreamLink Unit, IStreamLink? Colorimeter) SimulateInFixture(Clock clock, ToolSettings settings)
    {
        var (usual, speed) = (new BarcoVariant(), SpeedOf(settings));
        var variant = usual with
        {
            StartTime = usual.StartTime / speed,
            WarmUpConstant = usual.WarmUpConstant / speed,
            CoolDown = usual.CoolDown / speed,
        };
        return Seat(
            new BarcoBench(clock, BarcoFamily.UsualPictureArea, seed: 0) { Variant = variant, PortDelay = InstrumentServer.PortDelay },
            settings);
    }

    protected override MainsProduct Product(ToolSettings settings) => new BarcoProduct(Profile(settings), ColourCorrection.None);

    protected override SerialSettings Line(LinkUrl? url) => url is SerialUrl { Baud: null }
        ? throw new BadInputException(
            $"A projector's baud rate has no default. Give the one that is set on it, as in {url}?baud=9600.")
        : SerialSettings.Usual;

    protected override IMainsDevice Driver(IStreamLink link, Clock clock, ToolSettings settings) =>
        new Barco(link, clock, Profile(settings));

    private static BarcoProfile Profile(ToolSettings settings) => new()
    {
        Address = (byte)(settings.Integer(Address, 0, byte.MaxValue) ?? 1),
        Blanking = new() { HasLinesAndTriangles = settings.Has(AllShapes) },
        Panel = settings.Integers(Panel, 1, ushort.MaxValue) switch
        {
            null => null,
            [var width, var height] => new(width, height),
            _ => throw settings.Refusal(Panel, "a width and a height, as in 1024,768"),
        },
    };
}
