using Station.Domain;
using Station.Extending;
using Station.Sequences;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>A sequence and the socket that is to run it, both read and checked.</summary>
internal sealed record Setup(SequenceFile File, StationFile Station, string Socket)
{
    public Catalogue Catalogue { get; init; } = Catalogue.InUse;

    public Family? Family => Catalogue.Families.Find(family => family.Name == File.Device?.Name);

    public Wiring Wiring => Station.Sockets[Socket];

    public IReadOnlyList<string> Warnings => [.. File.Warnings, .. Station.Warnings];

    /// <summary>Whether runs on the station file's own links are marked as simulated.</summary>
    public bool HasSimulatedLinks => Station.Simulated || Wiring.IsReplayed;

    public bool IsSimulatedUnder(TesterOptions options) => options.Simulation is not null || HasSimulatedLinks;

    /// <exception cref="BadInputException">The simulator has no such defect.</exception>
    public Fault FaultNamed(string name)
    {
        var known = Family?.Faults ?? [];
        return known.FirstOrDefault(fault => fault.Name == name)
            ?? throw new BadInputException($"Unknown fault '{name}'. {Spelling.Suggest(name, known.Select(fault => fault.Name))}");
    }

    public static SequenceFile LoadSequence(string path) => SequenceFile.Load(path, Catalogue.InUse.Library);

    public static Setup Load(string sequence, string? stationFile, string? socket)
    {
        var setup = LoadAnySocket(sequence, stationFile);
        return setup with { Socket = setup.Station.SocketNamed(socket) };
    }

    public static Setup LoadAnySocket(string sequence, string? stationFile)
    {
        var (file, station) = (LoadSequence(sequence), StationFile.Find(stationFile, sequence));
        return new(file, station, station.Sockets.Keys.First());
    }

    /// <summary>What the station file lacks for this sequence to run in a socket, or null if nothing.</summary>
    public string? WhyNotWired(string socket) =>
        Family?.Missing(File, Station.Sockets[socket]).ToList() is not [_, ..] missing ? null
        : Station.Path is null ? $"No {StationFile.UsualName} beside the sequence says how the fixture is wired. Name one with --config."
        : $"{Station.Path}: socket {socket} lacks what this sequence needs: {string.Join("; ", missing)}.";

    /// <summary>Refuses, before any link opens, a run on the station file's own links that is unsafe or cannot work.</summary>
    public void RequireFitForItsLinks()
    {
        // One replayed link marks the run, but does not make it safe to drive the others.
        var reachesHardware = !Station.Simulated && (Wiring.IsLive || !Wiring.IsReplayed);
        if (reachesHardware && File.WhyOnlySimulated.Count > 0)
        {
            throw new BadInputException(string.Join(
                Environment.NewLine,
                ["This sequence runs only on the simulator. Add --simulate, or mend these:", .. File.WhyOnlySimulated]));
        }

        if (WhyNotWired(Socket) is { } lack)
        {
            throw new BadInputException(lack);
        }

        try
        {
            Station.Links.CheckTraces();
        }
        catch (FormatException unplayable)
        {
            throw new BadInputException(unplayable.Message, unplayable);
        }
    }
}
