using System.Diagnostics;
using Station.Db;
using Station.Executive;
using Station.Hosting;

namespace Station.Benchmarks;

/// <summary>From a verdict to the socket's being free for the next scan, with PDFs on, against making that PDF.</summary>
internal static class Turnaround
{
    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        using var folder = new ScratchFolder();
        var (data, shown) = (new DataFolder(folder.Path), 0L);
        List<double> waits = [], pdfs = [];
        await using var tester = await Products.OpenAsync(
            Products.WithoutFlashing(folder.Path), data, pdfs: true, news => shown = news is RunEnded ? Stopwatch.GetTimestamp() : shown);
        for (var unit = 0; unit < 50 * scale; unit++)
        {
            var run = await tester.PassAsync(Products.Serial(unit));
            waits.Add(Stopwatch.GetElapsedTime(shown).TotalMilliseconds);

            var start = Stopwatch.GetTimestamp();
            ReportFiles.WriteUnit([run], Path.Combine(folder.Path, "again.pdf"), overwrite: true);
            pdfs.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        yield return new("Verdict to ready", waits.Percentile(50), "making the PDF", pdfs.Percentile(50), "ms") { AtMost = 0.1 };
    }
}
