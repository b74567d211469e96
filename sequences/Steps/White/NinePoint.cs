namespace Station.Sequences;

/// <summary>The nine-point method's arithmetic. Ratios are in per cent.</summary>
/// <param name="Lux">The centres of the nine zones row by row, then perhaps four points in the corners.</param>
/// <param name="Area">The picture's, in m².</param>
internal sealed record NinePoint(IReadOnlyList<double> Lux, double Area)
{
    public const int Zones = 9, WithCorners = 13;

    public double MeanLux => Lux.Take(Zones).Average();

    public double Lumens => MeanLux * Area;

    /// <summary>The dimmest zone against the mean.</summary>
    public double Uniformity => 100 * Lux.Take(Zones).Min() / MeanLux;

    /// <summary>The mean of the four corner zones against the centre one.</summary>
    public double CornerRatio => 100 * (Lux[0] + Lux[2] + Lux[6] + Lux[8]) / 4 / Lux[4];

    /// <summary>How far the brightest of all the points lies above the mean of the zones.</summary>
    public double Plus => 100 * (Lux.Max() / MeanLux - 1);

    /// <summary>The same for the dimmest, so it is negative.</summary>
    public double Minus => 100 * (Lux.Min() / MeanLux - 1);
}
