using Station.Domain;

namespace Station.Simulation;

/// <param name="NominalLumens">What a nominal one gives when warm, at the nominal code and duty cycle.</param>
/// <param name="Exponent">Flux grows as the code to this power.</param>
/// <param name="LossPerDegree">The share of its cold flux that it loses for each °C.</param>
/// <param name="Strength">Its flux as a multiple of a nominal one's.</param>
internal sealed record Led(Chromaticity Colour, double NominalLumens, double Exponent, double LossPerDegree, double Strength = 1)
{
    public Tristimulus Light(double code, double rise) => Colour.At(
        NominalLumens * Strength * Math.Pow(code / LedDrive.NominalCode, Exponent)
        * (1 - LossPerDegree * rise) / (1 - LossPerDegree * Warmth.NominalRise));
}

/// <summary>One unit's LEDs. The population's figures are assumptions, fixed so that calibration cannot be made easy.</summary>
internal sealed record LedSet(Led Red, Led Green, Led Blue)
{
    /// <summary>The fluxes add up to 400 lm of D65.</summary>
    public static LedSet Nominal { get; } = new(
        new Led(new Chromaticity(0.690, 0.308), NominalLumens: 59.87, Exponent: 0.85, LossPerDegree: 0.005),
        new Led(new Chromaticity(0.330, 0.630), NominalLumens: 324.96, Exponent: 0.65, LossPerDegree: 0.002),
        new Led(new Chromaticity(0.150, 0.030), NominalLumens: 15.17, Exponent: 0.78, LossPerDegree: 0));

    /// <summary>Units without a lot count as one lot.</summary>
    public static LedSet Draw(string serial, string? lot, int seed)
    {
        var (ofUnit, ofLot) = (new Chance(seed, "leds", serial), new Chance(seed, "lot", lot ?? ""));
        return new(Vary(Nominal.Red, 0.002), Vary(Nominal.Green, 0.006), Vary(Nominal.Blue, 0.0015));

        Led Vary(Led led, double colourSigma) => led with
        {
            Colour = new Chromaticity(ofUnit.Normal(led.Colour.X, colourSigma), ofUnit.Normal(led.Colour.Y, colourSigma)),
            Exponent = ofUnit.Normal(led.Exponent, 0.03),
            Strength = Math.Exp(ofUnit.Normal(0, 0.08) + ofLot.Normal(0, 0.04)),
        };
    }

    /// <summary>In lumens.</summary>
    /// <param name="screen">The share of each colour that the picture lets through.</param>
    /// <param name="rise">How far the LEDs have warmed, in °C.</param>
    public Tristimulus Light(LedDrive drive, Rgb screen, double rise)
    {
        return Of(Red, 0) + Of(Green, 1) + Of(Blue, 2);

        Tristimulus Of(Led led, int colour) =>
            led.Light(drive.Codes[colour], rise) * (screen[colour] * drive.Duty[colour] / LedDrive.NominalDuty[colour]);
    }
}
