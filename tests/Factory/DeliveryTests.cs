using Dapper;
using Station.Db;
using Station.Hosting;
using Station.Reports;
using Station.Simulation;
using Station.Tests.Reports;
using static Station.Tests.Factory.FactoryRig;

namespace Station.Tests.Factory;

[Collection(Postgres.Collection)]
public sealed class DeliveryTests : IDisposable
{
    private readonly History one = new(), other = new();

    public void Dispose()
    {
        one.Dispose();
        other.Dispose();
    }

    [Fact]
    public async Task Every_kind_of_record_arrives_once_and_reads_the_same()
    {
        const string Odd = "a\0b\u0001\u0001\u0002\0'; 合格 é😀";
        var database = await NewDatabaseAsync();
        var odd = one.Run(
            "U\0é",
            SampleRuns.Step(Odd, [.. new Value[] { Odd, double.NaN, double.NegativeInfinity, 1e-310, true, Value.Missing }.Select(
                (value, index) => SampleRuns.Measure($"{Odd}{index}", value, Odd))]) with
            { Message = Odd }) with
        {
            Lot = Odd,
            Identity = new Dictionary<string, string> { ["long"] = Random.Shared.GetHexString(20_000), [Odd] = Odd },
        };
        await one.AddAsync(SampleRuns.Passed with { Simulated = true }, odd);
        var failed = one.Volts("U2", 9);
        using var journal = await Journal.OpenAsync(one.Folder, simulated: true);
        await journal.BeginAsync(failed);
        await journal.KeepAsync(failed, "calibration", [0, 1, 255]);
        await new Upkeep(one.Folder, Clock.Real).AddRepairAsync("EOL-1", "U2", "li", Odd);
        await new Upkeep(one.Folder, Clock.Real).UnlockAsync("EOL-1", "A", new("wei", "Pin replaced"));
        Assert.Equal(5, await one.Folder.SyncAsync(database));
        Assert.Equal(0, await database.CountAsync("runs WHERE serial = 'U2'"));

        await journal.EndAsync(failed);
        Assert.Equal(1, await one.Folder.SyncAsync(database));
        await journal.AddTraceAsync(failed.Id, "0.1\tunit\tW\tD6");
        Assert.Equal(1, await one.Folder.SyncAsync(database));
        Assert.Equal(0, await one.Folder.SyncAsync(database));

        Assert.Equal(await one.Folder.RunsAsync(), await database.As("quality").RunsAsync());
        using var records = await Records.OpenAsync(database.As("quality"));
        Assert.Equal(Odd, Assert.Single(await records.RunsOfAsync("U\0é", new(TimeZoneInfo.Utc) { Lot = Odd })).Steps[0].Message);
        Assert.Equal("0.1\tunit\tW\tD6", await records.TraceOfAsync(failed.Id));
        Assert.Equal([0, 1, 255], Assert.Single(await records.Traceability.KeptOfAsync("U2")).Bytes);
        Assert.Equal(Odd, Assert.Single(await records.Repairs.OfSerialAsync("U2")).Text);
        Assert.Equal("wei", Assert.Single(await database.As().AskAsync(server => AuditLog.LatestAsync(server, 9))).Actor);
        Assert.Equal(["failures-cleared"], await database.QueryAsync<string>("SELECT kind FROM events"));
        await Assert.ThrowsAsync<Npgsql.PostgresException>(() => database.ExecuteAsync("UPDATE endings SET verdict = 'pass'"));
    }

    [Fact]
    public async Task Text_is_sorted_and_matched_as_on_a_station()
    {
        var database = await NewDatabaseAsync();
        string[] serials = ["b-é", "a-É", "C-é", "_-é"];
        await one.AddAsync(serials.Select(serial => one.Volts(serial, 3.3) with
        {
            Components = new Dictionary<string, string> { ["led"] = $"Led{serial[0]}" },
        }));
        await one.Folder.SyncAsync(database);

        foreach (var store in new IRecordStore[] { one.Folder, database.As() })
        {
            using var records = await Records.OpenAsync(store);
            Assert.Equal(["C-é", "_-é"], await records.Traceability.SerialsLikeAsync("é", most: 2));
            Assert.Equal("b-é", Assert.Single(await records.Recalls.FindAsync(new(TimeZoneInfo.Utc), new("lEDB*"))).Serial);
        }
    }

    [Fact]
    public async Task First_pass_yield_is_right_when_a_retest_on_another_station_arrives_first()
    {
        var database = await NewDatabaseAsync();
        await one.AddAsync(one.Volts("U1", 9), one.Volts("U2", 3.3));
        await other.AddAsync(other.Volts("U1", 3.3) with { Station = "EOL-2", Started = History.Start.AddHours(1) });

        await other.Folder.SyncAsync(database);
        Assert.Equal([("EOL-2", 1, 1, 1)], await YieldAsync());
        await one.Folder.SyncAsync(database);
        Assert.Equal([("EOL-1", 2, 1, 2)], await YieldAsync());

        async Task<IEnumerable<(string, int, int, int)>> YieldAsync()
        {
            using var records = await Records.OpenAsync(database.As());
            return Yields.By(await records.UnitsAsync(new(TimeZoneInfo.Utc)), YieldGrouping.Station, TimeZoneInfo.Utc)
                .Select(row => (row.Group, (int)row.Units, (int)row.FirstPass, (int)row.LastPassed));
        }
    }

    [Fact]
    public async Task A_station_restored_from_a_backup_doubles_nothing_and_its_interrupted_runs_arrive_once_closed()
    {
        var database = await NewDatabaseAsync();
        var (finished, killed) = (one.Volts("U1", 3.3), one.Volts("U2", 3.3));
        await one.AddAsync(one.Volts("U0", 3.3));
        using (var journal = await Journal.OpenAsync(one.Folder, simulated: true))
        {
            await journal.BeginAsync(finished);
            await journal.BeginAsync(killed);
            Directory.CreateDirectory(other.Folder.Path);
            await one.Folder.UseAsync(file => file.ExecuteAsync("VACUUM INTO @Database", new { other.Folder.Database }));
            await journal.EndAsync(finished);
            await one.AddAsync(one.Volts("U3", 3.3));
            await one.Folder.SyncAsync(database);
        }

        using var restored = await Journal.OpenAsync(other.Folder, simulated: true);
        await Task.WhenAll((await restored.FindUnclosedAsync("EOL-1", "A")).Select(restored.EndAsync));
        await other.AddAsync(other.Volts("U4", 3.3));

        Assert.Equal(4, await other.Folder.SyncAsync(database));
        Assert.Equal(
            ["U0 pass", "U1 pass", "U2 aborted", "U3 pass", "U4 pass"],
            await database.QueryAsync<string>("SELECT serial || ' ' || verdict FROM runs JOIN endings ON run = key ORDER BY 1"));
    }

    [Fact]
    public async Task What_a_restore_carries_over_reaches_the_server_once_whether_or_not_it_had_left()
    {
        var database = await NewDatabaseAsync();
        await one.AddAsync(one.Volts("U1", 3.3));
        await one.Folder.SyncAsync(database);
        var backup = await new Backups(one.Folder, one.Folder.Backups, TimeProvider.System).MakeAsync(keep: null);
        await one.AddAsync(one.Volts("SENT", 9));
        await one.Folder.SyncAsync(database);
        await one.AddAsync(one.Volts("WAITING", 3.3));

        await Restoration.MakeAsync(one.Folder, backup.File, TimeProvider.System);
        await one.Folder.SyncAsync(database);

        Assert.Equal((3, 1), (await database.CountAsync("runs"), await database.CountAsync("audit")));
        Assert.Equal(await one.Folder.RunsAsync(), await database.As().RunsAsync());
    }

    [Fact]
    public async Task A_server_restored_from_a_backup_is_given_what_it_lost()
    {
        var (database, backup) = (await NewDatabaseAsync(), await NewDatabaseAsync());
        await one.AddAsync(one.Volts("U1", 3.3));
        await one.Folder.SyncAsync(backup);
        await one.AddAsync(one.Volts("U2", 3.3));
        await one.Folder.SyncAsync(database);

        await one.Folder.SyncAsync(backup);
        Assert.Equal(await one.Folder.RunsAsync(), await database.As().RunsAsync());
        Assert.Equal(await one.Folder.RunsAsync(), await backup.As().RunsAsync());
    }

    [Fact]
    public async Task A_rejected_record_is_set_aside_whole_blocks_no_others_and_is_offered_again()
    {
        var database = await NewDatabaseAsync();
        await database.ExecuteAsync("ALTER TABLE measurements ADD CONSTRAINT plausible CHECK (number < 100)");
        var taken = other.Volts("OTHER", 3.3);
        await other.AddAsync(taken);
        await other.Folder.SyncAsync(database);
        await one.AddAsync(one.Volts("U1", 3.3), one.Volts("U2", 999), one.Volts("U3", 3.3) with { Id = taken.Id }, one.Volts("U4", 3.3));

        var forwarder = one.Folder.To(database.As());
        Assert.Equal(2, await forwarder.SyncAsync());
        Assert.Equal(["OTHER", "U1", "U4"], await database.QueryAsync<string>("SELECT serial FROM runs ORDER BY 1"));
        Assert.Equal((0, 2), (forwarder.Status.Backlog.Waiting, forwarder.Status.Backlog.SetAside));
        Assert.Collection(
            forwarder.Status.Backlog.Rejections.Select(each => $"{each.Serial}: {each.Cause}"),
            text => Assert.StartsWith("U3: the server has another run under this id", text),
            text => Assert.Matches("^U2: .*plausible", text));

        await database.ExecuteAsync("ALTER TABLE measurements DROP CONSTRAINT plausible");
        Assert.Equal(1, await forwarder.SyncAsync());
        Assert.Equal("U3", Assert.Single(forwarder.Status.Backlog.Rejections).Serial);
    }

    [Fact]
    public async Task A_server_holds_simulated_runs_or_real_ones()
    {
        var database = await NewDatabaseAsync();
        await one.AddAsync(one.Volts("U1", 3.3));
        await other.AddAsync(other.Volts("U2", 3.3) with { Simulated = false });
        await other.Folder.SyncAsync(database);

        var forwarder = one.Folder.To(database.As());
        Assert.Contains("holds real runs", (await Assert.ThrowsAsync<StationFaultException>(forwarder.SyncAsync)).Message);
        Assert.Equal(1, (await forwarder.CountAsync()).Waiting);

        // As when both found it empty.
        await using var local = await one.Folder.OpenAsync();
        await using var remote = await database.OpenAsync();
        var batch = await new Outbox(local).NextAsync();
        await Assert.ThrowsAsync<Npgsql.PostgresException>(() => new Shipment(local, remote).SendAsync(batch));
        Assert.Equal(1, await database.CountAsync("runs"));
    }

    [Fact]
    public async Task The_cursor_does_not_skip_a_run_whose_transaction_commits_late()
    {
        var database = await NewDatabaseAsync();
        var (slow, quick, feed) = (one.Volts("SLOW", 3.3), other.Volts("QUICK", 3.3), new RunFeed(database.As()));
        await other.AddAsync(other.Volts("FIRST", 3.3));
        await other.Folder.SyncAsync(database);
        await one.AddAsync(slow);
        await other.AddAsync(quick);

        // The repair note in the slow run's batch holds its transaction open after the run is written.
        await new Upkeep(one.Folder, Clock.Real).AddRepairAsync("EOL-1", "SLOW", "li", "Cleaned");
        await using var holder = await database.OpenAsync();
        await holder.ExecuteAsync("BEGIN; LOCK repairs IN EXCLUSIVE MODE");
        var late = Task.Run(() => one.Folder.SyncAsync(database));
        await Eventually.HoldsAsync(async () => await database.CountAsync("pg_locks WHERE NOT granted") == 1);
        await other.Folder.SyncAsync(database);
        Assert.Equal(["FIRST", "QUICK"], (await feed.AfterAsync(null, 9)).Select(run => run.Serial));

        await holder.ExecuteAsync("COMMIT");
        await late;
        Assert.Equal(slow.Id, Assert.Single(await feed.AfterAsync(quick.Id, 9)).Id);
    }

    [Fact]
    public async Task Stations_that_start_together_make_one_schema_and_one_without_the_right_says_who_can()
    {
        var database = await NewDatabaseAsync(migrated: false);
        await database.ExecuteAsync("REVOKE CREATE ON SCHEMA public FROM PUBLIC");
        await one.AddAsync(one.Volts("U1", 3.3));
        Assert.Contains("db migrate", (await Assert.ThrowsAsync<StationFaultException>(() => one.Folder.SyncAsync(database))).Message);

        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => one.Folder.To(database.As("owner")).SyncAsync())));
        Assert.Equal((Migration.OfServer.Count, 1), (await database.CountAsync("station_schema"), await database.CountAsync("feed")));
    }

    [Fact]
    public async Task An_older_station_delivers_to_a_newer_schema()
    {
        var database = await NewDatabaseAsync();
        await database.ExecuteAsync("ALTER TABLE runs ADD line text NOT NULL DEFAULT ''; INSERT INTO station_schema VALUES (99)");
        await one.AddAsync(one.Volts("U1", 3.3));

        await one.Folder.SyncAsync(database);
        Assert.Equal(await one.Folder.RunsAsync(), await database.As().RunsAsync());
    }

    [Fact]
    public async Task A_question_has_ten_minutes_and_a_connections_own_settings_stand()
    {
        await using var connection = await (await NewDatabaseAsync()).As().OpenAsync(migrate: false, CancellationToken.None);
        Assert.Equal((600, 120), (connection.CommandTimeout, connection.ConnectionTimeout));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(300, true)]
    [InlineData(-300, true)]
    public async Task A_wrong_clock_is_flagged_on_the_station_and_on_the_server(int seconds, bool flagged)
    {
        var database = await NewDatabaseAsync();
        var forwarder = one.Folder.To(database.As(), new SimulatedClock(DateTimeOffset.UtcNow.AddSeconds(seconds)));
        await forwarder.SyncAsync();

        var known = Assert.Single(await StationRoll.ListAsync(database.As("quality")));
        Assert.Equal((flagged, flagged, seconds > 0), (forwarder.Status.ClockIsWrong, known.ClockIsWrong, known.ClockAheadSeconds > 60));
    }

    [Theory]
    [InlineData(1, 0.5, 1)]
    [InlineData(4, 4, 8)]
    [InlineData(5000, 15, 30)]
    public void The_pause_after_a_failure_doubles_up_to_half_a_minute(int failures, double least, double most) =>
        Assert.InRange(Courier.PauseAfter(failures).TotalSeconds, least, most);
}
