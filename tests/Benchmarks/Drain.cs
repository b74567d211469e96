using Station.Db;
using Station.Hosting;
using Station.Tests.Support;

namespace Station.Benchmarks;

/// <summary>A backlog of 100,000 runs, delivered to an empty PostgreSQL on this machine whose commits wait for the disk.</summary>
internal static class Drain
{
    private const int Rounds = 9, RoundsInTheBacklog = 50;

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
        var forwarder = ForwarderOf(data, database);

        List<(long Waiting, double Megabytes)> samples = [];
        var draining = Task.Run(() => RateAsync(forwarder, runs));
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(200));
        do
        {
            samples.Add(((await forwarder.CountAsync()).Waiting, Environment.WorkingSet / 1e6));
        }
        while (!draining.IsCompleted && await timer.WaitForNextTickAsync());

        var rate = await draining;
        if ((await database.QueryAsync<long>("SELECT count(*) FROM runs"))[0] != runs)
        {
            throw new InvalidOperationException("Not every run arrived once.");
        }

        var most = samples.Max(each => each.Megabytes);
        var early = samples.Where((each, index) => index == 0 || each.Waiting >= runs * 0.8).Max(each => each.Megabytes);
        yield return new($"Most memory, at {rate:N0} runs/s over {runs:N0}", most, "the first fifth", early, "MB") { AtMost = 1.1 };

        var bytes = (await database.QueryAsync<long>("SELECT pg_database_size(current_database()) - pg_database_size('migrated')"))[0];
        yield return new("A run on the server", bytes / runs, "the station's file", new FileInfo(data.Database).Length / runs, "bytes");

        // The start and the end of one drain are minutes apart, and would differ by whatever else the machine did.
        var series = 0;
        var rates = await Timing.RaceAsync(Rounds, () => RoundAsync(database), async () => await RoundAsync(await postgres.CreateAsync()));
        yield return new($"Delivery to a server with {runs:N0} runs", rates[0], "an empty one", rates[1], "runs/s") { AtLeast = 0.8 };

        async Task<double> RoundAsync(Postgres.Database server)
        {
            using var station = new ScratchFolder();
            var backlog = await History.WriteAsync(station.Path, runs / RoundsInTheBacklog, History.RunsInAMonth, ++series);
            return await RateAsync(ForwarderOf(backlog, server), runs / RoundsInTheBacklog);
        }
    }

    private static Forwarder ForwarderOf(DataFolder data, Postgres.Database server) => new(data, server.As(), "EOL-1", TimeProvider.System);

    private static async Task<double> RateAsync(Forwarder forwarder, int runs) => runs * 1000.0 / await Timing.MillisecondsAsync(async () =>
    {
        if (await forwarder.DeliverAsync(retry: false, CancellationToken.None) != runs)
        {
            throw new InvalidOperationException("Not every run was taken.");
        }
    });
}
