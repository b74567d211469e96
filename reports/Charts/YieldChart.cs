namespace Station.Reports;

/// <summary>First-pass and final yield, as a pair of bars for each group, or as two lines where bars would be too thin.</summary>
internal static class YieldChart
{
    public const double Height = 122;

    private const double LabelWidth = 62;
    private const double WidestBar = 26;
    private const int MostPairsOfBars = 60;

    private static readonly Ink Final = Ink.Accent.Tint(0.35);

    public static void Draw(ICanvas canvas, Box box, IReadOnlyList<YieldRow> rows)
    {
        var plot = new Box(box.Left + 28, box.Top + 16, box.Width - 28, box.Height - 30);
        for (var percent = 0; percent <= 100; percent += 25)
        {
            canvas.Line(Ink.Rule, 0.5, plot.At(0, percent / 100.0), plot.At(1, percent / 100.0));
            canvas.Text($"{percent} %", plot.At(0, percent / 100.0).Moved(-4, 0), TextStyle.Small, Align.Right);
        }

        var slot = plot.Width / rows.Count;
        var width = Math.Min(slot * 0.38, WidestBar);
        DrawSeries(Final, 0, row => row.LastPassed);
        DrawSeries(Ink.Accent, -width, row => row.FirstPass);

        var labelEvery = (int)Math.Ceiling(LabelWidth / slot);
        for (var index = (labelEvery - 1) / 2; index < rows.Count - labelEvery / 2; index += labelEvery)
        {
            var label = canvas.Shorten(rows[index].Group, TextStyle.Small, slot * labelEvery - 4);
            canvas.Line(Ink.Muted, 0.5, Foot(index), Foot(index).Moved(0, 2));
            canvas.Text(label, Foot(index).Moved(0, 8), TextStyle.Small, Align.Centre);
        }

        DrawKey(canvas, new(box.Right - 92, box.Top + 5), Ink.Accent, "First pass");
        DrawKey(canvas, new(box.Right - 32, box.Top + 5), Final, "Final");

        Point Foot(int index) => plot.At((index + 0.5) / rows.Count, 0);

        void DrawSeries(Ink ink, double offset, Func<YieldRow, long> passed)
        {
            var tops = rows.Select((row, index) => Foot(index).Moved(0, -plot.Height * passed(row) / row.Units));
            if (rows.Count > MostPairsOfBars)
            {
                canvas.Line(ink, 1, tops);
            }
            else
            {
                canvas.Fill(ink, tops.Select(top => new Box(top.X + offset, top.Y, width, plot.Bottom - top.Y)));
            }
        }
    }

    private static void DrawKey(ICanvas canvas, Point at, Ink ink, string meaning)
    {
        canvas.Fill(ink, new Box(at.X, at.Y - 3, 10, 6));
        canvas.Text(meaning, at.Moved(14, 0), TextStyle.Small);
    }
}
