using System.Globalization;
using System.Text.RegularExpressions;

namespace Station.Domain;

/// <summary>Lengths of time as people write them: <c>500 ms</c>, <c>2 s</c>, <c>5 min</c>, <c>1 h</c>.</summary>
internal static partial class Duration
{
    public const string Spelling = @"^([0-9]*\.?[0-9]{1,20}) *(ms|s|min|h)$";

    public static readonly TimeSpan Longest = TimeSpan.FromDays(7);

    /// <summary>Null unless the text is a number with a unit, and no longer than <see cref="Longest"/>.</summary>
    public static TimeSpan? Parse(string text)
    {
        if (Syntax().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var seconds = double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) * match.Groups[2].Value switch
        {
            "ms" => 0.001,
            "s" => 1,
            "min" => 60,
            _ => 3600,
        };
        return seconds <= Longest.TotalSeconds ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)) : null;
    }

    public static string Format(TimeSpan time) => time.TotalSeconds < 1
        ? string.Create(CultureInfo.InvariantCulture, $"{time.TotalMilliseconds:0.#} ms")
        : string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:0.#} s");

    [GeneratedRegex(Spelling)]
    private static partial Regex Syntax();
}
