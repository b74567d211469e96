using System.Text;
using System.Text.Json;

namespace Station.Reports;

/// <summary>The objects of a JSON file, one at a time: a single one, an array of them, or one after another.</summary>
internal static class JsonObjects
{
    private static readonly JsonDocumentOptions Options = new() { AllowDuplicateProperties = false, AllowTrailingCommas = true };

    /// <summary>Each with the line on which it starts. It is valid only until the next one is read.</summary>
    public static IEnumerable<(JsonElement Json, long Line)> Read(ImportFile file)
    {
        using var text = file.OpenText();
        var (line, inArray) = (1L, false);
        for (int next; (next = text.Peek()) >= 0;)
        {
            if (next == '{')
            {
                var start = line;
                text.StartRun(start);
                using var document = Parse(file, start, Cut(text, ref line));
                yield return (document.RootElement, start);
                continue;
            }

            text.Read();
            line += next == '\n' ? 1 : 0;
            inArray = (char)next switch
            {
                '[' when !inArray => true,
                ']' when inArray => false,
                ',' or '\uFEFF' or '\x1A' or ' ' or '\t' or '\r' or '\n' => inArray,
                var other => throw file.Bad(line, $"'{other}' stands where an OpenHTF record should start."),
            };
        }

        if (inArray)
        {
            throw file.Bad(line, "the file ends before its list of records does. It may have been cut short.");
        }
    }

    /// <summary>Up to the brace that closes the object. Python's bare NaN and Infinity, which JSON forbids, get quotes.</summary>
    private static ReadOnlyMemory<byte> Cut(CheckedText text, ref long line)
    {
        var json = new StringBuilder();
        var (depth, inString, escaped) = (0, false, false);
        for (int next; (next = text.Read()) >= 0;)
        {
            line += next == '\n' ? 1 : 0;
            if (!inString && (next is 'N' or 'I' || (next == '-' && text.Peek() == 'I')))
            {
                var word = new StringBuilder().Append((char)next);
                while (text.Peek() is >= 0 and var letter && char.IsAsciiLetter((char)letter))
                {
                    word.Append((char)text.Read());
                }

                json.Append(word.ToString() is "NaN" or "Infinity" or "-Infinity" ? $"\"{word}\"" : $"{word}");
                continue;
            }

            json.Append((char)next);
            (inString, escaped) = (inString ^ (next == '"' && !escaped), inString && next == '\\' && !escaped);
            depth += inString ? 0 : next == '{' ? 1 : next == '}' ? -1 : 0;
            if (depth == 0)
            {
                break;
            }
        }

        return Utf8Of(json);
    }

    /// <summary>With no string in between, which would be twice the size again.</summary>
    private static ReadOnlyMemory<byte> Utf8Of(StringBuilder json)
    {
        var bytes = new MemoryStream(json.Length);
        using (var writer = new StreamWriter(bytes, leaveOpen: true))
        {
            writer.Write(json);
        }

        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    private static JsonDocument Parse(ImportFile file, long line, ReadOnlyMemory<byte> json)
    {
        try
        {
            return JsonDocument.Parse(json, Options);
        }
        catch (JsonException exception)
        {
            throw file.Bad(line + (exception.LineNumber ?? 0), $"this is not valid JSON: {exception.Message.Split(" LineNumber:")[0]}");
        }
        catch (InvalidOperationException)
        {
            throw file.Bad(line, "a name in the record that starts here has half of a surrogate pair, which is not Unicode.");
        }
    }
}
