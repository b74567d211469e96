using System.Diagnostics;
using Station.Db;
using Station.Hosting;
using Station.Tests.Support;

namespace Station.Benchmarks;

/// <summary>A backlog of 100,000 runs, delivered to an empty PostgreSQL on this machine whose commits wait for the disk.</summary>
internal static class Drain
{
    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        if (Postgres.WhyMissing is { } why)
        {
            await Console.Error.WriteLineAsync($"The drain is not measured. {why}");
            yield break;
        }

        using var folder = new ScratchFolder();
        using var postgres = await Postgres.StartAsync(durable: true);
        var runs = (int)(100_000 * scale);
        var (data, database) = (await History.WriteAsync(folder.Path, runs, History.RunsInAMonth), await postgres.CreateAsync());
        var forwarder = new Forwarder(data, database.As(), "EOL-1", TimeProvider.System);

        List<(double Seconds, long Runs, double Megabytes)> samples = [];
        var clock = Stopwatch.StartNew();
        var draining = Task.Run(() => forwarder.DeliverAsync(retry: false, CancellationToken.None));
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(200));
        while (!draining.IsCompleted && await timer.WaitForNextTickAsync())
        {
            var waiting = (await forwarder.CountAsync()).Waiting;
            samples.Add((clock.Elapsed.TotalSeconds, runs - waiting, Environment.WorkingSet / 1e6));
        }

        if (await draining != runs || (await database.QueryAsync<long>("SELECT count(*) FROM runs"))[0] != runs)
        {
            throw new InvalidOperationException("Not every run arrived once.");
        }

        // The first tenth is left out, in which the code is compiled and the heap finds its size.
        var (early, late) = (Between(0.1, 0.4), Between(0.7, 1));
        yield return new($"Rate over the last 30 % of {runs:N0} runs", late.Rate, "10 to 40 %", early.Rate, "runs/s") { AtLeast = 0.8 };
        yield return new("Most memory in the last 30 %", late.Megabytes, "10 to 40 %", early.Megabytes, "MB") { AtMost = 1.1 };

        var bytes = (await database.QueryAsync<long>("SELECT pg_database_size(current_database()) - pg_database_size('migrated')"))[0];
        yield return new("A run on the server", bytes / runs, "the station's file", new FileInfo(data.Database).Length / runs, "bytes");

        (double Rate, double Megabytes) Between(double from, double to)
        {
            var first = samples.FindLastIndex(each => each.Runs <= from * runs);
            var last = samples.FindIndex(each => each.Runs >= to * runs);
            var part = samples[Math.Max(first, 0)..(last < 0 ? samples.Count : last + 1)];
            return ((part[^1].Runs - part[0].Runs) / (part[^1].Seconds - part[0].Seconds), part.Max(each => each.Megabytes));
        }
    }
}
