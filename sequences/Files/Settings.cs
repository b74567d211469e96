using Station.Domain;

namespace Station.Sequences;

/// <summary>The keys of one YAML mapping. The keys that are asked for are the valid ones; any other is reported.</summary>
/// <param name="map">Null where the mapping itself was refused, which leaves nothing more to say about its keys.</param>
internal sealed class Settings(SettingsFile file, string name, int line, YamlMap? map)
{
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
        return map?.Entries.GetValueOrDefault(key) is { } entry ? new(file, key, entry.Line, entry.Node) : null;
    }

    public Setting Required(string key)
    {
        var setting = Optional(key);
        if (setting is null && map is not null)
        {
            file.Report(line, $"{name} needs '{key}'.");
        }

        return setting ?? new(file, key, line, null);
    }

    /// <summary>The settings under a key, which are empty if the key is left out.</summary>
    public Settings Section(string key, string? title = null) =>
        (Optional(key) ?? new(file, key, line, map is null ? null : new YamlMap(line, []))).Map(title);

    /// <summary>Every entry, where the keys are the user's own names.</summary>
    public IEnumerable<Setting> All()
    {
        takesAnyKey = true;
        return map?.Entries.Select(entry => new Setting(file, entry.Key, entry.Value.Line, entry.Value.Node)) ?? [];
    }

    public void Refuse(string message) => file.Report(line, message);

    public void ReportUnknownKeys()
    {
        foreach (var (key, entry) in takesAnyKey || map is null ? [] : map.Entries.ExceptBy(asked, entry => entry.Key))
        {
            // In braces, "volts: 3,3" is the key "volts" and then the key "3".
            file.Report(entry.Line, key.Split(' ')[0].All(char.IsAsciiDigit) && entry.Node is YamlScalar { IsEmpty: true }
                ? $"',{key}' looks like a decimal comma. Write numbers with a point, as in 3.3."
                : $"unknown key '{key}' in {name}. {Advice?.Invoke(key) ?? Spelling.Suggest(key, asked)}");
        }
    }
}
