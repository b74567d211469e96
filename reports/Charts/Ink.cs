using Station.Domain;

namespace Station.Reports;

/// <summary>An sRGB colour, and the palette of every report. No meaning rests on colour alone: reports get photocopied.</summary>
internal readonly record struct Ink(byte Red, byte Green, byte Blue)
{
    public static readonly Ink White = new(0xFF, 0xFF, 0xFF);
    public static readonly Ink Black = new(0x00, 0x00, 0x00);
    public static readonly Ink Text = new(0x1B, 0x24, 0x30);
    public static readonly Ink Muted = new(0x5B, 0x66, 0x75);
    public static readonly Ink Rule = new(0xD5, 0xDA, 0xE1);
    public static readonly Ink Panel = new(0xF1, 0xF4, 0xF7);
    public static readonly Ink Accent = new(0x1F, 0x45, 0x73);
    public static readonly Ink Pass = new(0x17, 0x75, 0x3C);
    public static readonly Ink Fail = new(0xB3, 0x26, 0x1E);
    public static readonly Ink Caution = new(0x9A, 0x5B, 0x00);
    public static readonly Ink Simulated = new(0x6B, 0x2F, 0xA0);

    /// <summary>Pale enough to lie behind text.</summary>
    public Ink Wash => Tint(0.09);

    /// <summary>As CSS and SVG write it.</summary>
    public string Hex => $"#{Red:x2}{Green:x2}{Blue:x2}";

    public static Ink Of(Verdict verdict) => verdict switch
    {
        Verdict.Pass => Pass,
        Verdict.Fail => Fail,
        Verdict.Error => Caution,
        _ => Muted,
    };

    /// <param name="strength">From 0 for white to 1 for this ink.</param>
    public Ink Tint(double strength)
    {
        return new(Mix(Red), Mix(Green), Mix(Blue));

        byte Mix(byte level) => (byte)(255 - (255 - level) * strength);
    }
}
