using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class Dlpc3437Tool : Tool
{
    private const int FastestKilohertz = 100;
    private const int HighestCode = 1023;

    private static readonly Dlpc34xxProfile Usual = new();
    private static readonly ToolOption Force = new("--force", null, "Send a command that can damage the unit.");
    private static readonly ToolOption MaxCode = new("--max-code", "N|R,G,B", "The LED ceiling, without which no current is set.");
    private static readonly ToolOption Address = new("--address", "0x1B", "The controller's 7-bit I2C address.");
    private static readonly ToolOption D2Length = new("--d2-length", "4|8", "Bytes in the reply to D2h.");
    private static readonly ToolOption D3Length = new("--d3-length", "6|2", "Bytes in the reply to D3h.");

    public override string Name => LightEngine.Dlpc3437.Name;

    public override string Summary => "A DLPC3437 light engine that is powered and has started, on I2C.";

    public override bool IsUnit => true;

    public override bool IsSerial => false;

    public override IReadOnlyList<ToolOption> Options => [Force, MaxCode, Address, D2Length, D3Length];

    public override IReadOnlyList<ToolCommand> Commands { get; } =
    [
        .. from command in Usual.Commands.All
           orderby command.Name
           select new ToolCommand(
               command.Name,
               command.Summary + (command.Danger is null ? "" : $" Needs {Force.Name}."),
               command.Help().Skip(1),
               session => SendAsync(command, session)),
    ];

    // The whole family's commands, since a trace may come from a sibling.
    public override Decoder CreateDecoder() => new Dlpc34xxDecoder(Dlpc34xxCommands.Family).Explain;

    private static async Task<Explanation> SendAsync(DeviceCommand command, ToolSession session)
    {
        var profile = ReadProfile(session.Settings);
        var call = CommandCall.Parse(command, session.Values, profile);
        if (call.Danger is { } danger && !session.Settings.Has(Force))
        {
            throw new BadInputException($"{command.Name} can damage the unit: {danger} Add {Force.Name} to send it all the same.");
        }

        if (session.Url is FtdiI2cUrl { Kilohertz: > FastestKilohertz and var rate })
        {
            throw new BadInputException(
                $"The controller's I2C runs at {FastestKilohertz} kHz at most, not {rate}. Lower khz in the link.");
        }

        var (link, log) = (await session.I2cAsync("unit", () => PowerSimulatedUnitAsync(session)), new StatusLog());
        var unit = new Dlpc34xx(new OpenEndedTrace(link, session.Remark), session.Clock, profile, log);
        var fields = await call.SendAsync(unit, session.Cancellation);
        if (log.Faults.Except(fields.Keys).ToList() is [_, ..] faults)
        {
            session.Remark($"The status check after the command found {string.Join(", ", faults)}. Reading has cleared that.");
        }

        return Explanation.Of(command, call.IsRead, fields);
    }

    private static Dlpc34xxProfile ReadProfile(ToolSettings settings) => Usual with
    {
        Address = (byte?)settings.Integer(Address, 0x08, 0x77) ?? Usual.Address,
        SoftwareVersionLength = settings.Integer(D2Length, 4, 8) ?? Usual.SoftwareVersionLength,
        CommunicationStatusLength = settings.Integer(D3Length, 2, 6) ?? Usual.CommunicationStatusLength,
        Leds = settings.Integers(MaxCode, 0, HighestCode) switch
        {
            null => null,
            [var all] => BoardWith(new(all, all, all)),
            [var red, var green, var blue] => BoardWith(new(red, green, blue)),
            _ => throw settings.Refusal(MaxCode, "one code, or three for red, green and blue"),
        },
    };

    /// <summary>The board is unknown, so only the user's ceiling limits the codes, and no current in mA is shown.</summary>
    private static LedBoard BoardWith(LedCodes ceiling) => new(Pmic.Dlpa3000, SenseOhms: double.NaN, ceiling);

    private static async Task<II2cLink> PowerSimulatedUnitAsync(ToolSession session)
    {
        var (clock, bench) = (session.Clock, new LightEngineBench(session.Clock, pictureArea: 1, seed: 0));
        bench.Insert(Family.Named(LightEngine.Dlpc3437.Name).SampleSerial(1), lot: null, faults: []);
        var supply = new ScpiSupply(bench.Supply, clock, new(), "the simulated supply");
        var power = new EnginePower(supply, bench.Pins, new(bench.Unit, clock, Usual, new()), clock, new());
        await power.ApplySupplyAsync(new(Volts: 19, Amps: 3), session.Cancellation);
        await power.BootAsync(session.Cancellation);
        return bench.Unit;
    }
}
