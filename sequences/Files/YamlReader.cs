using Station.Domain;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Station.Sequences;

/// <summary>Builds nodes from YamlDotNet's events, keeping lines, finding repeated keys and bounding what aliases can grow to.</summary>
internal sealed class YamlReader(SettingsFile file)
{
    private const int MaxLevels = 32, MaxValues = 1_000_000;
    private const string MergeKey = "<<";

    private readonly Parser parser = new(new StringReader(file.Text));
    private readonly Dictionary<AnchorName, (YamlNode Node, long Characters, long Values)> anchors = [];

    // Of all that has been read, with its aliases written out.
    private long characters, values;

    // Where the last value ended, if it ended in a digit.
    private long? afterDigit;

    // Where the last node began. A fault of syntax lies between there and where it is noticed.
    private int lastLine = 1;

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
        catch (Exception exception) when (exception is YamlException or InvalidOperationException or EndOfStreamException)
        {
            // The scanner reports an unclosed bracket as an invalid operation with no position, and a tab at the start of its mapping.
            var line = (int)((exception as YamlException)?.Start.Line ?? parser.Current?.Start.Line ?? 1);
            var cause = exception is YamlException ? exception.Message : "A bracket or quote near here is not closed.";
            var from = Math.Min(line - 1, lastLine);
            var to = cause.Contains(" tab", StringComparison.Ordinal) ? int.MaxValue : line + 1;
            var suspect = Lookalikes.In(file.Text).Select(each => each.Line).FirstOrDefault(each => each >= from && each <= to, line);
            throw file.Fatal(suspect, $"this is not valid YAML. {cause}");
        }
    }

    private YamlNode ReadNode(int level)
    {
        var start = parser.Consume<ParsingEvent>();
        var (line, charactersBefore, valuesBefore) = ((int)start.Start.Line, characters, values);
        (afterDigit, lastLine) = (null, line);
        var node = start switch
        {
            Scalar scalar => ReadScalar(line, scalar),
            AnchorAlias alias => ReadAlias(line, alias),
            _ when level > MaxLevels => throw TooDeep(line),
            SequenceStart => ReadList(line, level),
            MappingStart => ReadMap(line, level),

            // The parser lets a colon with no key through, and then ends a mapping where a value should be.
            _ => throw file.Fatal(line, "this is not valid YAML. A key or a value is missing near here."),
        };

        if (level - 1 + node.Levels > MaxLevels)
        {
            throw TooDeep(line);
        }

        if (characters > SettingsFile.MaxBytes || ++values > MaxValues)
        {
            throw file.Fatal(line, "with its aliases written out, the file is past the limit of 8 MiB and 1,000,000 keys and values.");
        }

        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = (node, characters - charactersBefore, values - valuesBefore);
        }

        return node;
    }

    private YamlScalar ReadScalar(int line, Scalar scalar)
    {
        var isQuoted = scalar.Style != ScalarStyle.Plain;
        characters += scalar.Value.Length;
        afterDigit = !isQuoted && scalar.Value is [.., >= '0' and <= '9'] ? scalar.End.Index : null;
        if (!isQuoted && Lookalikes.AmongAscii(scalar.Value) is { } hint)
        {
            file.Warn(line, $"'{scalar.Value}' is taken as it stands. {hint}");
        }

        return new(line, scalar.Value, isQuoted);
    }

    private YamlNode ReadAlias(int line, AnchorAlias alias)
    {
        if (!anchors.TryGetValue(alias.Value, out var anchor))
        {
            throw file.Fatal(line, $"'*{alias.Value}' names no anchor above it.");
        }

        (characters, values) = (characters + anchor.Characters, values + anchor.Values - 1);
        return anchor.Node;
    }

    /// <summary>Whether the next value is the far side of a comma between two digits.</summary>
    private bool IsAtDecimalComma() => parser.Accept<Scalar>(out var next)
        && next is { Style: ScalarStyle.Plain, Value: [>= '0' and <= '9', ..] }
        && next.Start.Index == afterDigit + 1 && file.Text[(int)next.Start.Index - 1] == ',';

    private YamlList ReadList(int line, int level)
    {
        var (items, tightCommas) = (new List<YamlNode>(), 0);
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            tightCommas += IsAtDecimalComma() ? 1 : 0;
            items.Add(ReadNode(level + 1));
        }

        // [7,9] is two numbers, as is [7, 9]. In [3,3, 5,0] the commas are of two kinds.
        if (tightCommas > 0 && tightCommas < items.Count - 1 && items.All(item => item is YamlScalar { Text: [.., >= '0' and <= '9'] }))
        {
            file.Report(line, "this list seems to have a decimal comma. Write numbers as 3.3, and put a space after every comma.");
        }

        return new(line, items);
    }

    private YamlMap ReadMap(int line, int level)
    {
        OrderedDictionary<string, YamlEntry> entries = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            // In braces, "volts: 3,3" is the key "volts" and then the key "3".
            var followsComma = IsAtDecimalComma();
            var key = ReadNode(level + 1) as YamlScalar
                ?? throw file.Fatal(line, "a key must be plain text. Put text with braces in quotes.");
            var value = ReadNode(level + 1);
            if (followsComma && value is YamlScalar { IsEmpty: true })
            {
                file.Report(key.Line, $"',{key.Text}' looks like a decimal comma. Write numbers with a point, as in 3.3.");
            }
            else if (!entries.TryAdd(key.Text, new(key.Line, value)))
            {
                file.Report(key.Line, $"'{key.Text}' is repeated: it is already on line {entries[key.Text].Line}. Keep one.");
            }
        }

        if (entries.GetValueOrDefault(MergeKey).Node is YamlMap merged)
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
