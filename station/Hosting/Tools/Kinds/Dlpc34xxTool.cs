using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <param name="engine">With every command that it may have.</param>
/// <param name="decoded">The commands that its bytes are explained by.</param>
internal sealed class Dlpc34xxTool(LightEngine engine, CommandSet decoded, string what) : Tool
{
    private const int FastestKilohertz = 100;

    // By time, since no HOST_IRQ pin is named. It is well over what either family needs.
    private static readonly TimeSpan StartTime = TimeSpan.FromSeconds(3);

    private static readonly ToolOption MaxCode = new("--max-code", "N|R,G,B", "The LED ceiling, without which no current is set.");
    private static readonly ToolOption Address = new("--address", "0x1B", "The controller's 7-bit I2C address.");
    private static readonly ToolOption D2Length = new("--d2-length", "4|8", "Bytes in the reply to D2h.");
    private static readonly ToolOption D3Length = new("--d3-length", "6|2", "Bytes in the reply to D3h.");
    private static readonly ToolOption ProjOn =
        new("--proj-on", "LINE", "Start the unit by this pin for the command, and stop it after. Its supply must be on.");
    private static readonly ToolOption Status =
        new("--status", null, "Confirm by D0h, which the firmware may lack, and not by reading back.");

    public static IEnumerable<Tool> Kinds
    {
        get
        {
            var all = Enum.GetValues<Dlpc34xxCapability>();
            var (module, bare) = (Opd2xCommands.Profile(all), Opd2xCommands.Profile([.. all.Except([Dlpc34xxCapability.Flash])]));

            // A DLPC3437 decodes the whole family's commands, since a trace may come from a sibling.
            yield return new Dlpc34xxTool(LightEngine.Usual, Dlpc34xxCommands.Family, "A DLPC3437 light engine")
            {
                StatusIsOptional = false,
            };
            yield return new Dlpc34xxTool(Opd2x.Module with { Profile = module }, module.Commands, "An OPD2xM light engine");
            yield return new Dlpc34xxTool(Opd2x.Bare with { Profile = bare }, module.Commands, "A bare OPD2x on a controller board");
        }
    }

    public override string Name => engine.Name;

    public override string Summary => $"{what} that is powered and has started, on I2C.";

    public override bool IsUnit => true;

    public override bool IsSerial => false;

    public override IReadOnlyList<ToolOption> Options =>
        [Force, MaxCode, Address, D2Length, D3Length, ProjOn, .. StatusIsOptional ? [Status] : Array.Empty<ToolOption>()];

    public override IReadOnlyList<ToolCommand> Commands =>
    [
        .. from command in engine.Profile.Commands.All.OrderBy(command => command.Name, StringComparer.Ordinal)
           select Listed(command, session => SendAsync(command, session)),
    ];

    private bool StatusIsOptional { get; init; } = true;

    public override Decoder CreateDecoder() => new Dlpc34xxDecoder(decoded).Explain;

    private async Task<Explanation> SendAsync(DeviceCommand command, ToolSession session)
    {
        // Nothing but the status shows that a flash command was refused.
        var checksStatus = !StatusIsOptional || session.Settings.Has(Status) || FlashCommands.All.Contains(command);
        var profile = ReadProfile(session.Settings) with { Capabilities = checksStatus ? engine.Profile.Capabilities : [] };
        var call = CommandCall.Parse(command, session.Values, profile);
        RequireForce(call, session.Settings);
        if (session.Url is FtdiI2cUrl { Kilohertz: > FastestKilohertz and var rate })
        {
            throw new BadInputException(
                $"The controller's I2C runs at {FastestKilohertz} kHz at most, not {rate}. Lower khz in the link.");
        }

        var link = await session.I2cAsync("unit", () => PowerSimulatedUnitAsync(session));
        if (session.Url is null || session.Settings.Text(ProjOn) is not { } line)
        {
            return await SendAsync(call, link, profile, session);
        }

        var pins = session.OwnPins(new Dictionary<string, Pin> { [EnginePower.ProjOn] = new(line, PinMode.Output) });
        try
        {
            await pins.SetAsync(EnginePower.ProjOn, true, session.Cancellation);
            await session.Clock.WaitAsync(StartTime, session.Cancellation);
            return await SendAsync(call, link, profile, session);
        }
        finally
        {
            await pins.SetAsync(EnginePower.ProjOn, false, CancellationToken.None);
            await session.Clock.WaitAsync(engine.Power.Parking, CancellationToken.None);
        }
    }

    private async Task<Explanation> SendAsync(CommandCall call, II2cLink link, Dlpc34xxProfile profile, ToolSession session)
    {
        var log = new StatusLog();
        var unit = new Dlpc34xx(new OpenEndedTrace(link, session.Remark), session.Clock, profile, log);
        if (engine.Power.Addresses is [_, ..] addresses && !session.Settings.Has(Address)
            && await unit.FindAsync(addresses, session.Cancellation) is null)
        {
            throw new UnitFailureException("Nothing answers at I2C address 1Bh or 1Dh. Check that the unit is seated and has started.");
        }

        var fields = await call.SendAsync(unit, session.Cancellation);
        if (log.Faults.Except(fields.Keys).ToList() is [_, ..] faults)
        {
            session.Remark($"The status check after the command found {string.Join(", ", faults)}. Reading has cleared that.");
        }

        return Explanation.Of(call.Command, call.IsRead, fields);
    }

    private Dlpc34xxProfile ReadProfile(ToolSettings settings) => engine.Profile with
    {
        Address = (byte?)settings.Integer(Address, 0x08, 0x77) ?? engine.Profile.Address,
        SoftwareVersionLength = settings.Integer(D2Length, 4, 8) ?? engine.Profile.SoftwareVersionLength,
        CommunicationStatusLength = settings.Integer(D3Length, 2, 6) ?? engine.Profile.CommunicationStatusLength,
        Leds = settings.Integers(MaxCode, 0, LightEngine.HighestCode) switch
        {
            null => null,
            [var all] => BoardWith(new(all, all, all)),
            [var red, var green, var blue] => BoardWith(new(red, green, blue)),
            _ => throw settings.Refusal(MaxCode, "one code, or three for red, green and blue"),
        },
    };

    /// <summary>The board is unknown, so only the user's ceiling limits the codes, and no current in mA is shown.</summary>
    private static LedBoard BoardWith(LedCodes ceiling) => new(Pmic.Dlpa3000, SenseOhms: double.NaN, ceiling);

    private async Task<II2cLink> PowerSimulatedUnitAsync(ToolSession session)
    {
        var (clock, family) = (session.Clock, (LightEngineFamily)Family.Named(Name));
        var bench = family.CreateBench(engine, clock, pictureArea: 1, seed: 0);
        bench.Insert(family.SampleSerial(1), lot: null, faults: []);
        var supply = new ScpiSupply(bench.Supply, clock, new(), "the simulated supply");
        var power =
            new EnginePower(supply, bench.Pins, new(bench.Unit, clock, engine.Profile, new()), clock, new()) { Rule = engine.Power };
        await power.ApplySupplyAsync(new(Volts: 19, Amps: 3), session.Cancellation);
        await power.BootAsync(session.Cancellation);
        return bench.Unit;
    }
}
