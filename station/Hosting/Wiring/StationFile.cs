using Station.Domain;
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

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public Shifts Shifts { get; private init; } = Shifts.Usual;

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

    private static StationFile Read(Settings root)
    {
        var name = root.Required("station").Text();
        var simulated = root.Optional("simulated")?.Boolean() ?? false;
        var links = new LinkPool();
        OrderedDictionary<string, Wiring> sockets = [];
        foreach (var socket in root.Section("sockets").All())
        {
            sockets[socket.Key] = new WiringReader(socket.Map($"socket {socket.Key}"), links).Read();
        }

        if (sockets.Count == 0)
        {
            sockets[UsualSocket] = new();
        }

        return new(root.File.Path, name, simulated, sockets, links)
        {
            Shifts = ShiftsReader.Read(root.Section("shifts")),
            Warnings = root.File.Warnings,
        };
    }
}
