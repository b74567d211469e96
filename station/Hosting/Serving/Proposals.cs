using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Hosting;

/// <summary>The sequences that the what-if page may load: those in the data folder's <c>proposals</c>, and beside the served one.</summary>
internal sealed class Proposals(DataFolder data, string? served)
{
    public static string FolderIn(DataFolder data) => Path.Combine(data.Path, "proposals");

    public IReadOnlyList<string> Names() => [.. Files().Keys];

    public Sequence Load(string name) => Files() is var files && files.TryGetValue(name, out var path)
        ? Setup.LoadSequence(path).Sequence
        : throw new BadInputException($"There is no proposed sequence '{name}'. {Spelling.Suggest(name, files.Keys)}");

    private static IEnumerable<string> SequencesIn(string? folder) => Directory.Exists(folder)
        ? Directory.EnumerateFiles(folder).Where(path => Path.GetExtension(path) is ".yaml" or ".yml")
            .Where(path => Path.GetFileName(path) != StationFile.UsualName).Order(StringComparer.Ordinal)
        : [];

    private Dictionary<string, string> Files()
    {
        var beside = SequencesIn(served is null ? null : Path.GetDirectoryName(Path.GetFullPath(served)));
        return SequencesIn(FolderIn(data)).Select(path => ($"proposals/{Path.GetFileName(path)}", path))
            .Concat(beside.Select(path => (Path.GetFileName(path), path))).ToDictionary();
    }
}
