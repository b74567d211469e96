using Station.Domain;

namespace Station.Sequences;

/// <summary>A family's gains, in its own numbers.</summary>
/// <param name="Start">Where a search starts, unless the highest permitted gain is lower.</param>
/// <param name="FixedGreen">What green's gain counts as where it has none. Null where it has one.</param>
internal sealed record GainScale(double Step, double Highest, double UsualMin, double UsualMax, double Start, double? FixedGreen);

/// <summary>One white point, with how near is near enough and the gains that may be used to get there.</summary>
/// <param name="Tolerance">In CIE 1976 u'v'.</param>
/// <param name="Settle">The wait between a change and its reading.</param>
internal sealed record GainTarget(Chromaticity Colour, double Tolerance, TimeSpan Settle, GainScale Scale, double Min, double Max)
{
    // Below this many steps, a gain is too coarse to tell how it acts.
    private const int FewestSteps = 20;

    public Rgb Lowest => Gains(Min);

    public Rgb Highest => Gains(Max);

    public Rgb Start => Gains(Math.Clamp(Scale.Start, Min, Max));

    public static GainTarget Read(Settings with, GainScale scale)
    {
        double? Gain(string key) => with.Optional(key)?.Number(FewestSteps * scale.Step, scale.Highest);

        var (min, max) = (Gain("min_gain") ?? scale.UsualMin, Gain("max_gain") ?? scale.UsualMax);
        if (min >= max)
        {
            with.Refuse($"'min_gain', which is {(Value)min}, must be below 'max_gain', which is {(Value)max}.");
        }

        return new(
            WhiteTarget.ReadColour(with),
            with.Optional("tolerance")?.Number(0.0001, 0.05) ?? 0.002,
            with.Optional("settle")?.Time(TimeSpan.Zero, TimeSpan.FromMinutes(10)) ?? TimeSpan.FromSeconds(1),
            scale, min, max);
    }

    /// <summary>How far a reading is from the target, where 1 is the edge of the tolerance.</summary>
    public double Miss(Tristimulus light) => Colour.DistanceTo(light.Chromaticity) / Tolerance;

    /// <summary>The nearest gains that the unit has.</summary>
    public Rgb InSteps(Rgb gains) => Rgb.Each(colour => Math.Round(Math.Round(gains[colour] / Scale.Step) * Scale.Step, 6));

    /// <summary>The nearest gains that the unit has and the sequence permits.</summary>
    public Rgb Permitted(Rgb gains) => InSteps(Rgb.Each(colour => Math.Clamp(gains[colour], Lowest[colour], Highest[colour])));

    private Rgb Gains(double gain) => InSteps(new(gain, Scale.FixedGreen ?? gain, gain));
}
