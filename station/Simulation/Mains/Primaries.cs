using Station.Domain;

namespace Station.Simulation;

/// <summary>The light of a display's three colours at full drive.</summary>
internal sealed record Primaries(Tristimulus Red, Tristimulus Green, Tristimulus Blue)
{
    /// <summary>One unit's, about these nominal ones. The spread is an assumption, wide enough that white needs adjusting.</summary>
    public Primaries Vary(UnitOrigin origin)
    {
        var (ofUnit, ofLot) = (origin.OfUnit("primaries"), origin.OfLot("primaries"));
        return new(Varied(Red, 0.003), Varied(Green, 0.005), Varied(Blue, 0.0015));

        Tristimulus Varied(Tristimulus light, double sigma) =>
            new Chromaticity(ofUnit.Normal(light.Chromaticity.X, sigma), ofUnit.Normal(light.Chromaticity.Y, sigma))
                .At(light.Y * Math.Exp(ofUnit.Normal(0, 0.05) + ofLot.Normal(0, 0.025)));
    }

    public Tristimulus Mix(Rgb shares) => Red * shares.Red + Green * shares.Green + Blue * shares.Blue;
}
