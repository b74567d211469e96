using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>What was typed after <c>station device D</c>.</summary>
/// <param name="Link">Null for the simulator.</param>
internal sealed record ToolRequest(
    string Command, IReadOnlyList<string> Values, string? Link, ToolSettings Settings, string? TracePath = null);

/// <summary>One command's use of one device: it has the link, the clock that suits the link, and the trace.</summary>
internal sealed class ToolSession : IDisposable
{
    private readonly ToolRequest request;
    private readonly LinkPool pool = new();
    private Trace? trace;

    private ToolSession(ToolRequest request, Action<string> remark, CancellationToken cancellation)
    {
        (this.request, Remark, Cancellation) = (request, remark, cancellation);
        Url = request.Link is { } link ? AsInput(() => LinkUrl.Parse(link)) : null;
        Clock = Url is null or ReplayUrl ? new SimulatedClock() : Clock.Real;
    }

    public IReadOnlyList<string> Values => request.Values;

    public ToolSettings Settings => request.Settings;

    /// <summary>Null for the simulator.</summary>
    public LinkUrl? Url { get; }

    public Clock Clock { get; }

    /// <summary>Tells the user something beside the result.</summary>
    public Action<string> Remark { get; }

    public CancellationToken Cancellation { get; }

    public static async Task<Explanation> RunAsync(Tool tool, ToolRequest request, Action<string> remark, CancellationToken cancellation)
    {
        var command = tool.Command(request.Command);
        using var session = new ToolSession(request, remark, cancellation);
        return await command.RunAsync(session);
    }

    /// <summary>Links cannot throw <see cref="BadInputException"/>, and report a bad URL or trace as a wrong format.</summary>
    public static T AsInput<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FormatException wrong)
        {
            throw new BadInputException(wrong.Message, wrong);
        }
    }

    /// <summary>What messages call an instrument, such as "the supply on serial://COM3".</summary>
    public string Describe(string instrument) => Url is null ? $"the simulated {instrument}" : $"the {instrument} on {Url}";

    public async Task<II2cLink> I2cAsync(string name, Func<Task<II2cLink>> simulate)
    {
        var link = Url is null ? await simulate() : Checked(() => pool.I2c(name, Url));
        return Hold().Lend(name, link);
    }

    public IStreamLink Stream(string name, SerialSettings usual, Func<IStreamLink> simulate)
    {
        var link = Url is null ? simulate() : Checked(() => pool.Stream(name, Url, usual));
        return Hold().Lend(name, link);
    }

    /// <param name="link">Where the pins are, or null if they are beside the device's own link.</param>
    public IPinLink Pins(string? link, IReadOnlyDictionary<string, Pin> lines, Func<IPinLink> simulate) =>
        Hold().Lend("pins", Url is null ? simulate() : Checked(() => pool.Pins("pins", link is null ? Url : LinkUrl.Parse(link), lines)));

    /// <summary>Pins beside the device's own link that a signal does not take away, so that they can still be lowered.</summary>
    public IPinLink OwnPins(IReadOnlyDictionary<string, Pin> lines) =>
        new LinkHold(trace, CancellationToken.None).Lend("pins", Checked(() => pool.Pins("pins", Url!, lines)));

    public void Dispose()
    {
        pool.Dispose();
        trace?.Dispose();
        if (trace?.Fault is { } fault)
        {
            Remark($"The trace is incomplete: {fault}");
        }
    }

    private T Checked<T>(Func<T> create) => AsInput(() =>
    {
        var link = create();
        pool.CheckTraces();
        return link;
    });

    private LinkHold Hold()
    {
        if (request.TracePath is { } path && trace is null)
        {
            trace = TraceFile.Open(path, Clock);
            trace.Begin(string.Join(' ', [request.Command, .. request.Values]) + (Url is null or ReplayUrl ? ", simulated" : ""));
        }

        return new(trace, Cancellation);
    }
}
