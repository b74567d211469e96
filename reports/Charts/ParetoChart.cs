using Station.Db;

namespace Station.Reports;

/// <summary>Causes of failure, commonest first, with their running share.</summary>
internal sealed class ParetoChart
{
    private const int MostBars = 10;
    private const double Pitch = 13;
    private const double NameWidth = 205;
    private const double NumbersWidth = 130;

    private readonly List<(string Name, long Runs)> causes;

    public ParetoChart(IEnumerable<FailureCount> failures)
    {
        causes =
        [
            .. failures.Where(failure => failure.Runs > 0).OrderByDescending(failure => failure.Runs)
                .Select(failure =>
                    (failure.Measurement is null ? failure.Step : $"{failure.Step}: {failure.Measurement}", failure.Runs)),
        ];
        if (causes.Count > MostBars)
        {
            var rest = causes[(MostBars - 1)..];
            causes = [.. causes[..(MostBars - 1)], (Wording.Count(rest.Count, "other cause"), rest.Sum(cause => cause.Runs))];
        }
    }

    public double Height => (causes.Count + 1) * Pitch;

    public void Draw(ICanvas canvas, Box box)
    {
        var (total, soFar, y) = (causes.Sum(cause => cause.Runs), 0L, box.Top + Pitch / 2);
        DrawText(TextStyle.Small, "Step and measurement", "Runs", "Share", "Cumulative");
        foreach (var (name, runs) in causes)
        {
            (soFar, y) = (soFar + runs, y + Pitch);
            var length = (box.Width - NameWidth - NumbersWidth) * runs / causes.Max(cause => cause.Runs);
            canvas.Fill(Ink.Fail.Tint(0.8), new Box(box.Left + NameWidth, y - 4, length, 8));
            DrawText(TextStyle.Body, name, Wording.Count(runs), Wording.Percent(runs, total), Wording.Percent(soFar, total));
        }

        void DrawText(TextStyle style, string name, string runs, string share, string cumulative)
        {
            canvas.Text(canvas.Shorten(name, style, NameWidth - 10), new(box.Left + 4, y), style);
            canvas.Text(runs, new(box.Right - 92, y), style, Align.Right);
            canvas.Text(share, new(box.Right - 52, y), style, Align.Right);
            canvas.Text(cumulative, new(box.Right - 4, y), style, Align.Right);
        }
    }
}
