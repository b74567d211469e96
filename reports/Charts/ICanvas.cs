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
