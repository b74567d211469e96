using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Station.Reports;

/// <summary>
/// How likely chance alone is to give what was seen. Values are compared by rank, so that neither a few wild ones nor a skewed
/// distribution can make or hide a difference.
/// </summary>
internal static class Significance
{
    /// <summary>Fisher's exact test, one-sided: that a group would get this many of all the bad units, or more.</summary>
    public static double OfExcess(int bad, int units, int allBad, int allUnits) => Math.Min(1,
        Enumerable.Range(bad, Math.Min(units, allBad) - bad + 1).Sum(count => Math.Exp(
            SpecialFunctions.BinomialLn(allBad, count) + SpecialFunctions.BinomialLn(allUnits - allBad, units - count)
            - SpecialFunctions.BinomialLn(allUnits, units))));

    /// <summary>The Mann-Whitney test of each group against all the others, two-sided and corrected for ties.</summary>
    public static IReadOnlyList<double> OfShifts(IReadOnlyList<IReadOnlyList<double>> groups)
    {
        var ranks = groups.SelectMany(group => group).Ranks();
        var (all, sigma, start) = ((double)ranks.Length, Spread.Of(ranks).Sigma ?? 0, 0);
        List<double> chances = [];
        foreach (var count in groups.Select(group => group.Count))
        {
            var distance = new ArraySegment<double>(ranks, start, count).Average() - (all + 1) / 2;
            chances.Add(sigma > 0 && count < all ? BothTails(distance / sigma / Math.Sqrt((all - count) / (count * all))) : 1);
            start += count;
        }

        return chances;
    }

    /// <summary>Spearman's test that values rise or fall with their order, two-sided.</summary>
    public static double OfTrend(IReadOnlyList<double> values) => values.Min() == values.Max()
        ? 1
        : BothTails(Correlation.Spearman(values, values.Select((_, place) => (double)place)) * Math.Sqrt(values.Count - 1));

    /// <summary>A standard deviation that a few wild values do not move, unless most values are equal.</summary>
    public static double RobustSigma(IReadOnlyList<double> residues)
    {
        const double MedianDeviationsInSigma = 1.4826;
        return residues.Select(Math.Abs).Median() is > 0 and var usual ? MedianDeviationsInSigma * usual : residues.RootMeanSquare();
    }

    private static double BothTails(double sigmas) => 2 * Normal.CDF(0, 1, -Math.Abs(sigmas));
}
