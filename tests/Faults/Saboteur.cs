using Station.Executive;

namespace Station.Tests.Faults;

internal enum Mishap
{
    /// <summary>An I2C transfer is not acknowledged, and has no effect.</summary>
    Nack,

    /// <summary>A request or its reply is lost. A bus then reads as all ones.</summary>
    Silence,

    /// <summary>A reply breaks off.</summary>
    Short,

    /// <summary>One bit of a reply is flipped, or a pin is misread.</summary>
    Garbled,

    /// <summary>A reply, and all behind it, is held up for as much as 8 s.</summary>
    Late,

    /// <summary>This transfer and every later one on its link fails, until the run is over.</summary>
    Unplugged,

    Stop,
}

/// <summary>A kind of transfer in one step.</summary>
/// <param name="Kind">The direction and the command, such as "read D6".</param>
internal sealed record Site(string Step, string Link, string Kind)
{
    public override string ToString() => $"{Step}, {Link} {Kind}";
}

/// <param name="Occurrence">Counted from 0 among the transfers of the site.</param>
/// <param name="Seed">Decides which bit, how short and how late.</param>
internal sealed record Strike(Site Site, int Occurrence, Mishap Mishap, int Seed);

/// <summary>Watches one run's transfers, and brings about one mishap. Without a strike it only counts.</summary>
internal sealed class Saboteur(Strike? strike, StopSignal stop)
{
    private readonly Lock gate = new();
    private string step = "connecting";

    /// <summary>In the order first seen: what can happen at each site, and how often it came up.</summary>
    public OrderedDictionary<Site, (Mishap[] Mishaps, int Count)> Sites { get; } = [];

    public Random Chance { get; } = new(strike?.Seed ?? 0);

    public bool HasStruck { get; private set; }

    /// <summary>Plugs the link in again, and leaves all later transfers alone.</summary>
    public bool IsOver { get; set; }

    public bool IsUnplugged(string link) => HasStruck && !IsOver && strike!.Mishap == Mishap.Unplugged && strike.Site.Link == link;

    public void Hear(SocketEvent news)
    {
        if (news is StepStarted(var name))
        {
            step = name;
            Strikes("step", "start", Mishap.Stop);
        }
        else if (news is StepFinished)
        {
            step = "switching off";
        }
    }

    /// <summary>The mishap that this transfer meets, if any. A stop is dealt with here.</summary>
    public Mishap? Strikes(string link, string kind, params Mishap[] possible)
    {
        lock (gate)
        {
            var site = new Site(step, link, kind);
            var earlier = Sites.GetValueOrDefault(site).Count;
            if (IsOver)
            {
                return null;
            }

            Sites[site] = (possible, earlier + 1);
            if ((strike?.Site, strike?.Occurrence) != (site, earlier))
            {
                return null;
            }

            HasStruck = true;
        }

        if (strike.Mishap == Mishap.Stop)
        {
            stop.Stop(Ending.Operator);
        }

        return strike.Mishap;
    }
}
