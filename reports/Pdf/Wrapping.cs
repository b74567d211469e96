using System.Text;
using System.Text.RegularExpressions;

namespace Station.Reports;

internal static partial class Wrapping
{
    /// <summary>Breaks at spaces and between Chinese characters, and inside a word only if it is wider than a line.</summary>
    public static List<string> Lines(string text, TextStyle style, double width) =>
        [.. InnerLineEnd().Split(text).SelectMany(paragraph => Wrap(paragraph, style, width))];

    public static string Shorten(string text, TextStyle style, double width)
    {
        if (Fonts.Width(text, style) <= width)
        {
            return text;
        }

        var room = width - Fonts.Width("…", style);
        return $"{string.Concat(text.EnumerateRunes().TakeWhile(rune => (room -= Fonts.Width(rune, style)) >= 0))}…";
    }

    private static IEnumerable<string> Wrap(string text, TextStyle style, double width)
    {
        var (start, lastBreak, position, used) = (0, 0, 0, 0.0);
        foreach (var rune in text.EnumerateRunes())
        {
            if (IsIdeograph(rune) || (position > 0 && text[position - 1] == ' '))
            {
                lastBreak = position;
            }

            used += Fonts.Width(rune, style);
            while (used > width && position > start && rune.Value != ' ')
            {
                var end = lastBreak > start ? lastBreak : position;
                yield return text[start..end].TrimEnd(' ');
                (start, used) = (end, Fonts.Width(text[end..position], style) + Fonts.Width(rune, style));
            }

            position += rune.Utf16SequenceLength;
        }

        yield return text[start..];
    }

    // Chinese punctuation is left out, because it should not start a line.
    private static bool IsIdeograph(Rune rune) => rune.Value is >= 0x3040 and <= 0x9FFF;

    // A line end at either edge is left to print as its code point: it may be why a value failed.
    [GeneratedRegex(@"(?<=[^\r])\r?\n(?=.)", RegexOptions.Singleline)]
    private static partial Regex InnerLineEnd();
}
