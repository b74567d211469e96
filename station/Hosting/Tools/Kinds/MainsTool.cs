using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>What the tools share whose units have their own mains and a serial port.</summary>
internal abstract class MainsTool : Tool
{
    private static readonly ToolOption Split = new("--split", null, "Send replies a few bytes at a time.");
    private static readonly ToolOption Noise = new("--noise", null, "Send stray bytes between frames.");
    private static readonly ToolOption Defect = new("--fault", "NAME", "Give the unit or its fixture this defect.");
    private static readonly ToolOption Speed = new("--speed", "N", "Start, warm up, work and cool down N times as fast.");

    public override bool IsUnit => true;

    public override IReadOnlyList<ToolOption> SimulatorOptions => [Split, Noise, Defect, Speed];

    public override IReadOnlyList<ToolCommand> Commands =>
    [
        .. from command in Product(new(new Dictionary<ToolOption, string>())).Commands.All
               .OrderBy(command => command.Name, StringComparer.Ordinal)
           select Listed(command, session => SendAsync(command.Name, session)),
    ];

    public override IStreamLink Simulate(Clock clock, ToolSettings settings) => SimulateInFixture(clock, settings).Unit;

    /// <summary>A unit in stand-by at address 1, and a colorimeter that sees its light.</summary>
    public abstract (IStreamLink Unit, IStreamLink? Colorimeter) SimulateInFixture(Clock clock, ToolSettings settings);

    protected static int SpeedOf(ToolSettings settings) => settings.Integer(Speed, 1, 1000) ?? 1;

    /// <summary>The product that the options describe.</summary>
    protected abstract MainsProduct Product(ToolSettings settings);

    /// <summary>The line's settings where the link does not give them.</summary>
    protected abstract SerialSettings Line(LinkUrl? url);

    protected abstract IMainsDevice Driver(IStreamLink link, Clock clock, ToolSettings settings);

    protected (IStreamLink Unit, IStreamLink? Colorimeter) Seat<TUnit, TAbuse>(
        MainsBench<TUnit, TAbuse> bench, ToolSettings settings)
        where TUnit : class, IMainsUnit<TAbuse>
    {
        var family = Family.Named(Name);
        var defect = settings.Choice(Defect, family.Faults.Select(fault => fault.Name));
        bench.Insert(family.SampleSerial(1), lot: null, [.. family.Faults.Where(fault => fault.Name == defect)]);
        (bench.Line.SplitsReplies, bench.Line.IsNoisy) = (settings.Has(Split), settings.Has(Noise));
        return (bench.Unit, bench.Colorimeter);
    }

    private async Task<Explanation> SendAsync(string name, ToolSession session)
    {
        var product = Product(session.Settings);
        var call = product.Parse(product.Commands[name], session.Values);
        RequireForce(call, session.Settings);
        var link = session.Stream("unit", Line(session.Url), () => Simulate(session.Clock, session.Settings));
        var fields = await SendMainsCommand.SendAsync(Driver(link, session.Clock, session.Settings), call, session.Cancellation);
        return Explanation.Of(call.Command, call.IsRead, fields);
    }
}
