using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

internal sealed class Cxn0102Tool : Tool
{
    private static readonly ToolOption Interlock =
        new("--interlock", "LINE", "The interlock's pin, without which nothing is shown.");
    private static readonly ToolOption ComReq = new("--com-req", "LINE", "The pin of COM_REQ. Without it, Notifies are polled for.");
    private static readonly ToolOption Pins = new("--pins", "URL", "Where those pins are, if not beside the bus.");
    private static readonly ToolOption Timeout = new("--timeout", "SECONDS", "The time allowed for any reply, save or boot.");
    private static readonly ToolOption IdleByte = new("--idle-byte", "0xFF|0", "What a read gives while no Notify waits.");

    public override string Name => LaserModule.Type.Name;

    public override string Summary => "A Sony CXN0102 laser module that is powered and has booted, on I2C.";

    public override bool IsUnit => true;

    public override bool IsSerial => false;

    public override IReadOnlyList<ToolOption> Options => [Force, Interlock, ComReq, Pins, Timeout, IdleByte];

    public override IReadOnlyList<ToolCommand> Commands { get; } =
    [
        .. from command in Cxn0102Commands.Set.All.OrderBy(command => command.Name, StringComparer.Ordinal)
           select Listed(command, session => SendAsync(command, session), Cxn0102Commands.CanEmit(command) ? Interlock : null),
    ];

    public override Decoder CreateDecoder() => Cxn0102Decoder.Explain;

    public override TraceDecoder CreateTraceDecoder() => new(CreateDecoder(), unitSpeaksUnasked: true);

    private static async Task<Explanation> SendAsync(DeviceCommand command, ToolSession session)
    {
        var request = CommandCall.RequestOf(command, session.Values.Count > 0);
        var (values, isRead) = (request.Parameters.Parse(session.Values), request == command.Read);
        RequireForce(new(command, isRead, values), session.Settings);
        Check(command, session);

        var (unit, state) = await ConnectAsync(request.Opcode, session);
        if (isRead)
        {
            return Explanation.Of(command, isRead, await unit.ReadAsync(command, session.Cancellation));
        }

        Notify reply;
        try
        {
            reply = await unit.WriteAsync(command, values, session.Cancellation);
        }
        catch (UnitFailureException) when (command == Cxn0102Commands.Unlock && state.Alarm is { } alarm)
        {
            // A locked module's report of its boot may still have been waiting.
            session.Remark(alarm);
            state.ExpectNewUnit();
            reply = await unit.WriteAsync(command, values, session.Cancellation);
        }

        values["result"] = reply.Meaning;
        return Explanation.Of(command, isRead, values);
    }

    private static void Check(DeviceCommand command, ToolSession session)
    {
        if (Cxn0102Commands.CanEmit(command) && session.Url is not (null or ReplayUrl) && !session.Settings.Has(Interlock))
        {
            throw new BadInputException(
                $"{command.Name} can make a class 3R laser emit. Name the interlock's pin with {Interlock.Name}.");
        }

        if (LaserFixture.MissingFromBus(session.Url).FirstOrDefault() is { } need)
        {
            throw new BadInputException($"The module needs {need}. Change the link.");
        }
    }

    private static async Task<(Cxn0102, Cxn0102State)> ConnectAsync(byte opcode, ToolSession session)
    {
        var (settings, lines) = (session.Settings, new Dictionary<string, Pin>());
        (string Name, ToolOption Option)[] known = [(LaserGuard.Pin, Interlock), (Cxn0102Profile.ComReq, ComReq)];
        foreach (var (name, option) in known.Where(pin => settings.Has(pin.Option)))
        {
            lines[name] = new(settings.Text(option)!, PinMode.Input);
        }

        var profile = new Cxn0102Profile(settings.Has(ComReq)) { IdleByte = (byte)(settings.Integer(IdleByte, 0, 0xFF) ?? 0xFF) };
        if (settings.Integer(Timeout, 1, 600) is { } seconds && TimeSpan.FromSeconds(seconds) is var time)
        {
            profile = profile with { ReplyTimeout = time, SaveTimeout = time, BootTimeout = time };
        }

        var bench = new Lazy<LaserBench>(() => new(session.Clock, pictureArea: 1, seed: 0));
        var link = await session.I2cAsync("unit", () => StartSimulatedModuleAsync(bench.Value, opcode, session));
        var pins = lines.Count == 0 ? null : session.Pins(settings.Text(Pins), lines, () => bench.Value);

        // Nothing is known of its state, so it is the module that refuses a command at the wrong time.
        var state = new Cxn0102State(profile);
        var unit = new Cxn0102(state.Overhear(link), pins, session.Clock, profile, state)
        {
            BeforeEmitting = async cancellation =>
            {
                if (settings.Has(Interlock) && !await pins!.IsHighAsync(LaserGuard.Pin, cancellation))
                {
                    throw new StationFaultException("The interlock is open, so nothing was sent. Close the fixture.");
                }
            },
        };
        return (unit, state);
    }

    /// <summary>Booted, and in a state that takes the request.</summary>
    private static async Task<II2cLink> StartSimulatedModuleAsync(LaserBench bench, byte opcode, ToolSession session)
    {
        var (profile, cancellation) = (new Cxn0102Profile(HasComReq: true), session.Cancellation);
        var (state, supply) =
            (new Cxn0102State(profile), new ScpiSupply(bench.Supply, session.Clock, new(), "the simulated supply"));
        var unit = new Cxn0102(state.Overhear(bench), bench, session.Clock, profile, state);
        bench.Insert(Family.Named(LaserModule.Type.Name).SampleSerial(1), []);
        await supply.ConfigureAsync(volts: 3.7, amps: 2.5, cancellation);
        await supply.SwitchOnAsync(cancellation);
        await bench.SetAsync(LaserPower.Enable, true, cancellation);
        state.SwitchedOn();
        await unit.AwaitBootAsync(cancellation);
        if (!state.Mode.Allows(opcode))
        {
            var easy = new[] { Cxn0102Commands.EasyAlignment, Cxn0102Commands.EasyBiphase }.FirstOrDefault(
                mode => mode.Mode.Allows(opcode));
            await unit.WriteAsync(easy?.Next ?? Cxn0102Commands.StartInput, [], cancellation);
        }

        return bench;
    }
}
