namespace Station.Reports;

/// <summary>All that a chart may draw with. Lengths are in points, and y grows downwards.</summary>
internal interface ICanvas
{
    /// <summary>Fills the boxes as one shape, so that no seam shows between neighbours.</summary>
    void Fill(Ink ink, params IEnumerable<Box> boxes);

    void Polygon(Ink ink, params IEnumerable<Point> corners);

    void Line(Ink ink, double width, params IEnumerable<Point> points);

    void Disc(Ink ink, Point centre, double radius);

    /// <summary>One line of text, whose middle is at the height of <paramref name="at"/>.</summary>
    void Text(string text, Point at, TextStyle style, Align align = Align.Left);

    /// <summary>The text, cut short with an ellipsis if it is wider than <paramref name="width"/>.</summary>
    string Shorten(string text, TextStyle style, double width);

    /// <summary>Hides whatever <paramref name="draw"/> puts outside the box.</summary>
    void Clip(Box box, Action draw);

    /// <summary>Makes the box lead somewhere and show its label under the pointer, where the medium can. Paper cannot.</summary>
    void Hotspot(Box box, string label, Link? link)
    {
    }
}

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

internal readonly record struct Point(double X, double Y)
{
    public Point Moved(double right, double down) => new(X + right, Y + down);
}

internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public Point Centre => At(0.5, 0.5);

    public Point[] Outline => [At(0, 0), At(1, 0), At(1, 1), At(0, 1), At(0, 0)];

    /// <summary>The point at these fractions of the width and height, from the bottom left as on a graph.</summary>
    public Point At(double across, double up) => new(Left + across * Width, Bottom - up * Height);
}
