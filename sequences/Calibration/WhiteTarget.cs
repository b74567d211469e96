using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>The LEDs have settled once their temperature moves by no more than <paramref name="Drift"/> in one interval.</summary>
/// <param name="ByTemperature">False for a unit with no thermistor, which is given one interval.</param>
/// <param name="Drift">In °C.</param>
internal sealed record Settling(TimeSpan Interval, double Drift, bool ByTemperature)
{
    public const int MostIntervals = 60;

    public TimeSpan Longest => MostIntervals * Interval;

    public static Settling Usual(bool hasThermistor) => new(TimeSpan.FromSeconds(hasThermistor ? 1 : 5), Drift: 0.2, hasThermistor);
}

/// <summary>One white point at one brightness, with how near is near enough.</summary>
/// <param name="Tolerance">In CIE 1976 u'v'.</param>
/// <param name="LumensTolerance">In per cent.</param>
internal sealed record WhiteTarget(Chromaticity Colour, double Lumens, double Tolerance, double LumensTolerance, Settling Settling)
{
    public Tristimulus Light => Colour.At(Lumens);

    public Quantity ColourError => ErrorWithin(Tolerance);

    public Quantity LumensError => new("lumens_error", "%") { Limit = new() { Min = -LumensTolerance, Max = LumensTolerance } };

    public static Quantity ErrorWithin(double tolerance) => new("white_error", "Δu′v′") { Limit = new() { Max = tolerance } };

    public static Chromaticity ReadColour(Settings with)
    {
        var colour = new Chromaticity(with.Required("x").Number(0.01, 0.8), with.Required("y").Number(0.01, 0.9));
        if (colour.X + colour.Y >= 1)
        {
            with.Refuse("'x' and 'y' add up to 1 or more, which is no colour. They are CIE 1931, as in 0.3127 and 0.3290.");
        }

        return colour;
    }

    public static WhiteTarget Read(Settings with, bool hasThermistor)
    {
        var usual = Settling.Usual(hasThermistor);
        return new(
            ReadColour(with),
            with.Required("lumens").Number(0.1, 100_000),
            with.Optional("tolerance")?.Number(0.0001, 0.05) ?? 0.002,
            with.Optional("lumens_tolerance")?.Number(0.1, 50) ?? 2,
            usual with
            {
                Interval = with.Optional("settle")?.Time(TimeSpan.Zero, TimeSpan.FromMinutes(10)) ?? usual.Interval,
                Drift = with.Optional("settle_drift")?.Number(0, 10) ?? usual.Drift,
            });
    }

    /// <summary>How far a reading is from the target, where 1 is the edge of the tolerance.</summary>
    public double Miss(Tristimulus light) =>
        Math.Max(Colour.DistanceTo(light.Chromaticity) / Tolerance, Math.Abs(Excess(light)) / LumensTolerance);

    /// <summary>Measures a reading's two errors, and says whether both passed.</summary>
    public bool Judge(StepContext step, Tristimulus light, Quantity colourError, Quantity lumensError) =>
        (step.Measure(colourError, Colour.DistanceTo(light.Chromaticity)).Verdict, step.Measure(lumensError, Excess(light)).Verdict)
        is (Verdict.Pass, Verdict.Pass);

    private double Excess(Tristimulus light) => 100 * (light.Y / Lumens - 1);
}
