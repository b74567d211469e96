using System.Globalization;
using System.Text;

namespace Station.Domain;

/// <summary>Text from a scanner, a file or a device, as it is shown to people.</summary>
internal static class Printable
{
    private const int LongestQuoted = 70, MostQuoted = 20;

    public static bool Is(Rune rune) =>
        rune != Rune.ReplacementChar
        && Rune.GetUnicodeCategory(rune) is not (UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.PrivateUse
            or UnicodeCategory.OtherNotAssigned or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator);

    /// <summary>For a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(string text)
    {
        var shown = text.EnumerateRunes().Take(LongestQuoted).Select(rune => rune.Value switch
        {
            Scan.GroupSeparator => "<GS>",
            Scan.RecordSeparator => "<RS>",
            _ => Is(rune) ? rune.ToString() : $"<U+{rune.Value:X4}>",
        });
        return $"'{string.Concat(shown)}{(text.EnumerateRunes().Skip(LongestQuoted).Any() ? "..." : "")}'";
    }

    /// <summary>The first few of them.</summary>
    public static string Quote(IReadOnlyCollection<string> texts) =>
        string.Join(", ", texts.Take(MostQuoted).Select(Quote)) + (texts.Count > MostQuoted ? $" and {texts.Count - MostQuoted} more" : "");
}
