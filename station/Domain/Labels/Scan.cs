using System.Text;

namespace Station.Domain;

/// <summary>The text that a scanner types, and the mending that is always safe.</summary>
internal static class Scan
{
    public const int MaxBytes = 4096;
    public const char GroupSeparator = '\u001D';
    public const char RecordSeparator = '\u001E';
    public const char EndOfTransmission = '\u0004';

    // What scanners put around a scan: CR, LF, Tab, and STX and ETX on serial lines.
    private static readonly char[] Terminators = ['\r', '\n', '\t', '\u0002', '\u0003'];

    /// <summary>True for a line that starts nothing, such as the Enter that some scanners send before the data.</summary>
    public static bool IsBlank(string scan) => Lines(scan).Count == 0;

    /// <summary>The one scan in the text, without terminators, and with look-alike characters put back.</summary>
    public static string Mend(string scan)
    {
        if (Encoding.UTF8.GetByteCount(scan) > MaxBytes)
        {
            throw new BadInputException("The scan is longer than the limit of 4 KiB. Scan the unit's serial label.");
        }

        return Lines(scan) switch
        {
            [] => throw new BadInputException("The scan is empty. Scan the unit's label."),
            [var line] => line,
            var lines => throw new BadInputException(
                $"The scan holds different lines, {Printable.Quote(lines[0])} and {Printable.Quote(lines[1])}. Scan one label at a time."),
        };
    }

    /// <summary>Removes the ISO/IEC 15424 symbology identifier, such as <c>]d2</c>, and tells whether it announced GS1 data.</summary>
    public static (string Data, bool MarkedGs1) WithoutAimPrefix(string text)
    {
        if (text is not [']', var symbology, var modifier, ..] || !char.IsAsciiLetter(symbology) || !char.IsAsciiDigit(modifier))
        {
            return (text, false);
        }

        // Code 39, Code 128, Data Matrix and QR Code are A, C, d and Q.
        if (symbology is 'a' or 'c' or 'D' or 'q')
        {
            throw new BadInputException(
                $"The scan starts with {Printable.Quote(text[..3])}, which is in the wrong case. {ScanDamage.CapsLock}");
        }

        var data = text[3..].TrimStart();
        return data.Length > 0
            ? (data, text[1..3] is "C1" or "e0" or "d2" or "d5" or "Q3" or "Q4" or "J1")
            : throw new BadInputException($"The scan holds only the scanner's prefix {Printable.Quote(text)}. Scan the label again.");
    }

    private static List<string> Lines(string scan) =>
    [
        .. string.Concat(scan.Where(c => c is not ('\0' or '\uFEFF' or '\u200B')).Select(Restore))
            .Split(Terminators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Distinct(),
    ];

    // Narrower than NFKC, which would also turn the ² of an AZERTY keyboard into a plausible 2.
    private static char Restore(char c) => c switch
    {
        >= '\u2400' and <= '\u241F' => (char)(c - '\u2400'), // pictures of control characters
        '\u3000' or '\u00A0' => ' ',
        _ => FullWidth.Narrow(c),
    };
}
