using System.Collections.ObjectModel;
using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;

namespace Station.Hosting;

/// <summary>What a socket is connected to. A simulated run differs from a real one only in the links that are here.</summary>
internal sealed record Wiring
{
    // For the reply to an abandoned request to arrive. A real link also waits by itself for one that is later still.
    private static readonly TimeSpan ReplyTime = TimeSpan.FromMilliseconds(100);

    public II2cLink? Unit { get; init; }

    /// <summary>In place of <see cref="Unit"/>, for a unit on a serial port or a serial server.</summary>
    public IStreamLink? UnitPort { get; init; }

    /// <summary>The rate that the unit's bus achieves at worst, from which the time allowed for flashing is worked out.</summary>
    public double UnitKilohertz { get; init; } = 100;

    public IPinLink? Pins { get; init; }

    /// <summary>The names that <see cref="Pins"/> knows.</summary>
    public IReadOnlyCollection<string> PinNames { get; init; } = [];

    public ISpiLink? Flash { get; init; }

    public Instrument<SupplySettings>? Supply { get; init; }

    public Instrument<MeterSettings>? Meter { get; init; }

    public Instrument<ColorimeterSettings>? Colorimeter { get; init; }

    /// <summary>Where each link leads, by its name in a trace. Empty on the simulator.</summary>
    public IReadOnlyDictionary<string, LinkUrl> Urls { get; init; } = ReadOnlyDictionary<string, LinkUrl>.Empty;

    public bool IsReplayed => Urls.Values.Any(url => url is ReplayUrl);

    /// <summary>Whether any link leads to something other than a recording.</summary>
    public bool IsLive => Urls.Values.Any(url => url is not ReplayUrl);

    /// <summary>Those that the socket has, with their names in <see cref="Urls"/>.</summary>
    public IEnumerable<(string Name, string Description, Sharing Sharing)> Instruments =>
    [
        .. Supply?.Listed("supply") ?? [], .. Meter?.Listed("meter") ?? [], .. Colorimeter?.Listed("colorimeter") ?? [],
    ];

    /// <summary>The same, with each shared instrument behind its lock.</summary>
    public Wiring TakingTurns(Clock clock, Queueing queueing) => this with
    {
        Supply = Supply?.TakingTurns(ReplyTime, clock, queueing),
        Meter = Meter?.TakingTurns(ReplyTime, clock, queueing),
        Colorimeter = Colorimeter?.TakingTurns(Cl200a.CommandTime + ReplyTime, clock, queueing),
    };
}

/// <param name="Description">What messages call it, such as "the supply on tcp://127.0.0.1:5025".</param>
internal sealed record Instrument<TSettings>(IStreamLink Link, string Description, TSettings Settings)
{
    public Sharing Sharing { get; init; } = new();

    public (string, string, Sharing)[] Listed(string name) => [(name, Description, Sharing)];

    public Instrument<TSettings> TakingTurns(TimeSpan recovery, Clock clock, Queueing queueing) =>
        Sharing.IsShared ? this with { Link = new SharedLink(Link, Sharing, recovery, clock, queueing) } : this;
}

/// <param name="PictureArea">In m², at the head.</param>
/// <param name="Serial">From the meter's label, since it cannot be asked.</param>
internal sealed record ColorimeterSettings(Cl200aSettings Meter, double PictureArea, string Serial)
{
    /// <summary>The head on each measuring point: the nine zones row by row, then the four corners. Empty with only one head.</summary>
    public IReadOnlyList<int> ZoneHeads { get; init; } = [];
}
