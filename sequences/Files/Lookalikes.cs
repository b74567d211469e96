using System.Buffers;

namespace Station.Sequences;

/// <summary>Characters that look right on screen and mean something else to YAML. Input methods and word processors leave them.</summary>
internal static class Lookalikes
{
    private static readonly SearchValues<char> Spaces = SearchValues.Create("\u00A0\u2009\u202F\u3000\u200B");

    private static readonly SearchValues<char> Punctuation =
        SearchValues.Create([.. "、。【】“”„‘’–−", .. Enumerable.Range('！', '～' - '！' + 1).Select(code => (char)code)]);

    /// <summary>The lines that have one outside their comment, each with a sentence that names it.</summary>
    public static IEnumerable<(int Line, string Hint)> In(string text)
    {
        using var lines = new StringReader(text);
        for (var number = 1; lines.ReadLine() is { } line; number++)
        {
            var content = line.AsSpan(0, line.IndexOf('#') is >= 0 and var comment ? comment : line.Length);
            if (content[..^content.TrimStart().Length].Contains('\t'))
            {
                yield return (number, "The line is indented with a tab: use spaces.");
            }
            else if (Named(content) is { } hint)
            {
                yield return (number, hint);
            }
        }
    }

    /// <summary>A sentence for a value that would be plain ASCII but for them, as <c>“1.2”</c> would. Null for Chinese prose.</summary>
    public static string? AmongAscii(string value) =>
        value.All(each => char.IsAscii(each) || Spaces.Contains(each) || Punctuation.Contains(each)) ? Named(value) : null;

    private static string? Named(ReadOnlySpan<char> text) =>
        text.ContainsAny(Spaces) ? "The line has a non-breaking or full-width space: retype its spaces."
        : text.IndexOfAny(Punctuation) is >= 0 and var at
            ? $"The line has the full-width or curly character '{text[at]}': retype it with the input method off."
        : null;
}
