using System.Diagnostics;
using Station.Hosting;

namespace Station.Benchmarks;

/// <summary>
/// In real time, four sockets on one colorimeter against the same units in sockets that each have their own. Units follow each other
/// with no handling time, which is the hardest case for the meter.
/// </summary>
internal static class FourSockets
{
    private const int Sockets = 4;

    // Sockets that start in step would share triggers more than they usually can.
    private static readonly TimeSpan Stagger = TimeSpan.FromSeconds(2.9);

    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        var units = (int)Math.Ceiling(12 * scale);
        var lines = await Task.WhenAll(RunAsync(units, shared: true), RunAsync(units, shared: false));
        var figure = $"Four sockets, each unit waiting {lines[0].Locks:0.00} s for the meter";
        yield return new(figure, lines[0].UnitsAnHour, "one", lines[1].UnitsAnHour / Sockets, "units an hour") { AtLeast = 3.6 };
    }

    private static async Task<(double UnitsAnHour, double Locks)> RunAsync(int units, bool shared)
    {
        using var folder = new ScratchFolder();
        var sequence = Products.WithoutFlashing(folder.Path);
        await Products.TeachAsync(sequence, new(folder.Path));
        await File.WriteAllLinesAsync(Path.Combine(folder.Path, StationFile.UsualName), Enumerable.Range(0, Sockets)
            .Select(n => $"  S{n}: {{ colorimeter: {{ link: 'serial://COM{(shared ? 1 : n + 1)}', head: {n}, picture_area: 0.441 }} }}")
            .Prepend("station: EOL-1\nsockets:"));
        await using var line = await Line.OpenAsync(
            sequence, stationFile: null, new(new(folder.Path)) { Simulation = new(0, Clock.Real), WritesReports = false }, (_, _) => { });

        // Each socket's first unit sets the meter up, and its last keeps the meter busy for the others. Neither is counted.
        var sockets = await Task.WhenAll(line.Sockets.Select(async (socket, index) =>
        {
            await Task.Delay(index * Stagger);
            List<(long Time, double Locks)> ends = [];
            for (var unit = 0; unit < units + 2; unit++)
            {
                var run = Products.RequirePass(await line.TestAsync(socket, new(new(Products.Serial(100 * index + unit))), new()));
                ends.Add((Stopwatch.GetTimestamp(), run.Time!.Locks));
            }

            var hours = Stopwatch.GetElapsedTime(ends[0].Time, ends[^2].Time).TotalHours;
            return (Rate: units / hours, Locks: ends[1..^1].Average(end => end.Locks));
        }));
        return (sockets.Sum(socket => socket.Rate), sockets.Average(socket => socket.Locks));
    }
}
