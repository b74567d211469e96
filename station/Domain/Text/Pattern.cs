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
        Formula.CheckSize(text, "pattern");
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
    public bool IsMatch(string text)
    {
        try
        {
            return regex.IsMatch(text);
        }
        catch (RegexMatchTimeoutException)
        {
            return false;
        }
    }

    public override string ToString() => regex.ToString();
}
