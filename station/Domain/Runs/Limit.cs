namespace Station.Domain;

/// <summary>What a value must be. Every part that is set must hold. This is the only limit check in Station.</summary>
internal sealed record Limit
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Station's own bounds are inclusive. Records from other testers may have exclusive ones.</summary>
    public bool MinExclusive { get; init; }

    /// <inheritdoc cref="MinExclusive"/>
    public bool MaxExclusive { get; init; }

    public double? WarnMin { get; init; }

    public double? WarnMax { get; init; }

    public Value? EqualTo { get; init; }

    public IReadOnlyList<Value>? OneOf { get; init; }

    public Pattern? Matches { get; init; }

    /// <summary>From other testers: text is compared with <see cref="EqualTo"/> whatever its letter case.</summary>
    public bool IgnoresCase { get; init; }

    /// <summary>From other testers: what the value must not be, such as inside a band.</summary>
    public Limit? Not { get; init; }

    /// <summary>From other testers: a check in their own words, which Station cannot repeat and so never passes itself.</summary>
    public string? Other { get; init; }

    public bool Admits(Value value) =>
        value.IsUsable
        && (Min is not { } min || (MinExclusive ? value.Number > min : value.Number >= min))
        && (Max is not { } max || (MaxExclusive ? value.Number < max : value.Number <= max))
        && (EqualTo is not { } expected || value == expected || (IgnoresCase && IsSameText(value, expected)))
        && (OneOf is null || OneOf.Contains(value))
        && (Matches is null || (value.Text is { } text && Matches.IsMatch(text)))
        && Not?.Admits(value) != true
        && Other is null;

    /// <summary>True for a value that passes but lies outside the warning band.</summary>
    public bool Warns(Value value) => Admits(value) && (value.Number < WarnMin || value.Number > WarnMax);

    /// <summary>The limit for people, with bounds in full: <c>15 to 60</c>, <c>≥ 12</c>, <c>one of 07, 09</c>.</summary>
    public override string ToString() => string.Join(", ", Parts());

    private static bool IsSameText(Value value, Value expected) =>
        value.Text?.Equals(expected.Text, StringComparison.OrdinalIgnoreCase) == true;

    private IEnumerable<string> Parts()
    {
        if (Min is { } from && Max is { } to && !MinExclusive && !MaxExclusive)
        {
            yield return $"{(Value)from} to {(Value)to}";
        }
        else
        {
            if (Min is { } min)
            {
                yield return $"{(MinExclusive ? '>' : '≥')} {(Value)min}";
            }

            if (Max is { } max)
            {
                yield return $"{(MaxExclusive ? '<' : '≤')} {(Value)max}";
            }
        }

        if (EqualTo is { } expected)
        {
            yield return $"= {expected}{(IgnoresCase ? " in any case" : "")}";
        }

        if (OneOf is not null)
        {
            yield return $"one of {string.Join(", ", OneOf)}";
        }

        if (Matches is not null)
        {
            yield return $"matches {Matches}";
        }

        if (Not is not null)
        {
            yield return $"not ({Not})";
        }

        if (Other is not null)
        {
            yield return Other;
        }
    }
}
