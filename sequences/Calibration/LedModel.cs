using Station.Domain;

namespace Station.Sequences;

/// <summary>
/// What is known of one unit's LEDs, or of the primaries that its gains drive. Each keeps its colour, and its flux is in proportion
/// to its duty cycle and to a power of its code. Flux is counted in multiples of its primary.
/// </summary>
/// <param name="Primaries">The first reading of red, green and blue, or a lumen of each nominal colour.</param>
/// <param name="Codes">The codes of the last reading.</param>
/// <param name="FluxPerDuty">The flux of the last reading, over its duty cycle.</param>
internal sealed record LedModel(IReadOnlyList<Tristimulus> Primaries, Rgb Codes, Rgb FluxPerDuty)
{
    // Flux grows more slowly than current. An exponent of half the true one would make the corrections swing without end.
    public const double UsualExponent = 0.75;
    private const double LeastExponent = 0.55, GreatestExponent = 1.1;

    // A change of code this large tells as much about the exponent as was known before. A small one shows mostly the meter's noise.
    private const double TellingChange = 0.15;

    public Rgb Exponents { get; init; } = Rgb.All(UsualExponent);

    public static LedModel FromPrimaries(IReadOnlyList<Tristimulus> primaries, Rgb codes, Rgb duty) =>
        new(primaries, codes, Rgb.All(1) / duty);

    /// <summary>From one reading of all three together.</summary>
    public static LedModel FromWhite(IReadOnlyList<Chromaticity> nominal, Tristimulus light, Rgb codes, Rgb duty)
    {
        var model = new LedModel([.. nominal.Select(colour => colour.At(1))], codes, Rgb.All(1));
        return model with { FluxPerDuty = model.Split(light) / duty };
    }

    /// <summary>The exponent that best explains these changes, which are logarithms, with some weight left on what was believed.</summary>
    public static double Fit(double believed, params IReadOnlyList<(double OfCode, double OfFlux)> changes) => Math.Clamp(
        (TellingChange * TellingChange * believed + changes.Sum(change => change.OfCode * change.OfFlux))
        / (TellingChange * TellingChange + changes.Sum(change => change.OfCode * change.OfCode)),
        LeastExponent,
        GreatestExponent);

    /// <summary>How much of each primary makes this light, by Cramer's rule. A share is negative outside their gamut.</summary>
    public Rgb Split(Tristimulus light)
    {
        var (red, green, blue) = (Primaries[0], Primaries[1], Primaries[2]);
        var whole = Volume(red, green, blue);
        return new(Volume(light, green, blue) / whole, Volume(red, light, blue) / whole, Volume(red, green, light) / whole);
    }

    /// <summary>The codes that should give this light with these duty cycles, whatever the ceiling.</summary>
    public Rgb CodesFor(Tristimulus light, Rgb duty)
    {
        var gain = Split(light) / duty / FluxPerDuty;
        return Codes * Rgb.Each(colour => Math.Pow(gain[colour], 1 / Exponents[colour]));
    }

    /// <summary>How many times this light each colour could give its share of, at the ceiling and with these duty cycles.</summary>
    public Rgb Reach(Tristimulus light, Rgb ceiling, Rgb duty) =>
        FluxPerDuty * duty * Rgb.Each(colour => Math.Pow(ceiling[colour] / Codes[colour], Exponents[colour])) / Split(light);

    /// <summary>The model, corrected by a reading of all three together.</summary>
    public LedModel After(Tristimulus light, Rgb codes, Rgb duty)
    {
        var next = this with { Codes = codes, FluxPerDuty = Split(light) / duty };
        var (ofCode, ofFlux) = next.ChangesSince(this);
        return next with { Exponents = Rgb.Each(colour => Fit(Exponents[colour], (ofCode[colour], ofFlux[colour]))) };
    }

    /// <summary>As natural logarithms.</summary>
    public (Rgb OfCode, Rgb OfFlux) ChangesSince(LedModel earlier) => (
        Rgb.Each(colour => Math.Log(Codes[colour] / earlier.Codes[colour])),
        Rgb.Each(colour => Math.Log(FluxPerDuty[colour] / earlier.FluxPerDuty[colour])));

    private static double Volume(Tristimulus a, Tristimulus b, Tristimulus c) =>
        a.X * (b.Y * c.Z - b.Z * c.Y) - a.Y * (b.X * c.Z - b.Z * c.X) + a.Z * (b.X * c.Y - b.Y * c.X);
}
