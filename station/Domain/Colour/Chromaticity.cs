using System.Text.Json.Serialization;

namespace Station.Domain;

/// <summary>A colour without its brightness, as CIE 1931 x and y.</summary>
internal readonly record struct Chromaticity(double X, double Y)
{
    /// <summary>CIE 1976 u'.</summary>
    [JsonIgnore]
    public double U => 4 * X / Denominator;

    /// <summary>CIE 1976 v'.</summary>
    [JsonIgnore]
    public double V => 9 * Y / Denominator;

    private double Denominator => -2 * X + 12 * Y + 3;

    /// <summary>The colour error between two points: their distance in u'v'.</summary>
    public double DistanceTo(Chromaticity other) => double.Hypot(U - other.U, V - other.V);

    /// <summary>Light of this colour whose Y, in lux or lumens, is <paramref name="level"/>.</summary>
    public Tristimulus At(double level) => new(X / Y * level, level, (1 - X - Y) / Y * level);
}
