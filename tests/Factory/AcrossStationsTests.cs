using System.Net;
using System.Net.Sockets;
using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Simulation;
using Station.Tests.Executive;
using Station.Tests.Sequences;
using static Station.Tests.Factory.FactoryRig;

namespace Station.Tests.Factory;

[Collection(Postgres.Collection)]
public sealed class AcrossStationsTests : IDisposable
{
    // So that a busy machine is not taken for a server that is away.
    private const string Patient = "server: { timeout: 1 min }";
    private const string Hasty = "server: { timeout: 100 ms }";

    private static readonly ServerPolicy Strict = new(TimeSpan.FromMinutes(1), WhenAway.Refuse);

    // It takes connections and never answers.
    private readonly TcpListener blackHole = new(IPAddress.Loopback, 0);

    public AcrossStationsTests() => blackHole.Start();

    private FactoryServer Silent => new($"Host=127.0.0.1;Port={((IPEndPoint)blackHole.LocalEndpoint).Port};Username=u;Password=hunter2");

    public void Dispose() => blackHole.Dispose();

    [Fact]
    public async Task Retests_count_each_run_once_wherever_it_was_made_and_whether_or_not_it_is_delivered()
    {
        var database = await NewDatabaseAsync();
        using RuleRig here = new("retests: 2", Patient) { Server = database.As() }, there = new("");
        await there.FailAsync("U1");
        await here.FailAsync("U1");
        await Task.WhenAll(here.Data.SyncAsync(database), there.Data.SyncAsync(database));

        Assert.Empty((await here.FailAsync("U1")).Notes);
        Assert.Contains("failed 3 times", (await here.RefusedAsync("U1")).Why);

        await there.PassTimeAsync(TimeSpan.FromHours(1));
        await there.MeanwhileAsync(upkeep => upkeep.AddRepairAsync("RW-1", "U1", "li", "DMD replaced"));
        await there.Data.SyncAsync(database);
        (await here.PassAsync("U1")).Expect(Verdict.Pass);
    }

    [Fact]
    public async Task A_route_goes_by_the_latest_run_on_any_station()
    {
        var database = await NewDatabaseAsync();
        using RuleRig final = new("requires: burn-in", Patient) { Server = database.As() }, burnIn = new("");
        burnIn.Write("", "version: 1\noperation: burn-in");
        await burnIn.PassAsync("U1");
        await burnIn.PassAsync("U2");
        await burnIn.FailAsync("U2");
        await burnIn.Data.SyncAsync(database);

        (await final.PassAsync("U1")).Expect(Verdict.Pass);
        Assert.Contains("its last run there is 'fail'", (await final.RefusedAsync("U2")).Why);
        Assert.Contains("it has no run there", (await final.RefusedAsync("U3")).Why);
    }

    [Fact]
    public async Task A_label_that_another_station_saw_on_another_unit_is_found_until_that_unit_gives_it_up()
    {
        var database = await NewDatabaseAsync();
        using History here = new(), there = new();
        await there.AddAsync(Fitted(there.Volts("U1", 3.3), "LED1"));
        await there.Folder.SyncAsync(database);
        using var journal = await Journal.OpenAsync(here.Folder, simulated: true);
        var history = new FactoryHistory(journal, database.As(), Strict, simulated: true, Clock.Real);

        Assert.Equal("U1", await history.FindOtherUnitWithAsync("LED1", "U2"));
        Assert.Null(await history.FindOtherUnitWithAsync("LED1", "U1"));
        Assert.Equal(("M-U1", null), await history.RecallPairingAsync("LE-3310", "U1", "unit_serial", "M-U2"));
        Assert.Equal((null, "U1"), await history.RecallPairingAsync("LE-3310", "U2", "unit_serial", "M-U1"));

        await here.AddAsync(Fitted(here.Volts("U1", 3.3), "LED2") with { Started = History.Start.AddHours(1) });
        Assert.Null(await history.FindOtherUnitWithAsync("LED1", "U2"));
        Assert.Equal("U1", await history.FindOtherUnitWithAsync("LED2", "U2"));
        Assert.Null(history.Caveat);

        // The server goes away after it has let a unit in.
        await history.ElsewhereAsync("U2");
        await database.ExecuteAsync($"REVOKE CONNECT ON DATABASE {database.Name} FROM PUBLIC");
        await Assert.ThrowsAsync<StationFaultException>(() => history.FindOtherUnitWithAsync("LED3", "U2"));

        static RunRecord Fitted(RunRecord run, string led) => run with
        {
            Components = new Dictionary<string, string> { ["led"] = led },
            Identity = new Dictionary<string, string> { ["unit_serial"] = $"M-{run.Serial}" },
        };
    }

    [Fact]
    public async Task A_unit_that_did_not_pass_on_another_station_is_flashed_whatever_version_it_reports()
    {
        var database = await NewDatabaseAsync();
        using EngineRig here = new(VersionDiffersTests.Flash), there = new(VersionDiffersTests.Flash);
        foreach (var rig in new[] { here, there })
        {
            await File.WriteAllBytesAsync(rig.Product["engine.img"], SampleFirmware.Build(new(1, 0, 0)));
        }

        async Task<Verdict> FlashAsync(FactoryServer server, ServerPolicy policy)
        {
            here.History = journal => new FactoryHistory(journal, server, policy, simulated: true, here.Clock);
            return (await here.RunAsync()).Expect(Verdict.Pass).Step("firmware.flash").Verdict;
        }

        Assert.Equal(Verdict.Skipped, await FlashAsync(database.As(), Strict));

        await there.Clock.WaitAsync(TimeSpan.FromHours(1), default);
        there.Insert(Fault.FlashBitError);
        there.Product.Replace("when: version-differs", "when: always, write_retries: 0");
        (await there.RunAsync()).Expect(Verdict.Fail);
        await new DataFolder(there.Product.Data).SyncAsync(database);
        await here.Clock.WaitAsync(TimeSpan.FromHours(2), default);

        Assert.Equal(Verdict.Pass, await FlashAsync(database.As(), Strict));
        Assert.Equal(Verdict.Skipped, await FlashAsync(database.As(), Strict));
        Assert.Equal(Verdict.Pass, await FlashAsync(Silent, new(TimeSpan.FromMilliseconds(100), default)));
    }

    [Fact]
    public async Task A_simulated_pass_on_the_server_lets_no_real_unit_in()
    {
        var database = await NewDatabaseAsync();
        using History real = new(), simulated = new();
        await simulated.AddAsync(simulated.Volts("U1", 3.3));
        await simulated.Folder.SyncAsync(database);
        using var journal = await Journal.OpenAsync(real.Folder, simulated: false);
        var history = new FactoryHistory(journal, database.As(), Strict, simulated: false, Clock.Real);

        Assert.Null(await history.ElsewhereAsync("U1"));
        Assert.Contains("holds simulated runs", history.WhyAway);
    }

    [Fact]
    public async Task With_the_server_away_a_unit_goes_on_with_a_note_and_the_stations_own_records_still_count()
    {
        using var rig = new RuleRig("requires: burn-in, retests: 0, failures_in_a_row: 2", Hasty) { Server = Silent };

        var note = Assert.Single((await rig.FailAsync("U1")).Notes);
        Assert.Matches(@"^Not checked across stations\. The server 127\.0\.0\.1:\d+/u did not answer within", note);
        Assert.Equal(LineRule.RetestLimit, (await rig.RefusedAsync("U1")).Rule);
        await rig.FailAsync("U2");
        Assert.Equal(LineRule.FailuresInARow, Assert.Single((await rig.ConditionAsync()).Blocks).Rule);
    }

    [Fact]
    public async Task With_the_server_away_a_station_may_refuse_instead_unless_an_engineer_overrides_it()
    {
        using var rig = new RuleRig("requires: burn-in", "server: { timeout: 100 ms, when_away: refuse }") { Server = Silent };

        Assert.Equal(LineRule.ServerAway, (await rig.RefusedAsync("U1")).Rule);
        Assert.Empty((await rig.ConditionAsync()).Blocks);
        var run = (await rig.TestAsync("U1", 3.5, word: RuleRig.Engineer)).Expect(Verdict.Pass);
        Assert.StartsWith("Not checked across stations", run.Notes[^1]);
    }

    [Fact]
    public async Task A_step_that_could_not_check_a_label_says_so()
    {
        using var product = new ProductFolder().WithSequence(
            """
            product: P
            version: 1
            steps:
              - { name: led, do: prompt, with: { message: Scan the LED, component: led }, limits: { led: { matches: '^LED' } } }
            """);
        product.Folder.Write("station.yaml", $"station: EOL-1\n{Hasty}");
        await using var tester = await Tester.OpenAsync(
            Setup.Load(product.Sequence, stationFile: null, socket: null),
            new(new(product.Data)) { Server = Silent, WritesReports = false },
            news => (news as OperatorAsked)?.Answer.TrySetResult("LED1"));

        var run = (await tester.TestAsync(new Unit("U1"), [], new())).Expect(Verdict.Pass);
        Assert.StartsWith("Not checked across stations", Assert.Single(run.Step("led").Notes));
    }
}
