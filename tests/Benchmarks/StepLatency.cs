using System.Diagnostics;
using Station.Db;
using Station.Executive;
using Station.Hosting;

namespace Station.Benchmarks;

/// <summary>From a step's start to its commit, at the 99th percentile, while another process exports or imports.</summary>
internal static class StepLatency
{
    // As on a fixture, steps are not back to back.
    private static readonly TimeSpan Apart = TimeSpan.FromMilliseconds(4);

    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        using ScratchFolder folder = new(), other = new();
        var data = await History.WriteAsync(folder.Path, (int)(10_000 * scale), History.RunsInAMonth);
        var (sequence, table) = (Products.Computing(folder.Path, 50), Path.Combine(other.Path, "all.csv"));

        // The first steps of a process are slow, until their code has been optimised.
        await WhileAsync(data, sequence, Task.Delay(TimeSpan.FromSeconds(5)));
        var exporting = await WhileAsync(data, sequence, RunAsync("export", "--data", folder.Path, "--format", "csv", "--out", table));
        var idle = await WhileAsync(data, sequence, Task.Delay(TimeSpan.FromSeconds(10 * scale)));
        var importing = await WhileAsync(new(other.Path), sequence, RunAsync("import", "--data", other.Path, table));
        yield return new("A step during an export", exporting, "an idle station", idle, "ms") { AtMost = 1.5 };
        yield return new("A step during an import", importing, "an idle station", idle, "ms") { AtMost = 1.5 };
    }

    private static async Task RunAsync(params string[] arguments)
    {
        using var station = Timing.StartStation(arguments);
        var output = await station.StandardOutput.ReadToEndAsync();
        await station.WaitForExitAsync();
        if (station.ExitCode != 0)
        {
            throw new InvalidOperationException($"station {arguments[0]} exited with {station.ExitCode}. {output}");
        }
    }

    private static async Task<double> WhileAsync(DataFolder data, string sequence, Task other)
    {
        List<double> latencies = [];
        var started = 0L;
        await using var tester = await Products.OpenAsync(sequence, data, pdfs: false, news =>
        {
            if (news is StepStarted)
            {
                Thread.Sleep(Apart);
                started = Stopwatch.GetTimestamp();
            }
            else if (news is StepFinished)
            {
                latencies.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }
        });
        do
        {
            await tester.PassAsync(Guid.NewGuid().ToString("N"));
        }
        while (!other.IsCompleted);

        await other;
        return latencies.Percentile(99);
    }
}
