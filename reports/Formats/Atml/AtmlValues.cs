using System.Globalization;
using System.Xml.Linq;
using Station.Domain;

namespace Station.Reports;

/// <summary>ATML's data and comparisons as values and limits.</summary>
internal static class AtmlValues
{
    /// <summary>The value inside an element. An array or a collection is kept whole, as JSON text.</summary>
    public static Value ValueOf(XElement? holder) => DataIn(holder) switch
    {
        null => Value.Missing,
        { Name.LocalName: "Datum" } datum => Single(datum, datum.Text("type")),
        var many => RecordJson.Write(Tree(many, 0)),
    };

    public static Limit? LimitOf(XElement result)
    {
        var all = result.Child("TestLimits").Children("Limits").ToList();
        var limits = all.SelectMany(each => each.Elements()).Where(each => each.Name.LocalName != "Extension")
            .Select(each => LimitOf(each, result));
        return all.Count > 1 && all.Any(each => each.Text("operator") is "OR") ? Either([.. limits]) : OddLimits.All(limits);
    }

    private static XElement? DataIn(XElement? holder) =>
        holder?.Elements().FirstOrDefault(each => each.Name.LocalName is "Datum" or "Collection" or "IndexedArray");

    private static object? Tree(XElement? data, int depth) => data switch
    {
        null => null,
        _ when depth > 16 => "…",
        { Name.LocalName: "Datum" } => Single(data, data.Text("type")),
        { Name.LocalName: "IndexedArray" } => data.Children("Element").Select(element => Single(element, data.Text("type"))).ToList(),
        _ => Items(data, new(), depth),
    };

    private static Dictionary<string, object?> Items(XElement collection, UniqueNames names, int depth) =>
        collection.Children("Item").ToDictionary(item => names.Next(item.Text("name") ?? ""), item => Tree(DataIn(item), depth + 1));

    private static Value Single(XElement datum, string? type)
    {
        var text = datum.Text("value");
        return Is("string") ? datum.Child("Value")?.Value ?? text ?? ""
            : text is null ? datum.Child("Value")?.Value
            : Is("boolean") && Words.FlagOf(text) is { } flag ? flag
            : NumberOf(text) is { } number ? number
            : Is("double") ? throw new FormatException($"{Printable.Quote(text)} is not a number.")
            : text;

        bool Is(string kind) => type?.Contains(kind, StringComparison.OrdinalIgnoreCase) == true;
    }

    /// <summary>TestStand can be set to write its PC's decimal comma, or hexadecimal. IND is its name for one kind of NaN.</summary>
    private static double? NumberOf(string? text) => text switch
    {
        "IND" or "-IND" => double.NaN,
        ['0', 'x' or 'X', .. var hex] when ulong.TryParse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var whole) =>
            whole,
        _ => Numbers.Read(text?.Replace(',', '.')),
    };

    private static Limit LimitOf(XElement comparison, XElement result)
    {
        if (comparison.Name.LocalName == "LimitPair")
        {
            var both = comparison.Children("Limit").Select(Compare).ToList();
            return comparison.Text("operator") is "OR" ? Either(both) : OddLimits.All(both) ?? new();
        }

        // A tolerance: ErrorLimits holds only the percentage or the step, and TestStand gives the true bounds beside it.
        return comparison.Below("ErrorLimits") is not { } tolerance ? Compare(comparison)
            : (Threshold("ThresholdLow"), Threshold("ThresholdHigh")) is ({ } low, { } high) ? new() { Min = low, Max = high }
            : new() { Other = $"{Compare(comparison)} within {OddLimits.All(tolerance.Elements().Select(each => LimitOf(each, result)))}" };

        double? Threshold(string name) => NumberOf((comparison.Parent.Below(name) ?? result.Below(name)).Text("value"));
    }

    /// <summary>Below one bound or above the other is the same as not between them.</summary>
    private static Limit Either(List<Limit> limits) => limits.OrderBy(limit => limit.Max is null).ToList() switch
    {
        [{ Max: { } below, Min: null } low, { Min: { } above, Max: null } high] =>
            new() { Not = new() { Min = below, MinExclusive = !low.MaxExclusive, Max = above, MaxExclusive = !high.MinExclusive } },
        _ => new() { Other = string.Join(" or ", limits) },
    };

    private static Limit Compare(XElement comparison)
    {
        var (comparator, value) = (comparison.Text("comparator") ?? comparison.Name.LocalName, ValueOf(comparison));
        return (comparator, value) switch
        {
            ("GE" or "GT", { Number: { } min }) => new() { Min = min, MinExclusive = comparator is "GT" },
            ("LE" or "LT", { Number: { } max }) => new() { Max = max, MaxExclusive = comparator is "LT" },
            ("EQ" or "CIEQ", { IsMissing: false }) => new() { EqualTo = value, IgnoresCase = comparator is "CIEQ" },
            ("NE" or "CINE", { IsMissing: false }) => new() { Not = new() { EqualTo = value, IgnoresCase = comparator is "CINE" } },
            ("RegularExpressionCaseSensitive", { Text: { } pattern }) => OddLimits.Matching(pattern),
            ("RegularExpressionIgnoreCase", { Text: { } pattern }) => OddLimits.Matching($"(?i){pattern}"),
            _ => null,
        } ?? new() { Other = $"{comparator} {value}" };
    }
}
