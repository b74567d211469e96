using System.Text.RegularExpressions;

namespace Station.Domain;

/// <summary>Guesses why a scan gave no acceptable serial. A guess only words the refusal; it never lets a scan in.</summary>
internal static partial class ScanDamage
{
    public const string CapsLock = "Caps Lock seems to be on: switch it off and scan again.";

    public const string LostSeparators =
        "The scanner seems to drop or replace the separators between fields: set it to send GS, "
        + "or give what it sends instead as the label's separator.";

    private static readonly Layout[] Layouts =
    [
        new("AZERTY", Telltales: "éèçà&", Typed: "&é\"'(-è_çà)aqzwAQZW,?", Meant: "1234567890-qawzQAWZmM"),
        new("QWERTZ", Telltales: "ßüöäÜÖÄ§", Typed: "yzYZ-", Meant: "zyZY/"),
        new("UK", Telltales: "£¬@", Typed: "\"", Meant: "@"),
    ];

    /// <param name="fits">Whether a repaired scan would have given an acceptable serial.</param>
    public static string LikelyCause(string scan, Label label, Func<string, bool> fits)
    {
        if (scan.Any(IsForeignDigit) || ImeText().IsMatch(scan))
        {
            return "An input method (IME) seems to have changed the scan: switch the IME off, or to English, and scan again.";
        }

        if (IsEveryCharacterDoubled(scan))
        {
            return "Every character arrived doubled: lengthen the scanner's delay between keys, and scan again.";
        }

        if (scan[..(scan.Length / 2)] == scan[(scan.Length / 2)..] || (label.Format == LabelFormat.Plain && IsTwoScans(scan, fits)))
        {
            return "This looks like a double scan, joined into one: set the scanner to end each scan with Enter, and scan once.";
        }

        if (fits(scan.ToUpperInvariant()))
        {
            return CapsLock;
        }

        if (Layouts.FirstOrDefault(layout => scan.Any(layout.Telltales.Contains) || fits(layout.Undo(scan))) is { } layout)
        {
            return $"The computer's keyboard layout seems to be {layout.Name}: set it and the scanner to the same layout.";
        }

        return HasSwallowedField(label) ? LostSeparators : "Scan the unit's serial label, and check that this is the right sequence.";
    }

    public static string SwapCase(string text) => string.Concat(text.Select(c => char.IsAsciiLetter(c) ? (char)(c ^ 0x20) : c));

    public static bool IsForeignDigit(char c) => char.IsDigit(c) && !char.IsAsciiDigit(c);

    private static bool IsEveryCharacterDoubled(string scan) =>
        scan.Length >= 4 && scan.Chunk(2).All(pair => pair is [var first, var second] && first == second);

    private static bool IsTwoScans(string scan, Func<string, bool> fits) =>
        fits(scan[..(scan.Length / 2)]) && fits(scan[(scan.Length / 2)..]);

    // A field of variable length runs on into the next one, whose identifier then shows inside its value.
    private static bool HasSwallowedField(Label label) => label switch
    {
        { Format: LabelFormat.Gs1, Serial: null } => label.Fields.Any(field =>
            Gs1Identifier.PredefinedLength(field.Key) is null && field.Value.IndexOf("21", 1, StringComparison.Ordinal) > 0),
        { Format: LabelFormat.Gs1, Serial: { } serial } => label.Fields.Keys.Last() == "21" && Gs1FieldInside().IsMatch(serial),
        { Format: LabelFormat.Iso15434 } => label.Fields.Count == 1,
        _ => false,
    };

    [GeneratedRegex(@"[\p{IsCJKUnifiedIdeographs}\p{IsCJKSymbolsandPunctuation}\p{IsHiragana}\p{IsKatakana}\p{IsHangulSyllables}]")]
    private static partial Regex ImeText();

    [GeneratedRegex(".{4}(10.|1[17][0-9]{6}|240.)")]
    private static partial Regex Gs1FieldInside();

    /// <summary>What a scanner that expects a US keyboard types on another.</summary>
    private sealed record Layout(string Name, string Telltales, string Typed, string Meant)
    {
        public string Undo(string scan) => string.Concat(scan.Select(c => Typed.IndexOf(c) is >= 0 and var key ? Meant[key] : c));
    }
}
