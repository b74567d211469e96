using System.Text.RegularExpressions;

namespace Station.Domain;

/// <summary>A user's regular expression, bounded in size and in the time that a match may take.</summary>
internal sealed class Pattern
{
    private static readonly TimeSpan MatchTime = TimeSpan.FromSeconds(1);

    private readonly Regex regex;

    /// <exception cref="BadInputException">It is too large, or not a regular expression.</exception>
    public Pattern(string text)
    {
        Formula.CheckSize(text, "pattern", "[]");
        try
        {
            regex = new Regex(text, RegexOptions.CultureInvariant, MatchTime);
        }
        catch (ArgumentException exception)
        {
            throw new BadInputException($"not a regular expression: {exception.Message}", exception);
        }
    }

    /// <summary>Whether the pattern occurs anywhere in the text. A match that runs out of time is no match.</summary>
    public bool IsMatch(string text) => Pick(text) is not null;

    /// <summary>What the pattern's groups match, joined, or all that it matches if it has none. Null if it does not match.</summary>
    public string? Pick(string text)
    {
        try
        {
            return regex.Match(text) is { Success: true, Groups: var groups }
                ? string.Concat(groups.Values.Skip(groups.Count > 1 ? 1 : 0))
                : null;
        }
        catch (RegexMatchTimeoutException)
        {
            return null;
        }
    }

    public override string ToString() => regex.ToString();
}
