namespace Station.Simulation;

/// <summary>One number for each primary: codes, duty cycles, or levels on the screen.</summary>
internal readonly record struct Rgb(double Red, double Green, double Blue)
{
    public double Sum => Red + Green + Blue;

    /// <summary>By number, from red = 0.</summary>
    public double this[int colour] => colour switch { 0 => Red, 1 => Green, _ => Blue };

    public static Rgb Each(Func<int, double> ofColour) => new(ofColour(0), ofColour(1), ofColour(2));

    public static Rgb operator +(Rgb a, Rgb b) => new(a.Red + b.Red, a.Green + b.Green, a.Blue + b.Blue);

    public static Rgb operator *(Rgb a, Rgb b) => new(a.Red * b.Red, a.Green * b.Green, a.Blue * b.Blue);

    public static Rgb operator *(Rgb a, double scale) => new(a.Red * scale, a.Green * scale, a.Blue * scale);
}
