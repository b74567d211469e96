using Station.Db;
using Station.Domain;
using Station.Simulation;

namespace Station.Hosting;

internal sealed record TesterOptions(DataFolder Data)
{
    /// <summary>Null to use the station file's own links.</summary>
    public SimulationOptions? Simulation { get; init; }

    /// <summary>Where the other stations' records are. Null for a station on its own.</summary>
    public FactoryServer? Server { get; init; }

    /// <summary>A file to which every transfer is added.</summary>
    public string? TracePath { get; init; }

    public bool WritesReports { get; init; } = true;

    /// <summary>Whether a sequence or image that changes on disk is loaded again, between units. A line always does that.</summary>
    public bool Reloads { get; init; }
}

internal sealed record SimulationOptions(int Seed, Clock Clock)
{
    /// <summary>The names of the defects that each scanned unit has.</summary>
    public IReadOnlyList<string> Faults { get; init; } = [];

    /// <summary>Whether a line runs at a pace that can be watched, on clocks of its own.</summary>
    public bool IsWatched { get; private init; }

    /// <summary>For a line that somebody watches, where a unit of an example product takes about 15 s.</summary>
    public static SimulationOptions ToWatch(int seed) => new(seed, new SimulatedClock()) { IsWatched = true };

    /// <summary>For one socket of a line. Simulated time moves with each wait, so two sockets cannot have the same.</summary>
    public SimulationOptions ForSocketOf(Family? family) => Clock is SimulatedClock shared
        ? this with { Clock = new SimulatedClock { Speed = IsWatched ? family?.WatchingSpeed ?? 1 : shared.Speed } }
        : this;
}
