using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Reads one entry of a step's <c>limits</c>.</summary>
internal static class LimitReader
{
    /// <summary>The quantity with the sequence's limit added to any that the step already has.</summary>
    public static Quantity Apply(Setting setting, Quantity quantity)
    {
        var parts = setting.Map($"the limit on '{quantity.Name}'");
        var problems = parts.File.ProblemCount;
        var limit = Read(parts, quantity.Kind);
        if (parts.File.ProblemCount == problems && Flaw(limit, quantity) is { } flaw)
        {
            setting.Refuse($"the limit on '{quantity.Name}' {flaw}");
        }

        return quantity with { Limit = quantity.Limit is { } own ? Both(own, limit) : limit };
    }

    public static Limit Read(Settings parts, ValueKind kind) => new()
    {
        Min = parts.Optional("min")?.Number(),
        Max = parts.Optional("max")?.Number(),
        WarnMin = parts.Optional("warn_min")?.Number(),
        WarnMax = parts.Optional("warn_max")?.Number(),
        EqualTo = parts.Optional("equals") is { } expected ? ValueOf(expected, kind) : default(Value?),
        OneOf = parts.Optional("one_of")?.List().Select(choice => ValueOf(choice, kind)).ToList(),
        Matches = parts.Optional("matches")?.Pattern(),
    };

    private static Value ValueOf(Setting setting, ValueKind kind) => kind switch
    {
        ValueKind.Number => setting.Number(),
        ValueKind.Boolean => setting.Boolean(),
        ValueKind.Text => setting.Text(mayBeBlank: true),
        _ => setting.Any(),
    };

    private static string? Flaw(Limit limit, Quantity quantity)
    {
        var own = quantity.Limit ?? new();
        var bounded = (limit.Min ?? limit.Max ?? limit.WarnMin ?? limit.WarnMax) is not null;
        var both = Both(own, limit);
        bool[] kinds = [bounded, limit.EqualTo is not null, limit.OneOf is not null, limit.Matches is not null];
        return kinds.Count(used => used) != 1 ? "needs one of these, and only one: min and/or max, equals, one_of, matches."
            : bounded && quantity.Kind is (ValueKind.Text or ValueKind.Boolean)
                ? "has bounds, but that is not a number. Use equals or one_of."
            : bounded && (both.Min ?? both.Max) is null ? "only warns. Give it a min or a max too."
            : limit.Matches is not null && quantity.Kind is (ValueKind.Number or ValueKind.Boolean) ? "has a pattern, but that is not text."
            : limit.Min > limit.Max || limit.WarnMin > limit.WarnMax ? "has its minimum above its maximum."
            : limit.WarnMin < limit.Min || limit.WarnMax > limit.Max ? "warns only where it already fails. Put warnings inside min and max."
            : limit.OneOf is [] ? "has an empty one_of, which nothing can meet."
            : own.Matches is not null && limit.Matches is not null ? $"would replace the step's own pattern, {own.Matches}."
            : both.Min > both.Max || both.OneOf is [] || (both.EqualTo is { } only && !(own.Admits(only) && limit.Admits(only)))
                ? $"contradicts the step's own ({own}), which a sequence can only narrow."
            : null;
    }

    private static Limit Both(Limit own, Limit added) => added with
    {
        Min = new[] { own.Min, added.Min }.Max(),
        Max = new[] { own.Max, added.Max }.Min(),
        EqualTo = own.EqualTo ?? added.EqualTo,
        OneOf = added.OneOf?.Where(own.Admits).ToList() ?? own.OneOf,
        Matches = added.Matches ?? own.Matches,
    };
}
