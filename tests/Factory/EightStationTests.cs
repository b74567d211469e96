using Dapper;
using Station.Hosting;
using static Station.Tests.Factory.FactoryRig;

namespace Station.Tests.Factory;

[Collection(Postgres.Collection)]
public sealed class EightStationTests : IDisposable
{
    private const int RunsAtATime = 250;

    private readonly History[] stations = [.. Enumerable.Range(0, 8).Select(_ => new History())];
    private readonly List<string> made = [];

    public void Dispose() => Array.ForEach(stations, station => station.Dispose());

    /// <summary>Locks on the server hold each delivery at the moment that the test is about. The killed stations are processes.</summary>
    [Fact]
    public async Task No_run_is_lost_or_doubled_while_the_server_is_stopped_and_restarted_and_stations_are_killed()
    {
        var database = await NewDatabaseAsync();
        await TestUnitsAsync();
        List<Courier> couriers = [];
        try
        {
            // In mid-batch, with runs written and their steps not, one station is killed and then the server stopped.
            await using (var holder = await database.OpenAsync())
            {
                await holder.ExecuteAsync("BEGIN; LOCK steps IN EXCLUSIVE MODE");
                couriers.AddRange(stations[2..].Select(Start));
                using (Serve(stations[0]))
                {
                    await Eventually.HoldsAsync(async () => await database.CountAsync("pg_locks WHERE NOT granted") >= 7);
                }

                await database.Server.ControlAsync("stop");
            }

            try
            {
                await TestUnitsAsync();
                await Eventually.HoldsAsync(() => Task.FromResult(couriers.TrueForAll(courier =>
                    courier.Forwarder.Status is { Problem: not null, Backlog: { Waiting: 2 * RunsAtATime, Since: not null } })));
            }
            finally
            {
                await database.Server.ControlAsync("start");
            }

            // Until one batch is in, all queue for the sequence and the facts that they share, and only one would reach its commit.
            await Eventually.HoldsAsync(async () => await database.CountAsync("runs") > 0);

            // Another is killed while the server commits its batch, so that the acknowledgement is lost.
            await using (var holder = await database.OpenAsync())
            {
                await holder.ExecuteAsync("SELECT pg_advisory_lock('feed'::regclass::oid::bigint)");
                using var committing = Serve(stations[1]);
                await Eventually.HoldsAsync(async () =>
                    await database.CountAsync("pg_stat_activity WHERE application_name = 'doomed' AND wait_event = 'advisory'") == 1);
                await committing.SignalAsync("KILL");
                await committing.ExitAsync();
            }

            await Eventually.HoldsAsync(async () => await database.CountAsync("runs WHERE station = 'EOL-1'") > 0);
            Assert.Equal(2 * RunsAtATime, (await stations[1].Folder.To(database.As()).CountAsync()).Waiting);

            // Then all eight deliver, and the server is restarted under them.
            couriers.AddRange(stations[..2].Select(Start));
            await TestUnitsAsync();
            await database.Server.ControlAsync("restart");
            await Eventually.HoldsAsync(async () =>
                (await Task.WhenAll(couriers.Select(each => each.Forwarder.CountAsync()))).All(left => left.Waiting == 0));
        }
        finally
        {
            await Task.WhenAll(couriers.Select(courier => courier.DisposeAsync().AsTask()));
        }

        Assert.Equal(
            made.Order(),
            (await database.QueryAsync<string>(
                """
                SELECT concat_ws(' ', id, serial, station, steps.name, number, value)
                FROM runs JOIN endings ON run = key JOIN feed USING (run) JOIN steps USING (run) JOIN measurements USING (run)
                JOIN run_facts USING (run) JOIN facts ON facts.key = fact AND facts.name = 'firmware'
                """)).Order());
        Assert.Equal(8 * 3 * RunsAtATime, await database.CountAsync("runs"));

        Courier Start(History station) => new(station.Folder.To(database.As()), TimeSpan.FromMinutes(1), TimeProvider.System);

        StationProcess Serve(History station) => new(
            station.Path,
            StationProcess.Command(
                "serve", "--urls", "http://127.0.0.1:0", "--server", $"{database.Connection()};Application Name=doomed"));
    }

    private async Task TestUnitsAsync()
    {
        foreach (var (index, station) in stations.Index())
        {
            List<RunRecord> runs =
            [
                .. Enumerable.Range(made.Count, RunsAtATime)
                    .Select(number => station.Volts($"U{number}", number) with { Station = $"EOL-{index}" }),
            ];
            await station.AddAsync(runs);
            made.AddRange(runs.Select(run => $"{run.Id} {run.Serial} {run.Station} rail {run.Number("volts")} 8.1.2"));
        }
    }
}
