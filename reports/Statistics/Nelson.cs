namespace Station.Reports;

/// <param name="Point">The point that completes the pattern, counted from 1.</param>
internal readonly record struct Signal(int Rule, int Point);

/// <summary>Lloyd Nelson's eight patterns that a stable process seldom shows.</summary>
internal static class Nelson
{
    private delegate bool Rule(ReadOnlySpan<double> sigmas);

    // Each is shown the points so far, in sigmas from the centre, and says whether the last completes its pattern.
    private static readonly Rule[] Rules =
    [
        z => Math.Abs(z[^1]) > 3,
        z => OnOneSide(z, count: 9, among: 9, beyond: 0),
        z => z.Length >= 6 && Turns(z[^6..]) == 0,
        z => z.Length >= 14 && Turns(z[^14..]) == 12,
        z => OnOneSide(z, count: 2, among: 3, beyond: 2),
        z => OnOneSide(z, count: 4, among: 5, beyond: 1),
        z => z.Length >= 15 && Count(z[^15..], point => Math.Abs(point) < 1) == 15,
        z => z.Length >= 8 && Count(z[^8..], point => Math.Abs(point) > 1) == 8 && Count(z[^8..], point => point > 0) is > 0 and < 8,
    ];

    /// <summary>Every point at which a rule fires, in order. With no sigma, only a point off the centre line does.</summary>
    public static IReadOnlyList<Signal> Signals(IReadOnlyList<double> points, double centre, double sigma)
    {
        if (sigma == 0)
        {
            return [.. points.Index().Where(point => point.Item != centre).Select(point => new Signal(1, point.Index + 1))];
        }

        double[] sigmas = [.. points.Select(point => (point - centre) / sigma)];
        return
        [
            .. from point in Enumerable.Range(1, sigmas.Length)
               from rule in Enumerable.Range(1, Rules.Length)
               where Rules[rule - 1](sigmas.AsSpan(0, point))
               select new Signal(rule, point),
        ];
    }

    private static bool OnOneSide(ReadOnlySpan<double> z, int count, int among, double beyond)
    {
        var side = z[^1] < 0 ? -1 : 1;
        return z[^1] * side > beyond && Count(z[^Math.Min(among, z.Length)..], point => point * side > beyond) >= count;
    }

    /// <summary>How often the points change direction, or null if two neighbours are equal.</summary>
    private static int? Turns(ReadOnlySpan<double> z)
    {
        var turns = 0;
        for (var i = 1; i < z.Length; i++)
        {
            if (z[i] == z[i - 1])
            {
                return null;
            }

            turns += i > 1 && z[i] > z[i - 1] != z[i - 1] > z[i - 2] ? 1 : 0;
        }

        return turns;
    }

    private static int Count(ReadOnlySpan<double> z, Func<double, bool> condition)
    {
        var count = 0;
        foreach (var point in z)
        {
            count += condition(point) ? 1 : 0;
        }

        return count;
    }
}
