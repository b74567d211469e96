using MathNet.Numerics.Statistics;
using Station.Db;
using Station.Domain;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>The white points of many units that share a target, in CIE 1976 u'v'.</summary>
internal sealed class WhiteCloud(Chromaticity target, double tolerance, IReadOnlyList<(RunBrief Run, Chromaticity White)> points)
{
    public const double Height = Side + 30;

    private const double Side = 170;

    // The plot reaches this many tolerances from the target. Points beyond are held at its edge.
    private const double Reach = 2;

    public Chromaticity Target => target;

    public double Tolerance => tolerance;

    public int Points => points.Count;

    public int Outside => points.Count(point => !Within(point.White));

    public Chromaticity Median => new(points.Select(point => point.White.X).Median(), points.Select(point => point.White.Y).Median());

    public void Draw(ICanvas canvas, Box box)
    {
        var plane = new Plane(new(box.Left + 40, box.Top + 4, Side, Side), target.U, target.V, 2 * Reach * tolerance);
        var (plot, reach) = (plane.Box, Reach * tolerance);
        canvas.Disc(Ink.Accent, plot.Centre, Side / Reach / 2 + 0.3);
        canvas.Disc(Ink.Accent.Wash, plot.Centre, Side / Reach / 2 - 0.3);
        new Scale(target.V - reach, target.V + reach).DrawUp(canvas, plot);
        new Scale(target.U - reach, target.U + reach).DrawAcross(canvas, plot);
        canvas.Line(Ink.Rule, 0.6, plot.Outline);
        canvas.Clip(plot, () => canvas.Line(Ink.Muted, 0.8, WhitePointChart.Planckian.Select(plane.Place)));
        canvas.Text(WhitePointChart.Caption, plot.At(0.5, 0).Moved(0, 19), TextStyle.Small, Align.Centre);

        foreach (var (run, white, at) in points.Select(point => (point.Run, point.White, At: Place(point.White)))
            .DistinctBy(point => (Math.Round(point.At.X), Math.Round(point.At.Y), Within(point.White))))
        {
            if (Within(white))
            {
                canvas.Disc(Ink.Pass.Tint(0.8), at, 0.9);
                continue;
            }

            canvas.Fill(Ink.Fail, new Box(at.X - 1.6, at.Y - 1.6, 3.2, 3.2));
            canvas.Hotspot(new(at.X - 3, at.Y - 3, 6, 6), $"{run.Serial}: {Xy(white)}", Link.ToUnit(run.Serial));
        }

        canvas.Line(Ink.Text, 0.7, plot.Centre.Moved(-5, 0), plot.Centre.Moved(5, 0));
        canvas.Line(Ink.Text, 0.7, plot.Centre.Moved(0, -5), plot.Centre.Moved(0, 5));
        (string Name, string Value)[] lines =
        [
            (Say("Target x, y (the cross)", "目标 x, y（十字）"), Xy(target)),
            (Say("Tolerance Δu′v′ (the circle)", "公差 Δu′v′（圆）"), Number(tolerance)),
            (Say("White points", "白点数"), Count(Points)),
            (Say("Outside the tolerance (squares)", "超出公差（方块）"), $"{Count(Outside)} ({Percent(Outside, Points)})"),
            (Say("Median x, y", "中位 x, y"), Xy(Median)),
            (Say("Its distance from the target", "与目标的距离"), Number(Median.DistanceTo(target), tolerance)),
        ];
        foreach (var (index, (name, value)) in lines.Index())
        {
            canvas.Text(name, new(plot.Right + 30, plot.Top + 10 + index * 16), TextStyle.Quiet);
            canvas.Text(value, new(plot.Right + 175, plot.Top + 10 + index * 16), TextStyle.Body);
        }

        canvas.Text(
            Say("The grey curve is the Planckian locus. Far points lie at the edge.", "灰线为黑体轨迹，过远的点画在边缘。"),
            new(plot.Right + 30, plot.Top + 16 + lines.Length * 16), TextStyle.Small);

        Point Place(Chromaticity white) =>
            plane.Place(Math.Clamp(white.U, target.U - reach, target.U + reach), Math.Clamp(white.V, target.V - reach, target.V + reach));
    }

    private bool Within(Chromaticity white) => white.DistanceTo(target) <= tolerance;
}
