using MathNet.Numerics.Distributions;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>How values are spread between their limits, with the normal curve of the same mean and overall sigma.</summary>
internal static class Histogram
{
    public const double Height = 112;

    private const int FewestBins = 12, MostBins = 90;

    public static void Draw(ICanvas canvas, Box box, ProcessStudy study)
    {
        var (values, plot) = (study.Values, new Box(box.Left + 40, box.Top + 14, box.Width - 60, box.Height - 28));
        var across = Scale.Around([values.Min(), values.Max(), study.Min ?? double.NaN, study.Max ?? double.NaN]);
        var span = across.High - across.Low;

        // Scott's width. Values that come in steps get whole steps to a bin, or the bars would make a comb.
        var width = Math.Clamp(3.5 * (study.Overall.Sigma ?? 0) / Math.Cbrt(values.Count), span / MostBins, span / FewestBins);
        var levels = values.Distinct().Order().ToList();
        var grain = levels.Zip(levels.Skip(1), (a, b) => b - a).DefaultIfEmpty(width).Min();
        width = grain < span / FewestBins ? Math.Ceiling(width / grain) * grain : width;
        var start = levels[0] - Math.Min(grain, width) / 2;
        var bins = values.GroupBy(value => Math.Floor((value - start) / width))
            .Select(bin => (Low: start + bin.Key * width, Count: bin.Count(), Outside: bin.Count(value => !study.Limit.Admits(value))))
            .ToList();

        var up = new Scale(0, Math.Max(5, bins.Max(bin => bin.Count) * 1.08));
        up.DrawUp(canvas, plot);
        canvas.Fill(Ink.Accent.Tint(0.6), bins.Select(bin => Bar(bin.Low, bin.Count)));
        canvas.Fill(Ink.Fail, bins.Where(bin => bin.Outside > 0).Select(bin => Bar(bin.Low, bin.Outside)));
        if (study.Overall is { Mean: { } mean, Sigma: > 0 and < double.PositiveInfinity and { } sigma })
        {
            var curve =
                from tenths in Enumerable.Range(-40, 81)
                let value = mean + tenths * sigma / 10
                select plot.At((value - across.Low) / span, values.Count * width * Normal.PDF(mean, sigma, value) / up.High);
            canvas.Clip(plot, () => canvas.Line(Ink.Text, 0.6, curve));
        }

        across.DrawAcross(canvas, plot);
        DrawLimit(Say("min", "下限"), study.Min);
        DrawLimit(Say("max", "上限"), study.Max);

        Box Bar(double low, int count)
        {
            var (corner, right) = (plot.At(across.Share(low), Math.Max(up.Share(count), 0.012)), plot.At(across.Share(low + width), 0).X);
            return new(corner.X + 0.2, corner.Y, Math.Max(0.5, right - corner.X - 0.4), plot.Bottom - corner.Y);
        }

        void DrawLimit(string name, double? limit)
        {
            if (limit is { } value)
            {
                var top = plot.At(across.Share(value), 1);
                canvas.Line(Ink.Fail, 0.9, top, top with { Y = plot.Bottom });
                canvas.Text($"{name} {Number(value)}", top.Moved(0, -6), new(7, Ink.Fail), Align.Centre);
            }
        }
    }
}
