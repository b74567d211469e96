using Station.Domain;
using static System.FormattableString;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>One bar for each lane: the settings that passed, the window among them, and the setting that was chosen.</summary>
internal static class WindowsChart
{
    private const double Pitch = 14;
    private const double BarHeight = 8;
    private const double NameWidth = 62;
    private const double NumbersWidth = 178;

    private static readonly Ink Passing = Ink.Accent.Tint(0.45);

    // With a line for the headings, one for the scale and one for the key.
    public static double Height(WindowsFigure figure) => (figure.Windows.Count + 3) * Pitch;

    public static void Draw(ICanvas canvas, Box box, WindowsFigure figure)
    {
        var settings = figure.Windows.Select(lane => Math.Max(lane.Profile.Length, lane.High + 1.0)).Append(1).Max();
        var bar = new Box(box.Left + NameWidth, box.Top + (Pitch - BarHeight) / 2, box.Width - NameWidth - NumbersWidth, BarHeight);
        DrawNumbers(
            canvas, bar, TextStyle.Small, Say("Window", "窗口"), Say("Chosen", "选定"),
            Invariant($"{Say("Width", "宽度")} (≥ {figure.MinWidth})"));
        foreach (var lane in figure.Windows)
        {
            bar = bar with { Top = bar.Top + Pitch };
            canvas.Text(canvas.Shorten(lane.Name, TextStyle.Body, NameWidth - 8), new(box.Left + 4, bar.Centre.Y), TextStyle.Body);
            var verdictStyle = new TextStyle(7.5, Ink.Of(lane.Verdict), Bold: true);
            canvas.Text(Word(lane.Verdict), new(box.Right - 4, bar.Centre.Y), verdictStyle, Align.Right);
            canvas.Fill(Ink.Panel, bar);
            if (lane.Verdict is Verdict.Pass or Verdict.Fail)
            {
                DrawLane(canvas, bar, lane, settings);
            }
        }

        var step = Math.Pow(10, Math.Max(0, Math.Ceiling(Math.Log10(settings / 12))));
        for (var setting = 0.0; setting < settings; setting += step)
        {
            canvas.Text(Invariant($"{setting}"), bar.At((setting + 0.5) / settings, 0).Moved(0, 8), TextStyle.Small, Align.Centre);
        }

        DrawKey(canvas, new(bar.Left, bar.Bottom + Pitch + 3, 12, 6));
    }

    private static void DrawLane(ICanvas canvas, Box bar, Window lane, double settings)
    {
        canvas.Fill(Passing, lane.Profile.Index().Where(cell => cell.Item == 'P').Select(cell => Stretch(cell.Index, cell.Index)));
        if (lane.High < lane.Low || (lane.Profile.Length > 0 && !lane.Profile.Contains('P')))
        {
            DrawNumbers(canvas, bar, TextStyle.Body, "none", Absent, Absent);
            return;
        }

        canvas.Line(lane.Verdict == Verdict.Fail ? Ink.Fail : Ink.Accent, 0.9, Stretch(lane.Low, lane.High).Outline);
        DrawChosen(canvas, Stretch(lane.Chosen, lane.Chosen));
        DrawNumbers(
            canvas, bar, TextStyle.Body,
            Invariant($"{lane.Low} to {lane.High}"), Invariant($"{lane.Chosen}"), Invariant($"{lane.High - lane.Low + 1}"));

        Box Stretch(double first, double last)
        {
            var (from, to) = (Math.Clamp(first / settings, 0, 1), Math.Clamp((last + 1) / settings, 0, 1));
            return bar with { Left = bar.Left + from * bar.Width, Width = (to - from) * bar.Width };
        }
    }

    private static void DrawChosen(ICanvas canvas, Box cell) =>
        canvas.Line(Ink.Text, 1.8, cell.At(0.5, -0.15), cell.At(0.5, 1.15));

    private static void DrawNumbers(ICanvas canvas, Box bar, TextStyle style, string window, string chosen, string width)
    {
        canvas.Text(window, bar.At(1, 0.5).Moved(46, 0), style, Align.Right);
        canvas.Text(chosen, bar.At(1, 0.5).Moved(80, 0), style, Align.Right);
        canvas.Text(width, bar.At(1, 0.5).Moved(128, 0), style, Align.Right);
    }

    private static void DrawKey(ICanvas canvas, Box swatch)
    {
        canvas.Fill(Passing, Entry(0, Say("passed", "通过")));
        canvas.Fill(Ink.Panel, Entry(1, Say("did not", "未通过")));
        canvas.Line(Ink.Accent, 0.9, Entry(2, Say("window", "窗口")).Outline);
        DrawChosen(canvas, Entry(3, Say("chosen", "选定")));

        Box Entry(int place, string meaning)
        {
            var box = swatch with { Left = swatch.Left + place * 54 };
            canvas.Text(meaning, box.At(1, 0.5).Moved(4, 0), TextStyle.Small);
            return box;
        }
    }
}
