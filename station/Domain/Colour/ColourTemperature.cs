namespace Station.Domain;

/// <summary>Correlated colour temperature: the nearest point of the Planckian locus in CIE 1960 uv.</summary>
internal static class ColourTemperature
{
    // A mired is a million over the temperature, so the locus runs from 100,000 K to about 900 K.
    private const double MinMired = 10;
    private const double MaxMired = 1110;
    private const double MiredResolution = 1e-5;

    // The locus bends with a radius of about 0.1, so a colour farther off than that has no single nearest point.
    private const double MaxDuv = 0.1;

    // Chebyshev series over that range of mireds, fitted to Planck's law (c2 = 1.4388e-2 m K) as the CIE 1931 2° observer
    // sees it at 1 nm steps. They are within 3e-6 of it.
    private static readonly double[] SeriesU =
    [
        0.322863986, 0.154613257, 0.001093795, -0.008360250, 0.002740860, -0.000511906, -0.000059900, 0.000123046,
        -0.000077264, 0.000035124, -0.000011817, 0.000001420, 0.000002037, -0.000002286, 0.000001474, -0.000000650,
    ];

    private static readonly double[] SeriesV =
    [
        0.334983081, 0.036316476, -0.026481815, 0.008705459, -0.000396683, -0.001339893, 0.000964227, -0.000424999,
        0.000128119, -0.000012803, -0.000018529, 0.000019567, -0.000012768, 0.000006215, -0.000002047, 0.000000084,
    ];

    /// <returns>Duv is positive on the green side of the locus. Both are NaN beyond its ends or far from it.</returns>
    public static (double Kelvin, double Duv) Of(Chromaticity colour)
    {
        var (u, v) = (colour.U, colour.V * 2 / 3);
        var (low, high) = (MinMired, MaxMired);
        while (high - low > MiredResolution)
        {
            var third = (high - low) / 3;
            (low, high) = Distance(low + third) < Distance(high - third) ? (low, high - third) : (low + third, high);
        }

        var duv = Math.CopySign(Distance(low), v - Sum(SeriesV, low));
        return low > MinMired && high < MaxMired && Math.Abs(duv) <= MaxDuv ? (1e6 / low, duv) : (double.NaN, double.NaN);

        double Distance(double mired) => double.Hypot(u - Sum(SeriesU, mired), v - Sum(SeriesV, mired));
    }

    /// <summary>The colour of a black body. It is NaN outside about 900 K to 100,000 K.</summary>
    public static Chromaticity LocusAt(double kelvin)
    {
        var (u, v) = (Sum(SeriesU, 1e6 / kelvin), Sum(SeriesV, 1e6 / kelvin));
        var denominator = 2 * u - 8 * v + 4;
        return new(3 * u / denominator, 2 * v / denominator);
    }

    private static double Sum(double[] series, double mired)
    {
        var angle = Math.Acos(2 * (mired - MinMired) / (MaxMired - MinMired) - 1);
        return series.Select((coefficient, order) => coefficient * Math.Cos(order * angle)).Sum();
    }
}
