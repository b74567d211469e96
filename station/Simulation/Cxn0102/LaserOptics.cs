using Station.Domain;

namespace Station.Simulation;

/// <summary>One CXN0102's light, spread around the datasheet's typical white.</summary>
internal sealed class LaserOptics
{
    private static readonly Chromaticity[] Primaries = [new(0.64, 0.33), new(0.15, 0.75), new(0.164, 0.06)];

    // The shares of the lumens that mix those primaries to x 0.2831, y 0.2971.
    private static readonly Rgb WhiteShares = new(0.2859, 0.6132, 0.1009);

    private readonly Rgb lumens;
    private readonly double[] shares;

    public LaserOptics(Chance chance)
    {
        lumens = WhiteShares * Rgb.Each(_ => chance.Normal(1, 0.012)) * chance.Normal(32, 0.8);
        shares = [1, .. Enumerable.Range(1, Vignetting.Heads - 1).Select(_ => chance.Normal(0.96, 0.015))];
    }

    /// <summary>The lumens that the picture would have if it were as bright everywhere as it is at this head.</summary>
    /// <param name="levels">From 0 to 1.</param>
    public Tristimulus Light(Rgb levels, int head, IReadOnlyCollection<Fault> faults)
    {
        var share = shares[head] * (faults.Contains(LaserFaults.Dim) ? 0.7 : 1)
            * (faults.Contains(Fault.DarkCorner) && head is (1 or 9) ? 0.5 : 1);
        var light = lumens * levels * new Rgb(1, faults.Contains(LaserFaults.DeadGreenLaser) ? 0.5 : 1, 1) * share;
        return Primaries[0].At(light.Red) + Primaries[1].At(light.Green) + Primaries[2].At(light.Blue);
    }
}
