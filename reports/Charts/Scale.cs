namespace Station.Reports;

/// <summary>The stretch of values that an axis shows, and how axes are drawn.</summary>
internal readonly record struct Scale(double Low, double High)
{
    private const double LabelWidth = 64;

    /// <summary>Round values, about five of them.</summary>
    public IEnumerable<double> Ticks
    {
        get
        {
            var (step, low, high) = (Step, Low, High);
            return Enumerable.Range(0, 8).Select(count => (Math.Ceiling(low / step) + count) * step).Where(tick => tick <= high).Distinct();
        }
    }

    public double Step
    {
        get
        {
            var (rough, power) = ((High - Low) / 6, Math.Pow(10, Math.Floor(Math.Log10((High - Low) / 6))));
            return power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
        }
    }

    /// <summary>Holds all the finite values, with a margin.</summary>
    public static Scale Around(IEnumerable<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (low, high) = (Math.Max(finite.Min(), -1e300), Math.Min(finite.Max(), 1e300));
        var margin = high > low ? Math.Max((high - low) * 0.06, Math.Abs(high) * 1e-14) : Math.Max(Math.Abs(high) * 0.05, 1e-3);
        return new(low - margin, high + margin);
    }

    /// <summary>Names as many of a row of equal slots as there is room for, under the plot.</summary>
    public static void DrawSlots(ICanvas canvas, Box plot, int count, Func<int, string> name)
    {
        var slot = plot.Width / count;
        var every = count <= 12 && Enumerable.Range(0, count).All(Fits) ? 1 : (int)Math.Ceiling(LabelWidth / slot);
        for (var index = (every - 1) / 2; index < count - every / 2; index += every)
        {
            var foot = plot.At((index + 0.5) / count, 0);
            canvas.Line(Ink.Muted, 0.5, foot, foot.Moved(0, 2));
            canvas.Text(canvas.Shorten(name(index), TextStyle.Small, slot * every - 2), foot.Moved(0, 8), TextStyle.Small, Align.Centre);
        }

        bool Fits(int index) => canvas.Shorten(name(index), TextStyle.Small, slot - 2) == name(index);
    }

    /// <summary>From 0 at the low end to 1 at the high end. What lies beyond is held at the edge.</summary>
    public double Share(double value) => Math.Clamp((value - Low) / (High - Low), 0, 1);

    public void DrawUp(ICanvas canvas, Box plot, string suffix = "")
    {
        foreach (var tick in Ticks)
        {
            canvas.Line(Ink.Rule, 0.4, plot.At(0, Share(tick)), plot.At(1, Share(tick)));
            canvas.Text(Spell(tick) + suffix, plot.At(0, Share(tick)).Moved(-4, 0), TextStyle.Small, Align.Right);
        }
    }

    public void DrawAcross(ICanvas canvas, Box plot)
    {
        canvas.Line(Ink.Muted, 0.5, plot.At(0, 0), plot.At(1, 0));
        foreach (var tick in Ticks)
        {
            var foot = plot.At(Share(tick), 0);
            canvas.Line(Ink.Muted, 0.5, foot, foot.Moved(0, 2));
            canvas.Text(Spell(tick), foot.Moved(0, 8), TextStyle.Small, Align.Centre);
        }
    }

    // With just the decimals that tell one tick from the next.
    private string Spell(double tick) => Wording.Number(tick, Step * 100.001);
}
