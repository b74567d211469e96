using Station.Domain;

namespace Station.Reports;

/// <summary>Builds other testers' limits. What Station cannot express is kept in words, and never dropped.</summary>
internal static class OddLimits
{
    public static Limit? Matching(string pattern)
    {
        try
        {
            return new() { Matches = new(pattern) };
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>One limit that holds where all of them do, or null if there is none.</summary>
    public static Limit? All(IEnumerable<Limit> limits)
    {
        Limit? all = null;
        List<string> others = [];
        foreach (var limit in limits)
        {
            if (all is not null && (limit.Other is not null || Overlap(all, limit)))
            {
                others.Add(limit.ToString());
            }
            else
            {
                all = all is null ? limit : Join(all, limit);
            }
        }

        return others is [] ? all : all! with { Other = string.Join(", ", others.Prepend(all.Other).OfType<string>()) };
    }

    private static bool Overlap(Limit a, Limit b) =>
        PartsOf(a).Zip(PartsOf(b)).Any(pair => pair is (not null, not null));

    private static object?[] PartsOf(Limit limit) => [limit.Min, limit.Max, limit.EqualTo, limit.Matches, limit.Not];

    private static Limit Join(Limit a, Limit b) => a with
    {
        Min = a.Min ?? b.Min,
        Max = a.Max ?? b.Max,
        MinExclusive = a.MinExclusive || b.MinExclusive,
        MaxExclusive = a.MaxExclusive || b.MaxExclusive,
        WarnMin = a.WarnMin ?? b.WarnMin,
        WarnMax = a.WarnMax ?? b.WarnMax,
        EqualTo = a.EqualTo ?? b.EqualTo,
        IgnoresCase = a.IgnoresCase || b.IgnoresCase,
        Matches = a.Matches ?? b.Matches,
        Not = a.Not ?? b.Not,
    };
}
