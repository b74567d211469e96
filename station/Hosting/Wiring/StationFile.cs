using Station.Db;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>A station's name and sockets. Reading the file opens no link.</summary>
/// <param name="Path">Null where there is no file, which serves simulated runs and sequences with no device.</param>
/// <param name="Simulated">Whether the file says that simulators stand behind its links.</param>
/// <param name="Links">The owner of every socket's links. Whoever uses them disposes of it.</param>
internal sealed record StationFile(string? Path, string Name, bool Simulated, IReadOnlyDictionary<string, Wiring> Sockets, LinkPool Links)
{
    public const string UsualName = "station.yaml";

    private const string UsualSocket = "A";
    private const int MostSockets = 8;

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public Shifts Shifts { get; private init; } = Shifts.Usual;

    public LineRules Rules { get; private init; } = new();

    public ServerPolicy Server { get; private init; } = ServerPolicy.Usual;

    public DiskPolicy Disk { get; private init; } = DiskPolicy.Usual;

    /// <summary>Null where none is scheduled.</summary>
    public BackupPolicy? Backup { get; private init; }

    /// <summary>The named file, or else the usual one beside the sequence or in the current folder.</summary>
    public static StationFile Find(string? named, string? sequence)
    {
        string[] usual = [System.IO.Path.Combine(System.IO.Path.GetDirectoryName(sequence) ?? "", UsualName), UsualName];
        return (named ?? usual.FirstOrDefault(File.Exists)) is { } path
            ? SettingsFile.Read(path, Read)
            : new(null, Environment.MachineName, false, new Dictionary<string, Wiring> { [UsualSocket] = new() }, new());
    }

    /// <param name="name">May be null where there is only one.</param>
    public string SocketNamed(string? name) => name switch
    {
        null when Sockets.Count > 1 =>
            throw new BadInputException($"{Path} has the sockets {string.Join(", ", Sockets.Keys)}. Choose one with --socket."),
        null => Sockets.Keys.First(),
        _ when Sockets.ContainsKey(name) => name,
        _ => throw new BadInputException($"Station {Name} has no socket '{name}'. {Spelling.Suggest(name, Sockets.Keys)}"),
    };

    public SocketPolicy PolicyOf(string socket) => new(
        Name, socket, Rules, Shifts,
        [
            .. from instrument in Sockets[socket].Instruments
               where instrument.Sharing.CalibrationDue is not null
               select (instrument.Description, instrument.Sharing.CalibrationDue!.Value),
        ]);

    public static StationFile Read(Settings root)
    {
        var name = root.Required("station").Text();
        var simulated = root.Optional("simulated")?.Boolean() ?? false;
        var (links, ownership) = (new LinkPool(), new Ownership());
        OrderedDictionary<string, Wiring> sockets = [];
        List<Setting> listed = [.. root.Section("sockets").All()];
        if (listed.Count > MostSockets)
        {
            throw root.File.Fatal(
                listed[MostSockets].Line,
                $"a station has at most {MostSockets} sockets, and this has {listed.Count}. Make it two stations.");
        }

        listed.ForEach(socket =>
            sockets[socket.Key] = new WiringReader(socket.Key, socket.Map($"socket {socket.Key}"), links, ownership).Read());
        listed.ForEach(socket => RequireChannel(socket, sockets[socket.Key]));

        if (sockets.Count == 0)
        {
            sockets[UsualSocket] = new();
        }

        return new(root.File.Path, name, simulated, sockets, links)
        {
            Shifts = ShiftsReader.Read(root.Section("shifts")),
            Rules = RulesReader.OfStation(root.Section("rules")),
            Server = ServerPolicy.Read(root.Section("server")),
            Disk = CareReader.Disk(root.Section("disk")),
            Backup = root.Optional("backup") is { } backup ? CareReader.Backup(backup.Map()) : null,
            Warnings = root.File.Warnings,
        };
    }

    /// <summary>Without a channel of its own, a socket would switch whichever one its neighbour had selected.</summary>
    private static void RequireChannel(Setting socket, Wiring wiring)
    {
        if (wiring.Supply is { Sharing.IsShared: true, Settings.Channel: null } supply)
        {
            socket.Refuse($"socket {socket.Key} shares {supply.Description}, so it needs a 'channel'.");
        }
    }
}
