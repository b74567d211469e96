using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>Each group's yield as one bar, darkest for the units that passed soonest. The gap above it is what never passed.</summary>
internal static class YieldChart
{
    public const double Height = 112;

    private const double WidestBar = 44;
    private const int MostHotspots = 400;

    public static void Draw(ICanvas canvas, Box box, IReadOnlyList<YieldRow> rows)
    {
        var (plot, scale) = (RunChart.PlotIn(box), new Scale(0, 100));
        scale.DrawUp(canvas, plot, " %");
        Scale.DrawSlots(canvas, plot, rows.Count, index => rows[index].Group);

        // A unit that passed and later failed is not in the final yield, so no bar may stand higher than that.
        (Ink Ink, string Name, Func<YieldRow, long> Passed)[] layers =
        [
            (Ink.Accent, Say("First pass", "一次合格"), row => Math.Min(row.FirstPass, row.LastPassed)),
            (Ink.Accent.Tint(0.5), Say("Second pass", "二次合格"), row => Math.Min(row.PassedBySecond, row.LastPassed)),
            (Ink.Accent.Tint(0.22), Say("Final", "最终合格"), row => row.LastPassed),
        ];
        var slot = plot.Width / rows.Count;
        var width = Math.Min(slot < 3 ? slot : slot * 0.76, WidestBar);
        foreach (var (ink, _, passed) in layers.Reverse())
        {
            canvas.Fill(ink, rows.Select((row, index) =>
            {
                var top = plot.At((index + 0.5) / rows.Count, (double)passed(row) / row.Units);
                return new Box(top.X - width / 2, top.Y, width, plot.Bottom - top.Y);
            }));
        }

        foreach (var (index, (ink, name, _)) in layers.Reverse().Index())
        {
            Key.Draw(canvas, new(plot.Right + 5, plot.Top + 4 + 11 * index), ink, name);
        }

        foreach (var (index, row) in rows.Index().Where(_ => rows.Count <= MostHotspots))
        {
            var (first, final) = (Percent(row.FirstPass, row.Units), Percent(row.LastPassed, row.Units));
            canvas.Hotspot(
                plot with { Left = plot.Left + index * slot, Width = slot },
                Say($"{row.Group}: {Count(row.Units, "unit")}, first pass {first}, final {final}",
                    $"{row.Group}：{row.Units} 台，一次合格 {first}，最终合格 {final}"),
                row.Link);
        }
    }
}
