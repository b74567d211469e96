using System.Text;
using System.Text.Json;
using Station.Domain;

namespace Station.Sequences;

/// <summary>Reads the JSON object that a program prints. What was not asked for is passed over, and takes no memory.</summary>
internal static class PrintedValues
{
    /// <exception cref="JsonException">It is not one object, or gives a wanted name twice.</exception>
    public static Dictionary<string, Value> Read(byte[] output, IReadOnlySet<string> wanted)
    {
        var json = new Utf8JsonReader(Encoding.UTF8.GetBytes(SavedText.Decode(output, "Its output").Text));
        if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
        {
            throw new JsonException("It is not an object.");
        }

        Dictionary<string, Value> values = [];
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var name = TextAt(ref json);
            json.Read();
            if (wanted.Contains(name) && !values.TryAdd(name, ValueAt(ref json)))
            {
                throw new JsonException($"'{name}' is given twice.");
            }

            json.Skip();
        }

        // The reader throws if anything follows.
        json.Read();
        return values;
    }

    private static Value ValueAt(ref Utf8JsonReader json) => json.TokenType switch
    {
        JsonTokenType.Number => json.TryGetDouble(out var number) ? number : double.NaN,
        JsonTokenType.String => TextAt(ref json),
        JsonTokenType.True or JsonTokenType.False => json.GetBoolean(),
        _ => Value.Missing,
    };

    private static string TextAt(ref Utf8JsonReader json)
    {
        try
        {
            return json.GetString()!;
        }
        catch (InvalidOperationException broken)
        {
            throw new JsonException("It holds text that is not Unicode.", broken);
        }
    }
}
