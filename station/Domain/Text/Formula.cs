using System.Text;

namespace Station.Domain;

/// <summary>The size limits that patterns and expressions share, which keep their parsers' stacks shallow.</summary>
internal static class Formula
{
    private const int MaxBytes = 4096;
    private const int MaxLevels = 32;

    /// <param name="quotes">The pairs of characters between which a parenthesis is only a character.</param>
    public static void CheckSize(string text, string kind, params string[] quotes)
    {
        if (Encoding.UTF8.GetByteCount(text) > MaxBytes)
        {
            throw new BadInputException($"the {kind} is longer than the limit of 4 KiB.");
        }

        var (level, closing) = (0, default(char?));
        for (var i = 0; i < text.Length; i++)
        {
            switch (text[i])
            {
                case '\\':
                    i++;
                    break;
                case var each when closing is not null:
                    closing = each == closing ? null : closing;
                    break;
                case '(' when ++level > MaxLevels:
                    throw new BadInputException($"the {kind} is nested deeper than the limit of {MaxLevels} levels.");
                case ')' when level > 0:
                    level--;
                    break;
                case var each:
                    closing = Array.Find(quotes, pair => pair[0] == each)?[1];
                    break;
            }
        }
    }
}
