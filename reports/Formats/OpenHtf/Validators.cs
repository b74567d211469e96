using System.Text.RegularExpressions;
using Station.Domain;

namespace Station.Reports;

/// <summary>OpenHTF stores a limit only as the sentence that it shows, such as <c>4.5 &lt;= x &lt;= 5</c>.</summary>
internal static partial class Validators
{
    public static IEnumerable<string> Write(Limit limit)
    {
        var range = Below(limit.Min, "", limit.MinExclusive) + Below(limit.WarnMin, "Marginal:") + "x"
            + Above(limit.WarnMax, "Marginal:") + Above(limit.Max, "", limit.MaxExclusive);
        var rest = new Limit { OneOf = limit.OneOf, Not = limit.Not, Other = limit.Other };
        string?[] sentences =
        [
            range is "x" ? null : range,
            limit.EqualTo switch
            {
                { Text: { } text } => $"'x' is equal to '{text}'",
                { Boolean: { } boolean } => $"x == {boolean}",
                { } number => $"x == {number}",
                null => null,
            },

            // Python matches from the start of the text, and Station anywhere in it.
            limit.Matches?.ToString() is { } pattern ? $"'x' matches /{(pattern is ['^', ..] ? pattern : $".*(?:{pattern})")}/" : null,
            rest == new Limit() ? null : rest.ToString(),
        ];
        return sentences.OfType<string>();

        static string Below(double? bound, string kind, bool exclusive = false) =>
            bound is { } number ? $"{kind}{(Value)number} {(exclusive ? "<" : "<=")} " : "";

        static string Above(double? bound, string kind, bool exclusive = false) =>
            bound is { } number ? $" {(exclusive ? "<" : "<=")} {kind}{(Value)number}" : "";
    }

    /// <summary>A sentence that is not understood, such as a user's own validator, is kept as it is.</summary>
    public static Limit? Read(IEnumerable<string> sentences) =>
        OddLimits.All(sentences.Select(sentence => Read(sentence) ?? new() { Other = sentence }));

    private static Limit? Read(string sentence)
    {
        if (Range().Match(sentence) is { Success: true, Groups: var parts })
        {
            return new()
            {
                Min = Numbers.Read(parts["min"].Value),
                MinExclusive = parts["from"].Value is "<",
                WarnMin = Numbers.Read(parts["warnMin"].Value),
                WarnMax = Numbers.Read(parts["warnMax"].Value),
                Max = Numbers.Read(parts["max"].Value),
                MaxExclusive = parts["to"].Value is "<",
            };
        }

        if (Percent().Match(sentence) is { Success: true, Groups: var share }
            && (Numbers.Read(share["percent"].Value), Numbers.Read(share["of"].Value)) is ({ } percent, { } expected))
        {
            var margin = Math.Abs(expected * percent / 100);
            return new() { Min = expected - margin, Max = expected + margin };
        }

        return Between("x == ", "") is { } exact
            ? new() { EqualTo = bool.TryParse(exact, out var flag) ? flag : Numbers.Read(exact) ?? (Value)exact }
            : Between("'x' is equal to '", "'") is { } text ? new() { EqualTo = text }
            : Between("'x' matches /", "/") is { } pattern
                ? OddLimits.Matching(pattern is ['^', ..] or ['.', '*', ..] ? pattern : $"^(?:{pattern})")
            : null;

        string? Between(string start, string end) =>
            sentence.StartsWith(start, StringComparison.Ordinal) && sentence.AsSpan(start.Length).EndsWith(end, StringComparison.Ordinal)
                ? sentence[start.Length..^end.Length]
                : null;
    }

    private const string Number = @"(-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?|-?inf)";

    [GeneratedRegex(
        $"^((?<min>{Number}) (?<from><=?) )?(Marginal:(?<warnMin>{Number}) <= )?x( <= Marginal:(?<warnMax>{Number}))?"
        + $"( (?<to><=?) (?<max>{Number}))?$")]
    private static partial Regex Range();

    [GeneratedRegex($"^'x' is within (?<percent>{Number})% of (?<of>{Number})")]
    private static partial Regex Percent();
}
