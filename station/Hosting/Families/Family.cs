using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>How one kind of device is put together: its fixture, its simulator and its example product.</summary>
internal abstract class Family
{
    public static IReadOnlyList<Family> All { get; } =
        [new Dlpc3437Family(), Opd2xFamily.Module, Opd2xFamily.Bare, new Cxn0102Family(), new OrionFamily(), new BarcoFamily()];

    public abstract string Name { get; }

    public abstract IReadOnlyList<Fault> Faults { get; }

    /// <summary>The example's files that are made rather than stored, by name.</summary>
    public abstract IReadOnlyDictionary<string, byte[]> SampleImages { get; }

    /// <summary>How many times faster than real time its simulator runs for someone who watches: the example takes about 15 s.</summary>
    public abstract double WatchingSpeed { get; }

    public static Family Named(string name) => All.FirstOrDefault(family => family.Name == name)
        ?? throw new BadInputException($"Unknown device '{name}'. {Spelling.Suggest(name, All.Select(family => family.Name))}");

    /// <summary>The faults that this sequence ought to catch.</summary>
    public abstract IEnumerable<Fault> DefectsFor(SequenceFile sequence);

    /// <summary>A serial that the example product accepts.</summary>
    public abstract string SampleSerial(int number);

    /// <summary>The keys that the station file must add before this sequence can run in this socket.</summary>
    public abstract IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring);

    public abstract IFixture CreateFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace);

    /// <param name="real">The socket that it stands in for.</param>
    public abstract SimulatedSocket Simulate(SequenceFile sequence, Wiring real, Clock clock, int seed);

    protected static Instrument<ColorimeterSettings> SimulatedColorimeter(IStreamLink link, double pictureArea) =>
        new(link, "the simulated colorimeter", new(new(), pictureArea, "simulated") { ZoneHeads = Vignetting.ZoneHeads });
}

/// <param name="Heads">The colorimeter's, for a meter that other sockets share.</param>
/// <param name="Insert">Puts a unit with these defects in the socket.</param>
internal sealed record SimulatedSocket(Wiring Wiring, IReadOnlyList<ColorimeterHead> Heads, Action<Unit, IReadOnlyCollection<Fault>> Insert)
{
    /// <summary>
    /// A fact of the unit's identity that the station writes into it, and how to give it back to a unit that is retested.
    /// </summary>
    public (string Fact, Action<string> Restore)? Written { get; init; }
}
