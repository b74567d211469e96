using MathNet.Numerics;

namespace Station.Reports;

/// <summary>How the range and the deviation of n normal values relate to their sigma.</summary>
internal static class RangeConstants
{
    public const int Largest = 25;

    // From n = 2.
    private static readonly double[] Means =
    [
        1.128379, 1.692569, 2.058751, 2.325929, 2.534413, 2.704357, 2.847201, 2.970026,
        3.077505, 3.172873, 3.258455, 3.335980, 3.406763, 3.471827, 3.531983, 3.587884,
        3.640064, 3.688963, 3.734950, 3.778336, 3.819385, 3.858323, 3.895348, 3.930629,
    ];

    private static readonly double[] Deviations =
    [
        0.8525033, 0.8883697, 0.8798108, 0.8640855, 0.8480442, 0.8332108, 0.8198378, 0.8078413,
        0.7970584, 0.7873230, 0.7784873, 0.7704257, 0.7630330, 0.7562217, 0.7499188, 0.7440627,
        0.7386021, 0.7334929, 0.7286980, 0.7241851, 0.7199267, 0.7158987, 0.7120802, 0.7084528,
    ];

    /// <summary>The mean range, in sigmas.</summary>
    public static double ExactD2(int n) => Means[n - 2];

    /// <summary>To three decimals, as the standard tables have it, so that answers agree with Minitab's and the textbooks'.</summary>
    public static double D2(int n) => Math.Round(ExactD2(n), 3);

    /// <summary>The range's standard deviation, in sigmas.</summary>
    public static double D3(int n) => Deviations[n - 2];

    /// <summary>The mean sample deviation, in sigmas.</summary>
    public static double C4(int n) => Math.Sqrt(2.0 / (n - 1)) * SpecialFunctions.Gamma(n / 2.0) / SpecialFunctions.Gamma((n - 1) / 2.0);
}
