using MathNet.Numerics.Statistics;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

internal enum Factor
{
    Socket,
    Lot,
}

internal enum DifferenceKind
{
    /// <summary>More of its units fail.</summary>
    Failures,

    /// <summary>More of its runs are station errors.</summary>
    Errors,

    /// <summary>A measurement moves as its units go by.</summary>
    Drift,

    /// <summary>A measurement lies higher or lower.</summary>
    Shift,
}

/// <summary>A socket or lot that chance does not explain.</summary>
/// <param name="Example">One of its runs, which tells the product, operation, station and socket or lot.</param>
/// <param name="Own">Its share of bad runs, or its median. For a drift, the median of its last third.</param>
/// <param name="Others">The same for the others. For a drift, the median of its first third.</param>
/// <param name="P">The chance of as much, in this one comparison.</param>
internal sealed record Difference(DifferenceKind Kind, Factor Factor, RunBrief Example, int Units, double Own, double Others, double P)
{
    public Series? Series { get; init; }

    /// <summary>How far the measurement moved, in sigmas within a group.</summary>
    public double? Sigmas { get; init; }

    public string Group => Differences.GroupOf(Example, Factor)!;
}

/// <summary>
/// Looks for sockets and lots that differ from the others of their product and operation. Only first runs are used, since a retest
/// is not chosen by chance. Each search shares one risk of a false alarm among all its comparisons.
/// </summary>
internal static class Differences
{
    private const double Risk = 0.01;
    private const int FewestForShift = 5, FewestForDrift = 12;

    public static string? GroupOf(RunBrief run, Factor factor) => factor == Factor.Lot ? run.Lot : $"{run.Station} {run.Socket}";

    public static IEnumerable<Difference> InVerdicts(IEnumerable<RunBrief> runs)
    {
        var searches = (
            from stage in runs.Where(run => run.IsFirst).GroupBy(run => (run.Product, run.Operation))
            from factor in Enum.GetValues<Factor>()
            from kind in (DifferenceKind[])[DifferenceKind.Failures, DifferenceKind.Errors]
            select (Factor: factor, Kind: kind, Groups: Split(stage, run => GroupOf(run, factor)))).ToList();
        var bar = Risk / searches.Sum(search => search.Groups.Count);
        return searches.SelectMany(search => OneByOne(search.Groups, bar, groups => Excesses(groups, search.Factor, search.Kind)));
    }

    public static IEnumerable<Difference> InValues(IEnumerable<Series> measurements)
    {
        var searches = (
            from series in measurements
            from factor in Enum.GetValues<Factor>()
            select (Series: series, Factor: factor, Groups: Groups(series, factor))).ToList();
        var bar = Risk / searches.Sum(search => 2 * search.Groups.Count);
        foreach (var (series, factor, groups) in searches)
        {
            // A socket sees every lot in turn, so a lot's drift would show in each socket too.
            List<Difference> drifts = factor == Factor.Lot ? [.. groups.SelectMany(Drift).Where(drift => drift.P < bar)] : [];
            var shifts = OneByOne(groups.FindAll(group => group.Count >= FewestForShift), bar, rest => Shifts(rest, factor))
                .Where(shift => !drifts.Exists(drift => drift.Group == shift.Group));
            foreach (var difference in drifts.Concat(shifts))
            {
                yield return difference with { Series = series };
            }
        }
    }

    /// <summary>The usable values of first runs, in the latest unit, by socket or lot.</summary>
    public static List<List<Sample>> Groups(Series series, Factor factor) => Split(
        series.Samples.Where(sample => sample.Run.IsFirst && sample.IsUsable && sample.Of.Unit == series.Samples[^1].Of.Unit),
        sample => GroupOf(sample.Run, factor));

    private static List<List<T>> Split<T>(IEnumerable<T> items, Func<T, string?> group) =>
        [.. items.GroupBy(group).Where(each => each.Key is not null).Select(each => each.ToList())];

    /// <summary>Sets the worst group aside before looking again, or it would make every good one differ from the rest too.</summary>
    private static IEnumerable<Difference> OneByOne<T>(List<T> groups, double bar, Func<List<T>, IEnumerable<Difference>> compare)
    {
        List<T> rest = [.. groups];
        while (rest.Count > 1 && compare(rest).Index().MinBy(each => (each.Item.P, each.Item.Units)) is var (at, worst) && worst.P < bar)
        {
            yield return worst;
            rest.RemoveAt(at);
        }
    }

    private static IEnumerable<Difference> Excesses(List<List<RunBrief>> groups, Factor factor, DifferenceKind kind)
    {
        var verdict = kind == DifferenceKind.Failures ? Verdict.Fail : Verdict.Error;
        var counts = groups.ConvertAll(group => group.Count(run => run.Verdict == verdict));
        var (allBad, all) = (counts.Sum(), groups.Sum(group => group.Count));
        return groups.Zip(counts, (group, bad) => new Difference(
            kind, factor, group[0], group.Count, (double)bad / group.Count, (double)(allBad - bad) / (all - group.Count),
            Significance.OfExcess(bad, group.Count, allBad, all)));
    }

    private static IEnumerable<Difference> Shifts(List<List<Sample>> groups, Factor factor)
    {
        var values = groups.ConvertAll(group => group.ConvertAll(sample => sample.Value));
        var (medians, chances) = (values.ConvertAll(group => group.Median()), Significance.OfShifts(values));
        var sigma = Significance.RobustSigma([.. values.Zip(medians).SelectMany(group => group.First.Select(each => each - group.Second))]);
        return groups.Select((group, at) =>
        {
            // Where nearly all values are equal, one stray can look significant. It does not move the median.
            var others = medians.Where((_, other) => other != at).Median();
            return new Difference(
                DifferenceKind.Shift, factor, group[0].Run, group.Count, medians[at], others, medians[at] == others ? 1 : chances[at])
            {
                Sigmas = sigma > 0 ? Math.Abs(medians[at] - others) / sigma : null,
            };
        });
    }

    private static IEnumerable<Difference> Drift(List<Sample> lot)
    {
        var values = lot.ConvertAll(sample => sample.Value);
        if (lot.Count >= FewestForDrift && (values[..(lot.Count / 3)].Median(), values[^(lot.Count / 3)..].Median()) is var (early, late)
            && early != late)
        {
            var noise = Significance.RobustSigma([.. values.Zip(values.Skip(1), (a, b) => (b - a) / Math.Sqrt(2))]);
            yield return new(DifferenceKind.Drift, Factor.Lot, lot[0].Run, lot.Count, late, early, Significance.OfTrend(values))
            {
                Sigmas = Math.Abs(late - early) / noise,
            };
        }
    }
}
