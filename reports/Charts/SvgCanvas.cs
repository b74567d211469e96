using System.Globalization;
using System.Text;
using System.Xml.Linq;
using Station.Domain;

namespace Station.Reports;

/// <summary>Draws a chart for a page. The markup is built as XML, so users' text stays text.</summary>
internal sealed class SvgCanvas : ICanvas
{
    private readonly Func<Link, string> address;
    private readonly List<XElement> hotspots = [];
    private XElement group;

    private SvgCanvas(XElement root, Func<Link, string> address) => (group, this.address) = (root, address);

    /// <summary>The drawing as an element to put inside HTML, as wide as on paper. It scales with its container.</summary>
    public static string Render(Drawing drawing, Func<Link, string> address)
    {
        var root = Element(
            "svg", ("viewBox", $"0 0 {Text(Pages.Width)} {Text(drawing.Height)}"), ("role", "group"),
            ("aria-label", Legible(drawing.Title)));
        var canvas = new SvgCanvas(root, address);
        drawing.Draw(canvas, new(0, 0, Pages.Width, drawing.Height));
        root.Add(canvas.hotspots);
        return root.ToString(SaveOptions.DisableFormatting);
    }

    public void Fill(Ink ink, params IEnumerable<Box> boxes) => Add(
        "path", ("fill", ink.Hex), ("d", string.Concat(boxes.Select(box => $"M{Text(box.Outline.SkipLast(1))}z"))));

    public void Polygon(Ink ink, params IEnumerable<Point> corners) => Add("polygon", ("fill", ink.Hex), ("points", Text(corners)));

    public void Line(Ink ink, double width, params IEnumerable<Point> points) => Add(
        "polyline", ("fill", "none"), ("stroke", ink.Hex), ("stroke-width", Text(width)), ("stroke-linecap", "round"),
        ("stroke-linejoin", "round"), ("points", Text(points)));

    public void Disc(Ink ink, Point centre, double radius) =>
        Add("circle", ("fill", ink.Hex), ("cx", Text(centre.X)), ("cy", Text(centre.Y)), ("r", Text(radius)));

    public void Text(string text, Point at, TextStyle style, Align align = Align.Left) => Add(
        "text", ("x", Text(at.X)), ("y", Text(at.Y + style.Size * TextStyle.HalfCapitalHeight)), ("fill", style.Ink.Hex),
        ("font-size", Text(style.Size)), ("font-weight", style.Bold ? "bold" : "normal"),
        ("text-anchor", align switch { Align.Left => "start", Align.Centre => "middle", _ => "end" })).Add(Legible(text));

    /// <summary>The browser chooses the font, so widths are guessed, on the wide side.</summary>
    public string Shorten(string text, TextStyle style, double width)
    {
        var room = width / style.Size - 1;
        return text.EnumerateRunes().Sum(Ems) * style.Size <= width
            ? text
            : $"{string.Concat(text.EnumerateRunes().TakeWhile(rune => (room -= Ems(rune)) >= 0))}…";

        static double Ems(Rune rune) => rune.Value >= 0x2E80 ? 1 : Rune.IsUpper(rune) ? 0.7 : 0.54;
    }

    public void Clip(Box box, Action draw)
    {
        var outer = group;
        group = Add("svg", [.. Place(box), ("viewBox", $"{Text(box.Left)} {Text(box.Top)} {Text(box.Width)} {Text(box.Height)}")]);
        draw();
        group = outer;
    }

    public void Hotspot(Box box, string label, Link? link)
    {
        var area = Element("rect", [.. Place(box), ("fill", "transparent")]);
        var spot = link is null ? new XElement("g") : Element("a", ("href", address(link)), ("aria-label", Legible(label)));
        spot.Add(new XElement("title", Legible(label)), area);
        hotspots.Add(spot);
    }

    private static (string, string)[] Place(Box box) =>
        [("x", Text(box.Left)), ("y", Text(box.Top)), ("width", Text(box.Width)), ("height", Text(box.Height))];

    private static string Legible(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => Printable.Is(rune) ? $"{rune}" : $"[U+{rune.Value:X4}]"));

    private static XElement Element(string name, params (string Name, string Value)[] attributes) =>
        new(name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static string Text(double length) => length.ToString("0.##", CultureInfo.InvariantCulture);

    private static string Text(IEnumerable<Point> points) => string.Join(' ', points.Select(point => $"{Text(point.X)},{Text(point.Y)}"));

    private XElement Add(string name, params (string Name, string Value)[] attributes)
    {
        var element = Element(name, attributes);
        group.Add(element);
        return element;
    }
}
