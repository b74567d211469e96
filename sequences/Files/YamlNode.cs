namespace Station.Sequences;

/// <summary>A piece of a YAML file. Scalars stay text, so that <c>0012</c> and <c>1E5</c> mean what the setting says they mean.</summary>
internal abstract class YamlNode(int line)
{
    public int Line { get; } = line;

    public virtual int Levels => 0;
}

internal sealed class YamlScalar(int line, string text, bool quoted) : YamlNode(line)
{
    public string Text => text;

    public bool IsQuoted => quoted;

    public bool IsEmpty => !quoted && (text is "" or "~" or "null" or "Null" or "NULL");
}

internal sealed class YamlList(int line, IReadOnlyList<YamlNode> items) : YamlNode(line)
{
    public IReadOnlyList<YamlNode> Items { get; } = items;

    public override int Levels { get; } = 1 + items.Select(item => item.Levels).DefaultIfEmpty().Max();
}

internal sealed class YamlMap(int line, OrderedDictionary<string, YamlEntry> entries) : YamlNode(line)
{
    public OrderedDictionary<string, YamlEntry> Entries { get; } = entries;

    public override int Levels { get; } = 1 + entries.Values.Select(entry => entry.Node.Levels).DefaultIfEmpty().Max();
}

/// <param name="Line">The line of the key.</param>
internal readonly record struct YamlEntry(int Line, YamlNode Node);
