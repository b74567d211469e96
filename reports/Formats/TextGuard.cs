namespace Station.Reports;

/// <summary>The apostrophe that keeps a CSV cell as text, in a spreadsheet and on import.</summary>
internal static class TextGuard
{
    public const char Mark = '\'';

    private const string FormulaStarts = "=+-@＝＋－＠";

    /// <summary>Marks what could start a formula, and what reading would change: a mark of its own, or space at either end.</summary>
    public static string Protect(string text) =>
        text is [var first, ..] && (first == Mark || FormulaStarts.Contains(first) || text.AsSpan().Trim().Length < text.Length)
            ? Mark + text
            : text;

    /// <summary>The text behind a mark, or behind the <c>="007"</c> that other programs write. Null where there is neither.</summary>
    public static string? Unprotect(string cell) => cell switch
    {
        [Mark, var first, .., Mark] when char.IsLetterOrDigit(first) => null,
        [Mark, .. var text] => text,
        ['=', '"', .. var text, '"'] => text,
        _ => null,
    };
}
