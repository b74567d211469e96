using System.Globalization;
using Dapper;
using Station.Db;
using Station.Reports;

namespace Station.Tests.Db;

public sealed class StoreTests : IDisposable
{
    private static readonly SequenceSource Source = new("1", "hash", "text", []);
    private static readonly RunFilter Everything = new(TimeZoneInfo.Utc);

    private readonly TempFolder temp = new();
    private readonly DataFolder folder;

    public StoreTests() => folder = new(temp["数据 a;b=c"]);

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task The_database_is_in_WAL_mode_and_a_newer_schema_is_refused_unchanged()
    {
        await using (var connection = await folder.OpenAsync())
        {
            Assert.Equal("wal", await connection.ExecuteScalarAsync<string>("PRAGMA journal_mode"));
            await connection.ExecuteAsync("PRAGMA user_version = 999");
        }

        var before = await File.ReadAllBytesAsync(folder.Database);
        Assert.Contains("newer Station", (await Assert.ThrowsAsync<StationFaultException>(() => Journal.OpenAsync(folder, true))).Message);
        Assert.Equal(before, await File.ReadAllBytesAsync(folder.Database));
    }

    [Fact]
    public async Task A_step_leaves_copying_the_log_into_the_database_to_the_verdict()
    {
        using var journal = await Journal.OpenAsync(folder, true);
        var run = Begun("U1", "2026-03-02T08:00Z");
        await journal.BeginAsync(run);
        var before = new FileInfo(folder.Database).Length;

        for (var position = 0; position < 1500; position++)
        {
            StepRecord step = new($"step {position}", "compute", Phase.Steps) { Verdict = Verdict.Pass };
            await journal.AddStepAsync(run.Id, position, step, new Dictionary<string, string>());
        }

        Assert.Equal(before, new FileInfo(folder.Database).Length);
        await journal.EndAsync(run with { Verdict = Verdict.Pass, Ended = Ending.Completed });
        Assert.True(new FileInfo(folder.Database).Length > before);
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_named_and_kept()
    {
        Directory.CreateDirectory(folder.Path);
        await File.WriteAllTextAsync(folder.Database, new string('x', 5000));

        Assert.Contains("station.db", (await Assert.ThrowsAsync<StationFaultException>(() => Journal.OpenAsync(folder, true))).Message);
        Assert.Equal(new string('x', 5000), await File.ReadAllTextAsync(folder.Database));
    }

    [Fact]
    public async Task Stations_that_start_together_make_one_schema()
    {
        var journals = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => Journal.OpenAsync(folder, true))));
        await Task.WhenAll(journals.Select(journal => Task.Run(() => AddAsync(journal, "U1", "2026-03-02T08:00:00Z", Verdict.Pass))));
        Array.ForEach(journals, journal => journal.Dispose());

        using var records = await Records.OpenAsync(folder);
        Assert.Equal(6, (await records.RunsOfAsync("U1", Everything)).DistinctBy(run => run.Id).Count());
    }

    [Fact]
    public async Task Simulated_and_real_runs_never_share_a_folder_even_if_both_opened_it_empty()
    {
        using var simulated = await Journal.OpenAsync(folder, simulated: true);
        using var real = await Journal.OpenAsync(folder, simulated: false);
        await AddAsync(simulated, "U1", "2026-03-02T08:00:00Z", Verdict.Pass);

        await Assert.ThrowsAsync<StationFaultException>(
            () => real.BeginAsync(Begun("U2", "2026-03-02T08:00:00Z") with { Simulated = false }));
        Assert.Contains(
            "holds simulated runs", (await Assert.ThrowsAsync<BadInputException>(() => Journal.OpenAsync(folder, false))).Message);
    }

    [Fact]
    public async Task A_run_keeps_its_reference_mark_notes_and_components_and_a_unit_its_repair_notes()
    {
        using var journal = await Journal.OpenAsync(folder, simulated: true);
        var run = Begun("U1", "2026-03-02T08:00:00Z") with { Reference = true, Notes = ["Overridden"] };
        var repair = new RepairNote(Guid.NewGuid(), run.Started, "EOL-1", "U1", "li", "换了 DMD'");
        await journal.BeginAsync(run);
        await journal.AddComponentsAsync(run.Id, new Dictionary<string, string> { ["dmd"] = "D7" });
        await using var connection = await folder.OpenAsync();
        await new Repairs(connection).AddAsync(repair);

        using var records = await Records.OpenAsync(folder);
        var read = Assert.Single(await records.RunsOfAsync("U1", Everything));
        Assert.Equal((true, "Overridden", "D7"), (read.Reference, read.Notes.Single(), read.Components["dmd"]));
        Assert.Equal([repair], await new Repairs(connection).OfSerialAsync("U1"));
    }

    [Fact]
    public async Task A_time_is_stored_in_UTC_and_keeps_its_offset()
    {
        using var journal = await Journal.OpenAsync(folder, true);
        await AddAsync(journal, "U1", "2026-03-02T07:00:00.123+08:00", Verdict.Pass);

        using var records = await Records.OpenAsync(folder);
        Assert.Contains("\"started\":\"2026-03-02T07:00:00.123+08:00\"", RecordJson.Write(await records.RunsOfAsync("U1", Everything)));
        var day = new DateOnly(2026, 3, 2);
        Assert.Empty(await records.UnitsAsync(Everything with { From = day, To = day }));
        Assert.Single(await records.UnitsAsync(new(TimeZoneInfo.FindSystemTimeZoneById("Asia/Shanghai")) { From = day, To = day }));
    }

    [ReferenceFact]
    public async Task Yield_from_the_store_matches_the_reference_whatever_the_order_and_the_dates_asked()
    {
        using var journal = await Journal.OpenAsync(folder, true);
        foreach (var row in Reference.Rows("reference/yield-runs.csv").Reverse())
        {
            await AddAsync(journal, row["serial"], row["started_utc"], Names.Parse<Verdict>(row["outcome"].ToLowerInvariant()));
        }

        using var records = await Records.OpenAsync(folder);
        foreach (var expected in Reference.Rows("reference/yield-expected.csv"))
        {
            var day = DateOnly.Parse(expected["day_utc"], CultureInfo.InvariantCulture);
            var row = Assert.Single(
                Yields.By(await records.UnitsAsync(Everything with { From = day, To = day }), YieldGrouping.Day, TimeZoneInfo.Utc));
            Assert.Equal(
                string.Join(',', expected.Values),
                $"{row.Group},{row.Units},{row.FirstPass},{row.PassedBySecond},{row.EverPassed},{row.LastPassed},{row.Retested}");
        }
    }

    [Fact]
    public async Task A_dead_run_counts_as_an_attempt_and_a_live_one_not_yet()
    {
        using var live = await Journal.OpenAsync(folder, true);
        using (var dead = await Journal.OpenAsync(folder, true))
        {
            await dead.BeginAsync(Begun("U1", "2026-03-02T08:00:00Z"));
            await live.BeginAsync(Begun("U2", "2026-03-02T08:00:00Z"));
        }

        using var records = await Records.OpenAsync(folder);
        Assert.Equal([Verdict.Aborted], Assert.Single(await records.UnitsAsync(Everything)).Verdicts);
        Assert.Equal("U1", Assert.Single(await live.FindUnclosedAsync("S", "A")).Serial);
    }

    [Fact]
    public async Task Every_question_about_a_period_goes_through_indexes_with_no_scan_of_history()
    {
        await using var connection = await folder.OpenAsync();
        var period = new Records(folder, connection).During(Everything with { From = new(2026, 3, 1), To = new(2026, 3, 31) });
        foreach (var sql in period.Statements)
        {
            var plan =
                await connection.QueryAsync<(long, long, long, string Detail)>($"EXPLAIN QUERY PLAN {sql}", period.Filter.Parameters);

            Assert.Contains("runs_by_time", plan.First().Detail);
            Assert.Single(plan, step => step.Detail.Contains("runs_by_time", StringComparison.Ordinal));
            Assert.DoesNotContain(plan, step => step.Detail.StartsWith("SCAN", StringComparison.Ordinal));
        }
    }

    private static RunRecord Begun(string serial, string started) => new()
    {
        Id = Guid.CreateVersion7(),
        Serial = serial,
        Product = "P",
        Operation = "test",
        Station = "S",
        Socket = "A",
        Simulated = true,
        Started = DateTimeOffset.Parse(started, CultureInfo.InvariantCulture),
        Software = "1",
        Sequence = Source,
    };

    private static async Task AddAsync(Journal journal, string serial, string started, Verdict verdict)
    {
        var run = Begun(serial, started);
        await journal.BeginAsync(run);
        await journal.EndAsync(run with { Verdict = verdict, Ended = Ending.Completed });
    }
}
