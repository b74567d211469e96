using Station.Domain;
using static System.FormattableString;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>A white point in CIE 1976 u'v': the whole diagram, a close-up of the target, and the numbers.</summary>
internal sealed class WhitePointChart(ICanvas canvas, WhitePointFigure figure)
{
    public const double Height = Side + 24;

    private const double Side = 132;
    private const double Gutter = 34;
    private const double DiagramSpan = 0.65;

    // The close-up reaches this many tolerances from the target. Beyond the most, the circle would be too small to see.
    private const double LeastReach = 2.5;
    private const double MostReach = 12;

    public static readonly Chromaticity[] Planckian =
        [.. Enumerable.Range(2, 99).Select(tensOfMireds => ColourTemperature.LocusAt(1e5 / tensOfMireds))];

    private readonly double error = figure.Measured.DistanceTo(figure.Target);

    public static string Caption => Say("CIE 1976: u′ across, v′ up", "CIE 1976：横轴 u′，纵轴 v′");

    private bool InTolerance => error <= figure.Tolerance;

    private Ink MeasuredInk => InTolerance ? Ink.Pass : Ink.Fail;

    public void Draw(Box box)
    {
        var diagram = new Box(box.Left + 18, box.Top + 2, Side, Side);
        var closeUp = diagram with { Left = diagram.Right + Gutter };
        DrawDiagram(new(diagram, DiagramSpan / 2, DiagramSpan / 2, DiagramSpan));
        if (HasCloseUp(figure))
        {
            DrawCloseUp(closeUp);
        }

        DrawNumbers(new(closeUp.Right + 22, box.Top + 8));
    }

    public static bool IsPlottable(Chromaticity colour) => Math.Abs(colour.U) < 1 && Math.Abs(colour.V) < 1;

    public static bool HasCloseUp(WhitePointFigure figure) => IsPlottable(figure.Target) && figure.Tolerance is > 1e-6 and < 1;

    // The nearest that sRGB comes to the colour, at full brightness.
    private static Ink Appearance(Chromaticity colour)
    {
        var (x, y, z) = colour.At(1);
        double[] linear =
        [
            3.2406 * x - 1.5372 * y - 0.4986 * z,
            -0.9689 * x + 1.8758 * y + 0.0415 * z,
            0.0557 * x - 0.2040 * y + 1.0570 * z,
        ];
        var levels = linear.Select(level => (byte)(230 * Math.Pow(Math.Max(0, level) / linear.Max(), 1 / 2.2))).ToList();
        return new(levels[0], levels[1], levels[2]);
    }

    private void DrawDiagram(Plane plane)
    {
        var spectrum = SpectralLocus.Points.Select(point => point.Colour).ToList();
        canvas.Polygon(Ink.Panel, spectrum.Select(plane.Place));
        canvas.Line(Ink.Rule, 1, plane.Place(spectrum[0]), plane.Place(spectrum[^1]));
        foreach (var (from, to) in spectrum.Zip(spectrum.Skip(1)))
        {
            canvas.Line(Appearance(from), 1.4, plane.Place(from), plane.Place(to));
        }

        canvas.Line(Ink.Muted, 0.8, Planckian.Select(plane.Place));
        foreach (var kelvin in (int[])[2000, 4000, 10_000])
        {
            var point = plane.Place(ColourTemperature.LocusAt(kelvin));
            canvas.Disc(Ink.Muted, point, 1.1);
            canvas.Text($"{kelvin} K", point.Moved(3, 5), TextStyle.Small with { Size = 5.5 });
        }

        canvas.Clip(plane.Box, () => DrawPoints(plane));
        DrawAxes(plane, [0, 0.2, 0.4, 0.6], [0, 0.2, 0.4, 0.6], value => Invariant($"{value:F1}"), Caption);
    }

    private void DrawCloseUp(Box box)
    {
        var onScale = error * 1.25 <= MostReach * figure.Tolerance;
        var reach = Math.Max(LeastReach * figure.Tolerance, onScale ? error * 1.25 : 0);
        var plane = new Plane(box, figure.Target.U, figure.Target.V, 2 * reach);
        var radius = figure.Tolerance / plane.Span * box.Width;
        canvas.Disc(Ink.Accent, box.Centre, radius + 0.3);
        canvas.Disc(Ink.Accent.Wash, box.Centre, radius - 0.3);
        canvas.Clip(box, () =>
        {
            canvas.Line(Ink.Muted, 0.8, Planckian.Select(plane.Place));
            DrawPoints(plane);
        });
        if (!onScale && double.IsFinite(error))
        {
            DrawArrow(box, Math.Atan2(figure.Measured.V - figure.Target.V, figure.Measured.U - figure.Target.U));
        }

        var (u, v, step) = (plane.U, plane.V, reach * 0.8);
        DrawAxes(plane, [u - step, u, u + step], [v - step, v, v + step], value => Invariant($"{value:F3}"),
            Say("Close-up, with the tolerance circle", "局部放大及公差圆"));
    }

    private void DrawArrow(Box box, double angle)
    {
        canvas.Line(Ink.Fail, 1, Towards(0.26, 0), Towards(0.42, 0));
        canvas.Polygon(Ink.Fail, Towards(0.48, 0), Towards(0.41, 0.07), Towards(0.41, -0.07));
        canvas.Text(
            Say("off this scale", "超出范围"),
            box.At(0.5, angle > 0 ? 0.06 : 0.94), TextStyle.Small with { Ink = Ink.Fail }, Align.Centre);

        Point Towards(double distance, double turn) =>
            box.At(0.5 + distance * Math.Cos(angle + turn), 0.5 + distance * Math.Sin(angle + turn));
    }

    private void DrawPoints(Plane plane)
    {
        if (IsPlottable(figure.Target))
        {
            DrawCross(plane.Place(figure.Target));
        }

        if (IsPlottable(figure.Measured))
        {
            canvas.Disc(MeasuredInk, plane.Place(figure.Measured), 2.4);
        }
    }

    private void DrawCross(Point at)
    {
        canvas.Line(Ink.Accent, 0.7, at.Moved(-4, 0), at.Moved(4, 0));
        canvas.Line(Ink.Accent, 0.7, at.Moved(0, -4), at.Moved(0, 4));
    }

    private void DrawAxes(Plane plane, double[] across, double[] up, Func<double, string> spell, string caption)
    {
        var box = plane.Box;
        canvas.Line(Ink.Rule, 0.6, box.Outline);
        foreach (var (u, v) in across.Zip(up))
        {
            var (x, y) = plane.Place(u, v);
            canvas.Line(Ink.Muted, 0.5, new(x, box.Bottom), new(x, box.Bottom + 2));
            canvas.Line(Ink.Muted, 0.5, new(box.Left - 2, y), new(box.Left, y));
            canvas.Text(spell(u), new(x, box.Bottom + 7), TextStyle.Small, Align.Centre);
            canvas.Text(spell(v), new(box.Left - 4, y), TextStyle.Small, Align.Right);
        }

        canvas.Text(caption, new(box.Centre.X, box.Bottom + 17), TextStyle.Small, Align.Centre);
    }

    private void DrawNumbers(Point at)
    {
        const double Pitch = 16;
        var (kelvin, duv) = ColourTemperature.Of(figure.Measured);
        var limit = new Limit { Max = figure.Tolerance };
        var shownError = limit.Admits(Math.Round(error, 4)) == InTolerance ? Math.Round(error, 4) : error;
        (string Name, string Value, TextStyle Style)[] lines =
        [
            (Say("Target x, y", "目标 x, y"), Xy(figure.Target), TextStyle.Body),
            (Say("Measured x, y", "实测 x, y"), Xy(figure.Measured), TextStyle.Body),
            (Say("Error Δu′v′", "偏差 Δu′v′"), double.IsFinite(error) ? Invariant($"{shownError:0.0000########}") : Absent,
                TextStyle.Strong with { Ink = MeasuredInk }),
            (Say("Tolerance", "公差"), limit.ToString(), TextStyle.Body),
            ("CCT", double.IsNaN(kelvin) ? Absent : Invariant($"{kelvin:F0} K"), TextStyle.Body),
            ("Duv", double.IsNaN(duv) ? Absent : Invariant($"{duv:F4}"), TextStyle.Body),
        ];
        foreach (var (index, (name, value, style)) in lines.Index())
        {
            canvas.Text(name, at.Moved(14, index * Pitch), TextStyle.Quiet);
            canvas.Text(canvas.Shorten(value, style, 85), at.Moved(82, index * Pitch), style);
        }

        DrawCross(at.Moved(4, 0));
        canvas.Disc(MeasuredInk, at.Moved(4, Pitch), 2.4);
        var key = at.Moved(0, lines.Length * Pitch);
        canvas.Line(Ink.Muted, 0.8, key, key.Moved(8, 0));
        canvas.Text(Say("Planckian locus", "黑体轨迹"), key.Moved(14, 0), TextStyle.Quiet);
    }
}
