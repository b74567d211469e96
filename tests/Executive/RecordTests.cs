using Microsoft.Data.Sqlite;
using Station.Executive;
using static Station.Tests.Executive.SocketRig;

namespace Station.Tests.Executive;

public sealed class RecordTests : IDisposable
{
    private readonly SocketRig rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_step_and_a_verdict_are_in_the_store_before_they_are_shown()
    {
        List<object?> seen = [];
        rig.OnEvent = news => seen.AddRange(news switch
        {
            StepFinished => [rig.Sql("SELECT verdict FROM steps")],
            RunEnded => [rig.Sql("SELECT verdict FROM endings")],
            _ => [],
        });

        await rig.RunAsync(Measuring(3.3));

        Assert.Equal(["pass", "pass"], seen);
    }

    [Theory]
    [InlineData("endings")]
    [InlineData("steps")]
    public async Task A_record_that_cannot_be_written_is_an_error_and_locks_the_socket_until_it_can(string table)
    {
        rig.RefuseInsertsInto(table);
        var run = await rig.RunAsync(Measuring(3.3), Teardown());

        Assert.Contains("disk is full", run.Expect(Verdict.Error).Message);
        Assert.Equal(["teardown", "off"], rig.Done);
        Assert.Contains("locked", (await Assert.ThrowsAsync<StationFaultException>(() => rig.RunAsync(Measuring(3.3)))).Message);

        rig.Sql("DROP TRIGGER refuse");
        await rig.RunAsync(Measuring(3.3));

        var stored = await rig.StoredAsync();
        Assert.Equal([Verdict.Error, Verdict.Pass], stored.Select(each => each.Verdict));
        Assert.Equal(RecordJson.Write(run), RecordJson.Write(stored[0]));
    }

    [Fact]
    public async Task A_unit_is_not_touched_if_its_record_cannot_be_begun()
    {
        rig.RefuseInsertsInto("runs");
        await Assert.ThrowsAsync<StationFaultException>(() => rig.RunAsync(Teardown()));
        Assert.Empty(rig.Done);
    }

    [UnixTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_database_deleted_or_replaced_in_mid_run_gives_no_pass(bool isReplaced)
    {
        var run = await rig.RunAsync(Measuring(3.3), Step("delete", async _ =>
        {
            Array.ForEach(Directory.GetFiles(rig.Data.Path), File.Delete);
            await using var another = isReplaced ? await rig.Data.OpenAsync() : null;
        }));

        Assert.Contains("deleted or moved", run.Expect(Verdict.Error).Message);
    }

    [Fact]
    public async Task A_missing_instrument_is_an_error_run()
    {
        rig.ConnectFault = new StationFaultException("The colorimeter did not answer.");
        await rig.RunAsync(Measuring(3.3), Teardown());

        var stored = Assert.Single(await rig.StoredAsync());
        Assert.Equal((Verdict.Error, Ending.Fault, "The colorimeter did not answer."), (stored.Verdict, stored.Ended, stored.Message));
        Assert.Equal(Verdict.NotRun, stored.Step("measure").Verdict);
    }

    [Fact]
    public async Task What_is_stored_is_what_was_shown()
    {
        Quantity[] quantities =
        [
            new("nan"), new("infinite"), new("missing"),
            new("exact", "µA") { Limit = new() { Min = 0.1, WarnMin = 0.4, MaxExclusive = true, Max = 1 } },
            Quantity.Text("text") with { Limit = new() { Matches = new Pattern("^良") } },
            Quantity.Text("nan_text") with { Limit = new() { OneOf = ["NaN"] } },
            Quantity.Check("flag"),
        ];
        Value[] values = [double.NaN, double.NegativeInfinity, Value.Missing, 0.1 + 0.2, "良品'); DROP TABLE runs; --", "NaN", true];
        var run = await rig.RunAsync(Step("all", step => Task.Run(() =>
        {
            _ = quantities.Zip(values, step.Measure).ToList();
            step.Note("not verified");
            step.Identify("firmware", "1.0.0");
            step.Draw(new WhitePointFigure("white", new(0.31, 0.33), new(double.NaN, 0.3), 0.002));
            step.Draw(new WindowsFigure("training", 2, [new("A", 1, 2, 1, "FPPF", Verdict.Pass)]));
        }), quantities) with
        { ContinueOnFailure = true }, Step("again", step => Task.Run(() => step.Identify("firmware", "1.2.0"))));

        var stored = (await rig.StoredAsync())[0];
        Assert.Equal(RecordJson.Write(run), RecordJson.Write(stored));
        Assert.Equal(values, stored.Step("all").Measurements.Select(measurement => measurement.Value));
        Assert.Equal(("1.2.0", "Acme,1"), (stored.Identity["firmware"], stored.Instruments["supply"]));
    }

    [Theory]
    [InlineData("UPDATE endings SET verdict = 'pass'")]
    [InlineData("UPDATE measurements SET number = 3.3")]
    [InlineData("UPDATE runs SET serial = 'other'")]
    [InlineData("DELETE FROM endings")]
    [InlineData("DELETE FROM measurements")]
    [InlineData("DELETE FROM sequences")]
    public async Task Records_are_never_changed_or_deleted(string sql)
    {
        await rig.RunAsync(Measuring(9));
        Assert.Contains("records are never", Assert.Throws<SqliteException>(() => rig.Sql(sql)).Message);
    }

    [Fact]
    public async Task Durations_come_from_the_monotonic_clock()
    {
        var run = await rig.RunAsync(Measuring(3.3), Step("wait", step => step.WaitAsync(TimeSpan.FromSeconds(42.5))));
        Assert.Equal((42.5, 42.5), (run.Seconds, run.Step("wait").Seconds));
    }
}
