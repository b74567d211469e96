using System.Globalization;
using System.Text.Json.Nodes;
using Station.Domain;

namespace Station.Sequences;

/// <summary>
/// Each way of reading a <see cref="Setting"/>, as JSON Schema. An editor gives a value the type that it looks like, where Station
/// gives it the type that the setting has. So text may come as a number, and a number as text in quotes.
/// </summary>
internal static class Forms
{
    private const string Numeral = @"^\s*([-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|0[xX][0-9A-Fa-f]+)\s*$";

    public static JsonArray Words(params IEnumerable<string> words) => new([.. words.Select(word => JsonValue.Create(word))]);

    public static JsonObject Empty() => new() { ["type"] = "null" };

    public static JsonObject Text() => new() { ["type"] = Words("string", "number", "boolean") };

    public static JsonObject Number(double min, double max) => Numeric("number", min, max);

    public static JsonObject Integer(int min, int max) => Numeric("integer", min, max);

    public static JsonObject OneOf(int[] numbers) => new()
    {
        ["anyOf"] = new JsonArray(
            new JsonObject { ["enum"] = new JsonArray([.. numbers.Select(number => JsonValue.Create(number))]) },
            Spelled(Numeral, "Write a number.")),
    };

    public static JsonObject Boolean() => Spelled(
        "^([Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee]|[Yy][Ee][Ss]|[Nn][Oo]|[Oo][Nn]|[Oo][Ff][Ff])$", "Write true or false.", "boolean");

    public static JsonObject Time() => Spelled(Duration.Spelling, "Write a time with its unit, such as 500 ms, 2 s or 1.5 min.");

    public static JsonObject Date() => Spelled("^[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}$", "Write a date as 2027-03-31.");

    public static JsonObject Choice(IEnumerable<string> choices) => new() { ["enum"] = new JsonArray([.. choices.SelectMany(AsSeen)]) };

    public static JsonObject List(JsonObject items) => new() { ["type"] = Words("array", "null"), ["items"] = items };

    private static JsonNode[] AsSeen(string word) => bool.TryParse(word, out var flag) ? [flag, word]
        : decimal.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? [number, word]
        : [word];

    private static JsonObject Numeric(string type, double min, double max)
    {
        var form = Spelled(Numeral, "Write a number with a decimal point and no unit, as in 3.3.", type);
        if (min > double.MinValue)
        {
            form["minimum"] = min;
        }

        if (max < double.MaxValue)
        {
            form["maximum"] = max;
        }

        return form;
    }

    /// <summary>Text that fits a pattern, or a value of another type. Editors show the advice in place of the pattern.</summary>
    private static JsonObject Spelled(string pattern, string advice, string? otherType = null) => new()
    {
        ["type"] = otherType is null ? "string" : Words(otherType, "string"),
        ["pattern"] = pattern,
        ["patternErrorMessage"] = advice,
    };
}
