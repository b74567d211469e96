using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Station.Reports;

internal sealed class PdfCanvas(PdfPage page) : ICanvas, IDisposable
{
    private readonly XGraphics graphics = XGraphics.FromPdfPage(page);

    public void Fill(Ink ink, params IEnumerable<Box> boxes)
    {
        var path = new XGraphicsPath { FillMode = XFillMode.Winding };
        var rectangles = boxes.Select(Convert).ToList();
        if (rectangles.Count > 0)
        {
            rectangles.ForEach(path.AddRectangle);
            graphics.DrawPath(Brush(ink), path);
        }
    }

    public void Polygon(Ink ink, params IEnumerable<Point> corners) =>
        graphics.DrawPolygon(Brush(ink), [.. corners.Select(Convert)], XFillMode.Winding);

    public void Line(Ink ink, double width, params IEnumerable<Point> points) =>
        graphics.DrawLines(
            new XPen(Convert(ink), width) { LineCap = XLineCap.Round, LineJoin = XLineJoin.Round }, [.. points.Select(Convert)]);

    public void Disc(Ink ink, Point centre, double radius) =>
        graphics.DrawEllipse(Brush(ink), centre.X - radius, centre.Y - radius, 2 * radius, 2 * radius);

    public void Text(string text, Point at, TextStyle style, Align align = Align.Left)
    {
        var runs = Fonts.Runs(text, style).ToList();
        var x = at.X - runs.Sum(run => run.Width) * align switch { Align.Left => 0, Align.Centre => 0.5, _ => 1 };
        foreach (var run in runs)
        {
            graphics.DrawString(run.Text, run.Font, Brush(style.Ink), x, at.Y + style.Size * TextStyle.HalfCapitalHeight);
            x += run.Width;
        }
    }

    public string Shorten(string text, TextStyle style, double width) => Wrapping.Shorten(text, style, width);

    public void Clip(Box box, Action draw)
    {
        var state = graphics.Save();
        graphics.IntersectClip(Convert(box));
        draw();
        graphics.Restore(state);
    }

    public void Dispose() => graphics.Dispose();

    private static XSolidBrush Brush(Ink ink) => new(Convert(ink));

    private static XColor Convert(Ink ink) => XColor.FromArgb(ink.Red, ink.Green, ink.Blue);

    private static XPoint Convert(Point point) => new(point.X, point.Y);

    private static XRect Convert(Box box) => new(box.Left, box.Top, box.Width, box.Height);
}
