using Station.Domain;

namespace Station.Sequences;

/// <summary>The keys of one YAML mapping. The keys that are asked for are the valid ones; any other is reported.</summary>
/// <param name="node">Null where the mapping itself was refused, which leaves nothing more to say about its keys.</param>
internal sealed class Settings(SettingsFile file, string name, int line, YamlNode? node)
{
    private readonly YamlMap? map = node as YamlMap;
    private readonly Probe? probe = node as Probe;
    private readonly List<string> asked = [];
    private bool takesAnyKey;

    public SettingsFile File => file;

    public int Line => line;

    public IReadOnlyList<string> Asked => asked;

    /// <summary>More advice for an unknown key, or null to offer the nearest valid one.</summary>
    public Func<string, string?>? Advice { get; set; }

    public Setting? Optional(string key)
    {
        asked.Add(key);
        return map is not null && map.Entries.TryGetValue(key, out var entry) ? new(file, key, entry.Line, entry.Node)
            : probe?.Optional(key) is { } standIn ? new(file, key, line, standIn)
            : null;
    }

    public Setting Required(string key)
    {
        var setting = Optional(key);
        if (setting is null && map is not null)
        {
            file.Report(line, $"{name} needs '{key}'.");
        }

        return probe is null && setting is not null ? setting : new(file, key, line, probe?.Required(key));
    }

    /// <summary>The settings under a key, which are empty if the key is left out.</summary>
    public Settings Section(string key, string? title = null) => (probe is not null
        ? new(file, key, line, probe.Section(key))
        : Optional(key) ?? new(file, key, line, map is null ? null : new YamlMap(line, []))).Map(title);

    /// <summary>Every entry, where the keys are the user's own names.</summary>
    public IEnumerable<Setting> All()
    {
        takesAnyKey = true;
        return map?.Entries.Select(entry => new Setting(file, entry.Key, entry.Value.Line, entry.Value.Node))
            ?? (probe is null ? [] : [new(file, Probe.AnyKey, line, probe.Others())]);
    }

    public void Refuse(string message) => file.Report(line, message);

    public void ReportUnknownKeys()
    {
        foreach (var (key, entry) in takesAnyKey || map is null ? [] : map.Entries.ExceptBy(asked, entry => entry.Key))
        {
            file.Report(entry.Line, $"unknown key '{key}' in {name}. {Advice?.Invoke(key) ?? Spelling.Suggest(key, asked)}");
        }
    }
}
