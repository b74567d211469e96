namespace Station.Simulation;

/// <summary>What is on the screen, as far as a colorimeter can tell. The default is black.</summary>
internal readonly record struct Scene(Rgb Flat, SplashPicture? Splash = null)
{
    public const double Gamma = 2.2;

    // A rough figure for the FPGA's line patterns, whose widths are not documented.
    private const double ThinLines = 0.1;

    private static readonly Rgb White = new(1, 1, 1);

    // Black, red, green, blue, cyan, magenta, yellow, white.
    private static readonly Rgb[] Colours =
        [default, new(1, 0, 0), new(0, 1, 0), new(0, 0, 1), new(0, 1, 1), new(1, 0, 1), new(1, 1, 0), White];

    /// <summary>The share of each colour's light that reaches the screen.</summary>
    public Rgb Mean => Splash?.Mean ?? Flat;

    /// <summary>From the parameter of 16h.</summary>
    public static Scene Curtain(byte parameter) => new(Colours[(parameter >> 1) & 7]);

    /// <summary>From the parameters of 0Bh.</summary>
    public static Scene TestPattern(byte[] p)
    {
        var (foreground, background) = (Colours[(p[1] >> 4) & 7], Colours[p[1] & 7]);
        return new((p[0] & 0x0F) switch
        {
            0 => foreground,
            1 or 2 => foreground * Ramp(p[2], p[3]),
            3 or 5 => Mix(Share(p[2], p[3])),
            4 => Mix(Share(1, p[2])),
            6 => Mix(1 - (1 - Share(p[2], p[3])) * (1 - Share(p[4], p[5]))),
            7 => Mix(0.5),
            _ => White * 0.5,
        });

        Rgb Mix(double share) => foreground * share + background * (1 - share);
    }

    /// <summary>From the parameters of 67h, whose colour is three bits: green, red, blue.</summary>
    public static Scene FpgaPattern(byte[] p)
    {
        var colour = new Rgb((p[0] >> 5) & 1, (p[0] >> 6) & 1, (p[0] >> 4) & 1);
        return new((p[0] & 0x0F) switch
        {
            0 => colour,
            2 or 3 => colour * Ramp(0, p[1]),
            4 => colour * 0.5,
            0x0A => White * 0.5,
            _ => colour * ThinLines,
        });
    }

    private static double Share(int lit, int unlit) => lit / (double)Math.Max(1, lit + unlit);

    private static double Ramp(int start, int end) =>
        Enumerable.Range(start, end - start + 1).Average(level => Math.Pow(level / 255.0, Gamma));
}
