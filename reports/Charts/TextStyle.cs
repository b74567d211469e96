namespace Station.Reports;

internal enum Align
{
    Left,
    Centre,
    Right,
}

internal readonly record struct TextStyle(double Size, Ink Ink, bool Bold = false)
{
    /// <summary>From the middle of a capital letter down to its baseline, as a share of the font's size.</summary>
    public const double HalfCapitalHeight = 0.35;

    public static readonly TextStyle Body = new(8.5, Ink.Text);
    public static readonly TextStyle Strong = Body with { Bold = true };
    public static readonly TextStyle Quiet = Body with { Ink = Ink.Muted };
    public static readonly TextStyle Small = new(7, Ink.Muted);

    public double LineHeight => Size * 1.25;
}
