using Dapper;
using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Tests.Db;
using Station.Tests.Executive;
using static Station.Tests.Executive.SocketRig;

namespace Station.Tests.Faults;

public sealed class DatabaseFaultTests
{
    [Fact]
    public async Task A_database_locked_in_mid_run_gives_an_error_with_the_unit_off_and_stores_it_once_it_is_free()
    {
        using var rig = new SocketRig();
        await using var browser = await rig.Data.OpenAsync();

        var run = await rig.RunAsync(Measuring(3.3), Step("lock", _ => browser.ExecuteAsync("BEGIN EXCLUSIVE")), Teardown());

        Assert.Contains("Close the program that holds it locked", run.Expect(Verdict.Error).Message);
        Assert.Equal(["teardown", "off"], rig.Done);
        await browser.ExecuteAsync("ROLLBACK");
        Assert.Null(await rig.Socket.SecureAsync());
        Assert.Equal(RecordJson.Write(run), RecordJson.Write(Assert.Single(await rig.StoredAsync())));
    }

    [Theory]
    [MemberData(nameof(Harm.All), MemberType = typeof(Harm))]
    public async Task A_damaged_database_tests_no_unit_and_is_left_as_it_is(string harm)
    {
        using var rig = new RuleRig("");
        await rig.PassAsync("U1");
        var damaged = Harm.Do(harm, rig.Data.Database);

        Assert.Contains("`station db restore`", (await Assert.ThrowsAsync<StationFaultException>(() => rig.PassAsync("U2"))).Message);
        await Assert.ThrowsAsync<StationFaultException>(
            () => Line.OpenAsync(rig.Folder["sequence.yaml"], null, new(rig.Data), (_, _) => { }));
        Assert.Equal(damaged, File.ReadAllBytes(rig.Data.Database));
    }

    [UnixFact]
    public async Task A_result_that_was_shown_as_its_database_was_destroyed_reaches_the_restored_one()
    {
        using var rig = new RuleRig("");
        await rig.PassAsync("U1");
        var backup = await new Backups(rig.Data, rig.Data.Backups, rig.Clock).MakeAsync(keep: null);
        rig.WhileAsked = () => File.WriteAllBytes(rig.Data.Database, []);
        var shown = await rig.TestAsync("U2", double.MaxValue);
        rig.WhileAsked = () => { };

        await Restoration.MakeAsync(rig.Data, backup.File, rig.Clock);
        await rig.PassAsync("U3");

        Assert.Contains("It is damaged", shown.Expect(Verdict.Fail).Message);
        Assert.Equal(RecordJson.Write(shown), RecordJson.Write(await new RunFeed(rig.Data).OneAsync(shown.Id)));
    }

    [Fact]
    public async Task A_record_that_was_set_aside_keeps_every_attempt_and_every_kind_of_value()
    {
        using var rig = new SocketRig();
        Quantity[] quantities =
            [new("nan"), new("missing"), Quantity.Text("text") with { Limit = new() { OneOf = ["NaN"] } }, Quantity.Check("flag")];
        Value[] values = [double.NaN, Value.Missing, "NaN", true];
        var run = await rig.RunAsync(Step("all", step => Task.Run(() =>
        {
            _ = quantities.Zip(values, step.Measure).ToList();
            step.Identify("firmware", "1.0.0");
            step.Draw(new WhitePointFigure("white", new(0.31, 0.33), new(double.NaN, 0.3), 0.002));
        }), quantities) with
        { Retries = 1, RetryOnFailure = true });

        using var other = new SocketRig();
        new UnwrittenRecords(other.Data).Save(run);
        await other.Socket.SecureAsync();

        var stored = Assert.Single(await other.StoredAsync());
        Assert.Equal(RecordJson.Write(run), RecordJson.Write(stored));
        Assert.Equal(values, stored.Step("all").Measurements.Select(measurement => measurement.Value));
    }

    [Fact]
    public async Task A_socket_that_may_be_on_is_switched_off_although_its_records_cannot_be_read()
    {
        using var rig = new SocketRig();
        rig.Sql("DROP TABLE open_runs");

        await Assert.ThrowsAsync<StationFaultException>(() => rig.Socket.SecureAsync(mayBeOn: true));
        Assert.Equal(["off"], rig.Done);
    }
}
