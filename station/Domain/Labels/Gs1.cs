using System.Text.RegularExpressions;

namespace Station.Domain;

/// <summary>Reads GS1 data in its three spellings: element strings, bracketed text and Digital Link addresses.</summary>
internal static partial class Gs1
{
    private const int GtinLength = 14;

    /// <summary>Whether the data is marked as GS1. One that is marked and malformed is refused, not taken as a serial.</summary>
    public static bool Recognises(string data) => data.Contains(Scan.GroupSeparator) || Mark().IsMatch(data);

    public static Label Read(string data)
    {
        var elements = data.StartsWith('(') ? Bracketed(data)
            : data.StartsWith("http", StringComparison.OrdinalIgnoreCase) ? DigitalLink(data)
            : ElementString(data);
        var fields = new OrderedDictionary<string, string>();
        foreach (var (code, value) in elements)
        {
            var identifier = Gs1Identifier.Find(code) ?? throw UnknownIdentifier(code);
            identifier.Check(code, value);
            if (!fields.TryAdd(code, value) && fields[code] != value)
            {
                throw new BadInputException($"The label gives two values for ({code}). Scan the label of a single unit, once.");
            }
        }

        return fields.Count > 0
            ? new(LabelFormat.Gs1, Field("21"), Field("10"), Field("240") ?? Field("01"), fields)
            : throw new BadInputException("The GS1 label holds no fields. Scan it again.");

        string? Field(string code) => fields.GetValueOrDefault(code);
    }

    private static IEnumerable<(string Code, string Value)> ElementString(string data)
    {
        foreach (var stretch in data.Split(Scan.GroupSeparator))
        {
            for (var rest = stretch; rest.Length > 0;)
            {
                var code = Gs1Identifier.CodeAtStartOf(rest) ?? throw UnknownIdentifier(rest);
                var end = Math.Min(rest.Length, Gs1Identifier.PredefinedLength(code) ?? rest.Length);
                yield return (code, rest[code.Length..end]);
                rest = rest[end..];
            }
        }
    }

    private static IEnumerable<(string Code, string Value)> Bracketed(string data)
    {
        var parts = BracketedCode().Split(data);
        return parts[0].Length == 0 ? parts.Skip(1).Chunk(2).Select(pair => (pair[0], pair[1])) : throw UnknownIdentifier(data);
    }

    private static IEnumerable<(string Code, string Value)> DigitalLink(string data)
    {
        if (Link().Match(data) is not { Success: true } link)
        {
            throw new BadInputException(
                $"{Printable.Quote(data)} is not a GS1 Digital Link, whose path ends like /01/GTIN/21/SERIAL. "
                + "Scan the unit's serial label.");
        }

        var path = link.Groups["path"].Value.Split('/').Chunk(2);
        var query = link.Groups["query"].Value.Split('&').Select(pair => pair.Split('=', 2))
            .Where(pair => pair is [{ Length: > 0 } key, _] && key.All(char.IsAsciiDigit));
        return path.Concat(query).Select(pair => (pair[0], Decode(pair[0], pair[1])));

        // Early links carry a GTIN-8, -12 or -13 without its leading zeros.
        static string Decode(string code, string value) =>
            code == "01" && value.Length is 8 or 12 or 13 ? value.PadLeft(GtinLength, '0') : Uri.UnescapeDataString(value);
    }

    private static BadInputException UnknownIdentifier(string text) =>
        new($"{Printable.Quote(text)} does not start with a known GS1 application identifier. Check how the label is printed.");

    // 01 and a GTIN, even one that is a digit short; something like an identifier in brackets; or a link with a GTIN.
    [GeneratedRegex(@"^(01[0-9]{13}|\([0-9][0-9A-Z]{1,3}\)|https?://[^?#]*/01/[0-9]{8})", RegexOptions.IgnoreCase, "")]
    private static partial Regex Mark();

    [GeneratedRegex(@"\(([0-9]{2,4})\)")]
    private static partial Regex BracketedCode();

    [GeneratedRegex(@"^https?://[^?#]+/(?<path>01/[0-9]{8}[^/?#]*(/[0-9]+/[^/?#]*)*)(\?(?<query>[^#]*))?(#.*)?$",
        RegexOptions.IgnoreCase, "")]
    private static partial Regex Link();
}
