using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>Causes of failure, commonest first, with their running share. Those that passed on retest are the pale part of a bar.</summary>
internal sealed class ParetoChart
{
    private const double Pitch = 13;
    private const double NameWidth = 190;
    private const double NumbersWidth = 172;

    private static readonly Ink Stayed = Ink.Fail.Tint(0.85), Cleared = Ink.Fail.Tint(0.28);

    private readonly List<(string Name, int Runs, int Cleared, Link? Link)> bars;

    /// <param name="causes">Commonest first.</param>
    public ParetoChart(IReadOnlyList<Cause> causes, int mostBars)
    {
        var shown = causes.Count > mostBars ? mostBars - 1 : causes.Count;
        bars = [.. causes.Take(shown).Select(cause => (cause.Name, cause.Failures, cause.PassedOnRetest, (Link?)cause.Link))];
        if (causes.Skip(shown).ToList() is [_, ..] rest)
        {
            bars.Add((
                Say(Count(rest.Count, "other cause"), $"其他 {rest.Count} 项"), rest.Sum(cause => cause.Failures),
                rest.Sum(cause => cause.PassedOnRetest), new(Topic.Failures)));
        }
    }

    public double Height => (bars.Count + 1) * Pitch;

    public void Draw(ICanvas canvas, Box box)
    {
        var (total, soFar, y) = (bars.Sum(bar => bar.Runs), 0L, box.Top + Pitch / 2);
        var each = (box.Width - NameWidth - NumbersWidth) / bars.Max(bar => bar.Runs);
        DrawText(
            TextStyle.Small, Say("Step and measurement", "步骤与测量项"), Say("Runs", "次数"), Say("Passed later", "复测合格"),
            Say("Share", "占比"), Say("Cumulative", "累计"));
        Key.Draw(canvas, new(box.Left + NameWidth, y), Stayed, Say("Stayed bad", "仍不合格"));
        Key.Draw(canvas, new(box.Left + NameWidth + 62, y), Cleared, Say("Passed on retest", "复测合格"));
        foreach (var (name, runs, cleared, link) in bars)
        {
            (soFar, y) = (soFar + runs, y + Pitch);
            canvas.Fill(Cleared, new Box(box.Left + NameWidth, y - 4, each * runs, 8));
            canvas.Fill(Stayed, new Box(box.Left + NameWidth, y - 4, each * (runs - cleared), 8));
            DrawText(TextStyle.Body, name, Count(runs), Count(cleared), Percent(runs, total), Percent(soFar, total));
            canvas.Hotspot(box with { Top = y - Pitch / 2, Height = Pitch }, $"{name} ({runs})", link);
        }

        void DrawText(TextStyle style, string name, params string[] numbers)
        {
            canvas.Text(canvas.Shorten(name, style, NameWidth - 10), new(box.Left + 4, y), style);
            foreach (var (number, fromRight) in numbers.Zip([142, 92, 50, 4]))
            {
                canvas.Text(number, new(box.Right - fromRight, y), style, Align.Right);
            }
        }
    }
}
