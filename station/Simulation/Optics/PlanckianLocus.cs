using Station.Domain;

namespace Station.Simulation;

/// <summary>The colorimeter's own idea of colour temperature, from Krystek's fit to the locus in CIE 1960 uv.</summary>
internal static class PlanckianLocus
{
    private const double Coolest = 1000;
    private const double Hottest = 15_000;
    private const double FurthestDuv = 0.05;

    /// <summary>Null for a colour too far from the locus, or beyond the ends of the fit.</summary>
    public static (double Kelvin, double Duv)? Nearest(Chromaticity colour)
    {
        var (u, v) = (colour.U, colour.V * 2 / 3);
        var (low, high) = (Coolest, Hottest);
        while (high - low > 0.1)
        {
            var middle = (low + high) / 2;
            (low, high) = Distance(middle) < Distance(middle + 0.01) ? (low, middle) : (middle, high);
        }

        var duv = Math.CopySign(Distance(low), v - V(low));
        return low > Coolest && high < Hottest && Math.Abs(duv) <= FurthestDuv ? (low, duv) : null;

        double Distance(double kelvin) => double.Hypot(u - U(kelvin), v - V(kelvin));
    }

    private static double U(double t) =>
        (0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) / (1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t);

    private static double V(double t) =>
        (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) / (1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t);
}
