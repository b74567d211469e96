using System.Diagnostics;

namespace Station.Benchmarks;

internal static class Timing
{
    public static async Task<double> MillisecondsAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>The median of each contender's rounds, after one to warm up. They take turns, so a busy spell hits all alike.</summary>
    public static async Task<double[]> RaceAsync(int rounds, params Func<Task<double>>[] contenders)
    {
        var figures = contenders.Select(_ => new List<double>()).ToArray();
        for (var round = 0; round <= rounds; round++)
        {
            foreach (var (index, contender) in contenders.Index())
            {
                figures[index].Add(await contender());
            }
        }

        return [.. figures.Select(each => each.Skip(1).Percentile(50))];
    }

    public static double Percentile(this IEnumerable<double> figures, double percent) =>
        figures.Order().ToList() is var sorted ? sorted[(int)Math.Round((sorted.Count - 1) * percent / 100)] : 0;

    /// <summary>Starts the <c>station</c> program, with its input and output piped.</summary>
    public static Process StartStation(params string[] arguments) => Process.Start(
        new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "station.exe" : "station"), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!.Quietly();

    private static Process Quietly(this Process process)
    {
        process.BeginErrorReadLine();
        return process;
    }
}
