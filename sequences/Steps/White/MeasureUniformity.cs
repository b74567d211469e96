using Station.Executive;

namespace Station.Sequences;

/// <summary>Reads full white at 9 or 13 points on one trigger, for nine-point lumens and uniformity.</summary>
internal sealed class MeasureUniformity : IStep
{
    public static readonly StepType[] Types =
        WhiteSource.Types("uniformity.measure", (with, source) => new MeasureUniformity(with, source), typeof(ZoneMeter));

    // Stray light of this share of the white is about the meter's own noise.
    private const double UsualDarkShare = 0.005;

    // Below this the meter cannot tell a colour, and a picture is no picture.
    private const double LeastLux = 5;

    private static readonly Quantity Dark = new("uniformity_dark_lux", "lx");
    private static readonly Quantity Lumens = new("nine_point_lumens", "lm");
    private static readonly Quantity Uniformity = new("uniformity", "%"), CornerRatio = new("corner_ratio", "%");
    private static readonly Quantity Plus = new("uniformity_plus", "%"), Minus = new("uniformity_minus", "%");

    private readonly Quantity[] points;
    private readonly WhiteSource source;
    private readonly double? maxDark;

    private MeasureUniformity(Settings with, WhiteSource source)
    {
        var count = with.Optional("points")?.OneOf(NinePoint.Zones, NinePoint.WithCorners) ?? NinePoint.Zones;
        points = [.. Enumerable.Range(1, count).Select(point => new Quantity($"point_{point}_lux", "lx"))];
        maxDark = with.Optional("max_dark_lux")?.Number(0, 1000);
        this.source = source;
    }

    public int Points => points.Length;

    public IReadOnlyList<Quantity> Measures => [Dark, .. points, Lumens, Uniformity, CornerRatio, Plus, Minus];

    public TimeSpan Timeout => TimeSpan.FromMinutes(2) + source.Longest;

    public async Task RunAsync(StepContext step)
    {
        var meter = step.Use<ZoneMeter>().With(Points);
        await meter.Heads.SetUpAsync(step.Cancellation);
        var (stray, white) =
            await source.ReadAsync(step, () => meter.ReadLuxAsync(step.Cancellation), () => meter.ReadLuxAsync(step.Cancellation));

        var picture = new NinePoint(white, meter.PictureArea);
        if (picture.MeanLux < LeastLux)
        {
            throw LightMeter.TooDark("The white picture");
        }

        var (point, dark) = stray.Index().MaxBy(each => each.Item);
        WhiteSource.RequireDark(dark, maxDark ?? UsualDarkShare * picture.MeanLux, $"Point {point + 1}");

        // Rounding takes away only the noise of floating point: the meter gives four digits.
        double[] values = [dark, .. picture.Lux, picture.Lumens, picture.Uniformity, picture.CornerRatio, picture.Plus, picture.Minus];
        foreach (var (quantity, value) in Measures.Zip(values))
        {
            step.Measure(quantity, Math.Round(value, 4));
        }
    }
}
