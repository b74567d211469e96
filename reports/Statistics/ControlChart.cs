namespace Station.Reports;

/// <summary>A control chart's centre line, and its limits at three sigma.</summary>
internal readonly record struct ControlLimits(double Centre, double Lower, double Upper)
{
    public bool Exclude(double point) => point < Lower || point > Upper;

    public static ControlLimits Around(double centre, double sigma) => new(centre, centre - 3 * sigma, centre + 3 * sigma);

    public ControlLimits Times(double factor) => new(Centre * factor, Lower * factor, Upper * factor);

    /// <summary>For what cannot be negative.</summary>
    public ControlLimits FromZero() => this with { Lower = Math.Max(0, Lower) };
}

/// <summary>Individuals and moving ranges, or the means and ranges of subgroups.</summary>
/// <param name="Ranges">One for each point. The first moving range is NaN.</param>
/// <param name="Sigma">Within subgroups, or between neighbours: the mean range over d2.</param>
internal sealed record ControlChart(
    int Subgroup, IReadOnlyList<double> Points, IReadOnlyList<double> Ranges, double Sigma, ControlLimits Limits, ControlLimits RangeLimits)
{
    private const double MovingRangeD4 = 3.267;

    /// <summary>The same subgroups as an S chart would see them. Null for individuals.</summary>
    public (ControlLimits Limits, double Sigma)? Deviations { get; private init; }

    public IReadOnlyList<Signal> Signals => field ??= Nelson.Signals(Points, Limits.Centre, Sigma / Math.Sqrt(Subgroup));

    /// <param name="subgroup">How many values in a row make a point. Any that are left over make none.</param>
    /// <param name="baseline">How many points, from the first, set the limits. By default all do.</param>
    /// <returns>Null with too few values to show any variation.</returns>
    public static ControlChart? Of(IReadOnlyList<double> values, int subgroup = 1, int? baseline = null) =>
        values.Count < Math.Max(2, subgroup) ? null
        : subgroup == 1 ? OfIndividuals(values, baseline ?? int.MaxValue)
        : OfSubgroups([.. values.Chunk(subgroup).Where(chunk => chunk.Length == subgroup)], baseline ?? int.MaxValue);

    private static ControlChart OfIndividuals(IReadOnlyList<double> values, int baseline)
    {
        double[] ranges = [double.NaN, .. values.Zip(values.Skip(1), (a, b) => Math.Abs(b - a))];
        var meanRange = ranges.Take(baseline).Skip(1).Average();
        var sigma = meanRange / RangeConstants.D2(2);
        var limits = ControlLimits.Around(MeanOf(values.Take(baseline)), sigma);
        return new(1, values, ranges, sigma, limits, new(meanRange, 0, MovingRangeD4 * meanRange));
    }

    private static ControlChart OfSubgroups(List<double[]> subgroups, int baseline)
    {
        var n = subgroups[0].Length;
        double[] means = [.. subgroups.Select(MeanOf)], ranges = [.. subgroups.Select(group => group.Max() - group.Min())];
        var meanRange = ranges.Take(baseline).Average();
        var sigma = meanRange / RangeConstants.D2(n);
        var (meanDeviation, c4) = (subgroups.Take(baseline).Average(group => Spread.Of(group).Sigma!.Value), RangeConstants.C4(n));
        return new(
            n, means, ranges, sigma, ControlLimits.Around(MeanOf(means.Take(baseline)), sigma / Math.Sqrt(n)),
            ControlLimits.Around(meanRange, RangeConstants.D3(n) * sigma).FromZero())
        {
            Deviations = (ControlLimits.Around(meanDeviation, meanDeviation / c4 * Math.Sqrt(1 - c4 * c4)).FromZero(), meanDeviation / c4),
        };
    }

    private static double MeanOf(IEnumerable<double> values) => Spread.Of([.. values]).Mean!.Value;
}
