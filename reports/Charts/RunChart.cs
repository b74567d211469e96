using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>Points in order against their control limits: the drawing of every p, individuals, mean and range chart.</summary>
/// <param name="Points">NaN leaves a place empty.</param>
/// <param name="Limits">Those of each point.</param>
/// <param name="Name">What the axis calls a point.</param>
internal sealed record RunChart(IReadOnlyList<double> Points, Func<int, ControlLimits> Limits, Func<int, string> Name)
{
    public const double Height = 110;

    private const int MostDots = 150;
    private const int Columns = 450;

    /// <summary>Points that are within their limits but complete a pattern.</summary>
    public IReadOnlySet<int> Suspect { get; init; } = new HashSet<int>();

    /// <summary>What to say of a point, and where it leads.</summary>
    public required Func<int, (string Label, Link? Link)> Describe { get; init; }

    /// <summary>What follows each number, such as a percent sign.</summary>
    public string Suffix { get; init; } = "";

    /// <summary>Leaves room for the axes, and for labels on the right. Charts that share it line up one above the other.</summary>
    public static Box PlotIn(Box box) => new(box.Left + 40, box.Top + 5, box.Width - 102, box.Height - 19);

    public void Draw(ICanvas canvas, Box box)
    {
        var plot = PlotIn(box);
        var (count, last) = (Points.Count, Limits(Points.Count - 1));
        var limits = Enumerable.Range(0, count).Select(Limits).ToList();
        var scale = Scale.Around(Points.Concat(limits.SelectMany(each => new[] { each.Lower, each.Upper })));
        scale = last.Lower == 0 && Points.All(point => !(point < 0)) ? scale with { Low = 0 } : scale;
        scale.DrawUp(canvas, plot, Suffix);
        Scale.DrawSlots(canvas, plot, count, Name);

        DrawLevel(Ink.Caution, each => each.Upper);
        DrawLevel(Ink.Caution, each => each.Lower);
        DrawLevel(Ink.Muted, each => each.Centre);
        var middle = plot.At(1, scale.Share(last.Centre)).Y;
        DrawLabel(Say("UCL", "上控"), last.Upper, Math.Min(plot.At(1, scale.Share(last.Upper)).Y, middle - 8), Ink.Caution);
        DrawLabel(Say("Centre", "中心"), last.Centre, middle, Ink.Muted);
        DrawLabel(Say("LCL", "下控"), last.Lower, Math.Max(plot.At(1, scale.Share(last.Lower)).Y, middle + 8), Ink.Caution);

        // More points than the chart is wide are drawn by the lowest and highest of each column, which hides no excursion.
        var shown = Enumerable.Range(0, count).Where(index => double.IsFinite(Points[index]))
            .GroupBy(index => (long)index * Columns / count)
            .SelectMany(column => new[] { column.MinBy(index => Points[index]), column.MaxBy(index => Points[index]) }.Distinct().Order())
            .ToList();
        if (shown.Count > 1)
        {
            canvas.Line(Ink.Accent.Tint(0.75), count > MostDots ? 0.4 : 0.7, shown.Select(At));
        }

        foreach (var index in shown)
        {
            DrawPoint(canvas, At(index), index, limits[index].Exclude(Points[index]));
        }

        Point At(int index) => plot.At((index + 0.5) / count, scale.Share(Points[index]));

        void DrawLabel(string name, double value, double y, Ink ink) =>
            canvas.Text($"{name} {Number(value, (last.Upper - last.Lower) / 2)}{Suffix}", new(plot.Right + 3, y), new(6.5, ink));

        void DrawLevel(Ink ink, Func<ControlLimits, double> level)
        {
            var corners =
                from index in Enumerable.Range(0, count)
                from side in (int[])[0, 1]
                where limits.ElementAtOrDefault(index + 2 * side - 1) != limits[index] || index + side == 0 || index + side == count
                select plot.At((double)(index + side) / count, scale.Share(level(limits[index])));
            canvas.Line(ink, 0.6, corners);
        }
    }

    /// <summary>A square beyond the limits, a triangle in a pattern, and otherwise a dot.</summary>
    private void DrawPoint(ICanvas canvas, Point at, int index, bool beyond)
    {
        var few = Points.Count <= MostDots;
        var size = few ? 2.1 : 1.3;
        if (beyond)
        {
            canvas.Fill(Ink.Fail, new Box(at.X - size, at.Y - size, 2 * size, 2 * size));
        }
        else if (Suspect.Contains(index))
        {
            canvas.Polygon(Ink.Caution, at.Moved(-size, size), at.Moved(size, size), at.Moved(0, -size));
        }
        else if (few)
        {
            canvas.Disc(Ink.Accent, at, 1.3);
        }

        if (beyond || few)
        {
            var (label, link) = Describe(index);
            canvas.Hotspot(new(at.X - 3, at.Y - 3, 6, 6), label, link);
        }
    }
}
