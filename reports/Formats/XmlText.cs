using System.Globalization;
using System.Text.RegularExpressions;

namespace Station.Reports;

/// <summary>Characters that XML forbids or changes, such as ESC and CR, spelled as Excel spells them: <c>_x001B_</c>.</summary>
internal static partial class XmlText
{
    public static string Escape(string text) => Unsafe().Replace(text, match => $"_x{(int)match.Value[0]:X4}_");

    public static string Unescape(string text) => Escaped().Replace(
        text, match => $"{(char)int.Parse(match.ValueSpan[2..^1], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}");

    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4})")]
    private static partial Regex Unsafe();

    [GeneratedRegex("_x[0-9A-F]{4}_")]
    private static partial Regex Escaped();
}
