namespace Station.Domain;

/// <summary>Light as CIE 1931 X, Y and Z. Y is its level, in lux or lumens. Mixing lights adds these.</summary>
internal readonly record struct Tristimulus(double X, double Y, double Z)
{
    public Chromaticity Chromaticity => new(X / (X + Y + Z), Y / (X + Y + Z));

    public static Tristimulus operator +(Tristimulus a, Tristimulus b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Tristimulus operator -(Tristimulus a, Tristimulus b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Tristimulus operator *(Tristimulus light, double scale) => new(light.X * scale, light.Y * scale, light.Z * scale);
}
