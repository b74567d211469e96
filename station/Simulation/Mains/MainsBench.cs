using System.Globalization;
using Station.Domain;
using Station.Links;

namespace Station.Simulation;

/// <summary>A mains-powered unit with a serial port, as its bench sees it.</summary>
internal interface IMainsUnit<TAbuse>
{
    IReadOnlyCollection<TAbuse> Abuses { get; }

    /// <summary>Gives it mains, after which it is in stand-by with these faults.</summary>
    void PlugIn(IReadOnlyCollection<Fault> faults);

    void Unplug();

    /// <summary>Takes bytes as they arrive, cut up in any way, and returns the frames that it sends back.</summary>
    IReadOnlyList<byte[]> Receive(ReadOnlySpan<byte> bytes);
}

/// <summary>
/// One socket's simulated fixture for a unit that needs no supply: a serial line and a colorimeter. It lives across units.
/// </summary>
internal abstract class MainsBench<TUnit, TAbuse> where TUnit : class, IMainsUnit<TAbuse>
{
    private readonly Lock gate = new();
    private readonly int seed;
    private readonly IReadOnlyList<Fault> known;
    private readonly HashSet<TAbuse> earlierAbuses = [];
    private readonly List<TUnit> neighbours = [];
    private IReadOnlyCollection<Fault> faults = [];
    private int insertions;

    /// <param name="delimiters">The bytes that mean most to the unit's protocol, of which noise has more than its share.</param>
    protected MainsBench(Clock clock, int seed, IReadOnlyList<Fault> known, byte[] delimiters)
    {
        (this.seed, this.known) = (seed, known);
        Heads = [.. Enumerable.Range(0, Vignetting.Heads)
            .Select(head => new ColorimeterHead(() => IlluminanceAt(head), Noise(head, "")))];
        var colorimeter = new SimulatedColorimeter(clock, Heads, () => PortDelay);
        Colorimeter = new InstrumentLink(
            clock, baud: 9600, bytes => Act(() => Has(Fault.ColorimeterSilent) ? [] : colorimeter.Receive(bytes.Span)));
        Line = new RoughLine(clock, new Chance(seed, "line"), delimiters, bytes => Act(() =>
            neighbours.Append(Seated).OfType<TUnit>().SelectMany(unit => unit.Receive(bytes.Span)).ToList()));
    }

    public IStreamLink Unit => Line;

    /// <summary>The same line, with its switches for split replies and noise.</summary>
    public RoughLine Line { get; }

    public IStreamLink Colorimeter { get; }

    /// <summary>The colorimeter's heads, placed as <see cref="Vignetting"/> says.</summary>
    public IReadOnlyList<ColorimeterHead> Heads { get; }

    /// <summary>On a pty or TCP, how late a request may arrive. This much is taken off the pauses that are demanded.</summary>
    public TimeSpan PortDelay { get; init; }

    /// <summary>The unit in the socket.</summary>
    public TUnit? Seated { get; private set; }

    /// <summary>What falls on head 0 now, in lux and without noise.</summary>
    public Tristimulus Illuminance => IlluminanceAt(head: 0);

    /// <summary>The abuses of every unit that has been in this socket.</summary>
    public IReadOnlyList<TAbuse> Abuses => Act(() => earlierAbuses.Union(Seated?.Abuses ?? []).ToList());

    public Tristimulus IlluminanceAt(int head) =>
        Act(() => (Seated is null ? default : LightOf(Seated, head)) + faults.StrayLight());

    /// <summary>Puts a unit fresh from assembly in the socket. The faults last until the next insertion.</summary>
    /// <param name="twin">Any number but 0 gives another unit that wears the same label.</param>
    public TUnit Insert(string serial, string? lot, IReadOnlyCollection<Fault> faults, int twin = 0) =>
        Insert(Build(new UnitOrigin(serial, lot, seed, twin)), faults);

    /// <summary>Puts a unit back, with what it has stored. These faults replace its earlier ones.</summary>
    public TUnit Insert(TUnit unit, IReadOnlyCollection<Fault> faults) => Act(() =>
    {
        faults.RequireAmong(known);
        Seated?.Unplug();
        earlierAbuses.UnionWith(Seated?.Abuses ?? []);
        this.faults = [.. faults];
        insertions++;
        foreach (var (number, head) in Heads.Index())
        {
            head.Noise = Noise(number, insertions.ToString(CultureInfo.InvariantCulture));
        }

        unit.PlugIn(this.faults);
        return Seated = unit;
    });

    /// <summary>Adds a unit to the daisy chain, out of the colorimeter's sight. Give it an address of its own.</summary>
    public TUnit Chain(TUnit neighbour) => Act(() =>
    {
        neighbour.PlugIn([]);
        neighbours.Add(neighbour);
        return neighbour;
    });

    protected abstract TUnit Build(UnitOrigin origin);

    /// <summary>In lux.</summary>
    protected abstract Tristimulus LightOf(TUnit unit, int head);

    protected bool Has(Fault fault) => faults.Contains(fault);

    private Chance Noise(int head, string insertion) => new(seed, "noise", insertion, head.ToString(CultureInfo.InvariantCulture));

    private T Act<T>(Func<T> action)
    {
        lock (gate)
        {
            return action();
        }
    }
}
