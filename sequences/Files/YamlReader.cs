using Station.Domain;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Station.Sequences;

/// <summary>Builds nodes from YamlDotNet's events, keeping lines, finding repeated keys and bounding what aliases can grow to.</summary>
internal sealed class YamlReader(SettingsFile file)
{
    private const int MaxLevels = 32;
    private const string MergeKey = "<<";

    private readonly Parser parser = new(new StringReader(file.Text));
    private readonly Dictionary<AnchorName, YamlNode> anchors = [];

    public YamlNode Read()
    {
        try
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
            {
                throw file.Fatal(1, "the file is empty.");
            }

            var root = ReadNode(level: 1);
            parser.Consume<DocumentEnd>();
            while (parser.TryConsume<DocumentStart>(out var another))
            {
                _ = ReadNode(level: 1) is YamlScalar { IsEmpty: true }
                    ? parser.Consume<DocumentEnd>()
                    : throw file.Fatal((int)another.Start.Line, "a second document starts here. Remove the '---' line.");
            }

            return root;
        }
        catch (Exception exception) when (exception is YamlException or InvalidOperationException)
        {
            // The scanner reports an unclosed bracket as an invalid operation with no position, and a tab at the start of its mapping.
            var line = (int)((exception as YamlException)?.Start.Line ?? parser.Current?.Start.Line ?? 1);
            var cause = exception is YamlException ? exception.Message : "A bracket or quote near here is not closed.";
            var suspect = cause.Contains(" tab", StringComparison.Ordinal)
                ? file.FirstSuspectLine(line, int.MaxValue)
                : file.FirstSuspectLine(line - 1, 3);
            throw file.Fatal(suspect ?? line, $"this is not valid YAML. {cause}");
        }
    }

    private YamlNode ReadNode(int level)
    {
        var start = parser.Consume<ParsingEvent>();
        var line = (int)start.Start.Line;
        var node = start switch
        {
            Scalar scalar => new YamlScalar(line, scalar.Value, scalar.Style != ScalarStyle.Plain),
            AnchorAlias alias => anchors.GetValueOrDefault(alias.Value)
                ?? throw file.Fatal(line, $"'*{alias.Value}' names no anchor above it."),
            _ when level > MaxLevels => throw TooDeep(line),
            SequenceStart => ReadList(line, level),
            _ => ReadMap(line, level),
        };

        if (level - 1 + node.Levels > MaxLevels)
        {
            throw TooDeep(line);
        }

        if (node.Size > SettingsFile.MaxBytes)
        {
            throw file.Fatal(line, "with its aliases written out, this is larger than the limit of 8 MiB.");
        }

        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = node;
        }

        return node;
    }

    private YamlList ReadList(int line, int level)
    {
        List<YamlNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(level + 1));
        }

        return new(line, items);
    }

    private YamlMap ReadMap(int line, int level)
    {
        OrderedDictionary<string, YamlEntry> entries = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadNode(level + 1) as YamlScalar
                ?? throw file.Fatal(line, "a key must be plain text. Put text with braces in quotes.");
            if (!entries.TryAdd(key.Text, new(key.Line, ReadNode(level + 1))))
            {
                file.Report(key.Line, $"'{key.Text}' is repeated: it is already on line {entries[key.Text].Line}. Keep one.");
            }
        }

        if (entries.GetValueOrDefault(MergeKey)?.Node is YamlMap merged)
        {
            entries.Remove(MergeKey);
            foreach (var (key, entry) in merged.Entries)
            {
                entries.TryAdd(key, entry);
            }
        }

        return new(line, entries);
    }

    private BadInputException TooDeep(int line) => file.Fatal(line, $"this is nested deeper than the limit of {MaxLevels} levels.");
}
