using MathNet.Numerics.Statistics;

namespace Station.Reports;

/// <summary>Groups side by side: a line from the 5th to the 95th percentile, a box for the middle half, and a bar at the median.</summary>
internal static class BoxPlot
{
    public const double Height = 96;

    private static readonly double[] Marks = [0.05, 0.25, 0.5, 0.75, 0.95];

    public static void Draw(
        ICanvas canvas, Box box, IReadOnlyList<(string Name, IReadOnlyList<double> Values, bool Differs, Link Link)> groups)
    {
        var plot = new Box(box.Left + 40, box.Top + 10, box.Width - 44, box.Height - 24);
        var marks = groups.Select(group => Marks.Select(group.Values.QuantileFunc()).ToArray()).ToList();
        var (scale, slot) = (Scale.Around(marks.SelectMany(each => each)), plot.Width / groups.Count);
        scale.DrawUp(canvas, plot);
        Scale.DrawSlots(canvas, plot, groups.Count, index => groups[index].Name);
        foreach (var (index, (name, _, differs, link)) in groups.Index())
        {
            var (ink, half) = (differs ? Ink.Fail : Ink.Accent, Math.Min(14, slot * 0.3));
            var at = Array.ConvertAll(marks[index], mark => plot.At((index + 0.5) / groups.Count, scale.Share(mark)));
            canvas.Line(ink, 0.7, at[0], at[4]);
            canvas.Fill(ink.Tint(0.35), new Box(at[3].X - half, at[3].Y, 2 * half, at[1].Y - at[3].Y));
            canvas.Line(ink, 1.3, at[2].Moved(-half, 0), at[2].Moved(half, 0));
            if (differs)
            {
                canvas.Text(Wording.Say("differs", "异常"), at[4].Moved(0, -6), new(7, ink, Bold: true), Align.Centre);
            }

            canvas.Hotspot(plot with { Left = plot.Left + index * slot, Width = slot }, name, link);
        }
    }
}
