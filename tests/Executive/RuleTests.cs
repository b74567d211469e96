using Station.Db;
using Station.Executive;

namespace Station.Tests.Executive;

public sealed class RuleTests
{
    private const string Reference = "reference: { serial: GOLD, limits: { volts: { min: 3.4, max: 3.6 } } }";

    [Fact]
    public async Task Every_rule_is_off_until_it_is_set()
    {
        using var rig = new RuleRig("");
        foreach (var serial in (string[])["U1", "U1", "U1", "U2", "U3", "U4"])
        {
            (await rig.FailAsync(serial)).Expect(Verdict.Fail);
        }

        rig.Write("", "version: 1 # changed");
        (await rig.PassAsync("U1")).Expect(Verdict.Pass);
        Assert.Equivalent(SocketCondition.Fit, await rig.ConditionAsync(), strict: true);
    }

    [Fact]
    public async Task A_unit_with_no_retest_left_needs_a_repair_note_and_faults_of_the_station_cost_it_none()
    {
        using var rig = new RuleRig("retests: 5", "rules: { retests: 1 }");
        await rig.FailAsync("U1");
        (await rig.TestAsync("U1", volts: null)).Expect(Verdict.Error);
        await rig.FailAsync("U1", "B");

        Assert.Equal(LineRule.RetestLimit, (await rig.RefusedAsync("U1")).Rule);
        await rig.MeanwhileAsync(upkeep => upkeep.AddRepairAsync("EOL-1", "U2", "li", "Another unit"));
        await rig.RefusedAsync("U1");

        await rig.MeanwhileAsync(upkeep => upkeep.AddRepairAsync("EOL-1", "U1", "li", "New DMD"));
        await rig.FailAsync("U1");
        await rig.FailAsync("U1");
        await rig.RefusedAsync("U1");
    }

    [Fact]
    public async Task An_earlier_operation_must_have_passed_at_its_latest_run()
    {
        using var rig = new RuleRig("", "");
        rig.Write("", "version: 1\noperation: burn-in");
        await rig.PassAsync("GOOD");
        await rig.PassAsync("RELAPSED");
        await rig.FailAsync("RELAPSED");
        await rig.TestAsync("UNPROVEN", volts: null);

        rig.Write("requires: burn-in");
        (await rig.PassAsync("GOOD")).Expect(Verdict.Pass);
        Assert.Contains("its last run there is 'fail'", (await rig.RefusedAsync("RELAPSED")).Message);
        Assert.Contains("its last run there is 'error'", (await rig.RefusedAsync("UNPROVEN")).Message);
        Assert.Contains("has not passed 'burn-in': it has no run there", (await rig.RefusedAsync("NEW")).Message);
    }

    [Fact]
    public async Task A_socket_locks_after_different_units_fail_in_a_row_until_an_engineer_unlocks_it()
    {
        using var rig = new RuleRig("", "rules: { failures_in_a_row: 2 }");
        await rig.FailAsync("U1");
        await rig.PassAsync("U2");
        await rig.FailAsync("U3");
        await rig.FailAsync("U3");
        await rig.TestAsync("U4", volts: null);
        await rig.PassAsync("U5", "B");
        await rig.FailAsync("U6");

        Assert.Equal(LineRule.FailuresInARow, (await rig.RefusedAsync("U7")).Rule);
        Assert.Empty((await rig.ConditionAsync("B")).Blocks);
        (await rig.TestAsync("U7", 3.5, word: RuleRig.Engineer)).Expect(Verdict.Pass);
        Assert.Single((await rig.ConditionAsync()).Blocks);

        await rig.MeanwhileAsync(upkeep => upkeep.UnlockAsync("EOL-1", "A", new("wei", "Bent pin")));
        await rig.FailAsync("U8");
        (await rig.PassAsync("U9")).Expect(Verdict.Pass);
        var entry = (await new AuditLog(rig.Data).LatestAsync(1))[0];
        Assert.Equal(("wei", AuditAction.SocketUnlocked, "Socket A: Bent pin"), (entry.Actor, entry.Action, entry.Detail));
    }

    [Fact]
    public async Task A_contact_count_that_is_due_warns_and_refuses_nothing()
    {
        using var rig = new RuleRig("service_after: 2");
        await rig.PassAsync("U1");
        await rig.PassAsync("U2", "B");
        Assert.Empty((await rig.ConditionAsync()).Warnings);

        await rig.FailAsync("U3");
        Assert.Equal(LineRule.Service, Assert.Single((await rig.ConditionAsync()).Warnings).Rule);
        (await rig.PassAsync("U4")).Expect(Verdict.Pass);

        await rig.MeanwhileAsync(upkeep => upkeep.RecordServiceAsync("EOL-1", "A", new("wei", "New pogo pins")));
        await rig.PassAsync("U5");
        Assert.Empty((await rig.ConditionAsync()).Warnings);
    }

    [Fact]
    public async Task The_reference_unit_must_read_within_its_own_bounds_in_each_socket_and_shift()
    {
        using var rig = new RuleRig($"retests: 0, failures_in_a_row: 1, {Reference}", "shifts: { early: '05:00', late: '13:00' }");
        Assert.Contains("(early). Test GOLD", (await rig.RefusedAsync("U1")).Message);

        var drifted = (await rig.TestAsync("GOLD", 3.9)).Expect(Verdict.Fail);
        Assert.Equal((true, 3.6), (drifted.Reference, drifted.Measurement("volts").Limit!.Max));
        Assert.Contains("cannot be trusted", (await rig.RefusedAsync("U1")).Message);

        (await rig.TestAsync("(01)09506000134352(10)OLD(21)GOLD", 3.5, lot: "NEW")).Expect(Verdict.Pass);
        Assert.False((await rig.TestAsync("U1", 3.9)).Expect(Verdict.Pass).Reference);
        await rig.RefusedAsync("U2", "B");

        await rig.PassTimeAsync(TimeSpan.FromHours(4.9));
        await rig.PassAsync("U2");
        await rig.PassTimeAsync(TimeSpan.FromHours(0.1));
        Assert.Contains("(late)", (await rig.RefusedAsync("U3")).Message);
    }

    [Fact]
    public async Task A_reference_run_that_was_imported_from_a_station_of_the_same_name_opens_no_socket()
    {
        using RuleRig there = new(Reference), here = new(Reference);
        var passed = (await there.PassAsync("GOLD")).Expect(Verdict.Pass);
        using (var store = await Station.Db.ImportStore.OpenAsync(here.Data))
        {
            await store.AddAsync([new(passed, HasOwnId: true)]);
        }

        Assert.Equal(LineRule.ReferenceUnit, (await here.RefusedAsync("U1")).Rule);
    }

    [Fact]
    public async Task An_instrument_serves_through_its_last_day_and_then_blocks_every_socket_that_shares_it()
    {
        using var rig = new RuleRig(
            Reference,
            """
            sockets:
              A: { meter: { link: 'tcp://127.0.0.1:1', calibration_due: 2026-03-02 } }
              B: { meter: { link: 'tcp://127.0.0.1:1' } }
              C: { meter: { link: 'tcp://127.0.0.1:2', calibration_due: 2027/3/2 } }
            """);
        await rig.PassAsync("GOLD");
        Assert.Contains("runs out after 2026-03-02", Assert.Single((await rig.ConditionAsync()).Warnings).Message);

        await rig.PassTimeAsync(TimeSpan.FromHours(16));
        Assert.Equal(LineRule.InstrumentCalibration, (await rig.RefusedAsync("GOLD", "A")).Rule);
        Assert.Equal(LineRule.InstrumentCalibration, (await rig.RefusedAsync("GOLD", "B")).Rule);
        (await rig.PassAsync("GOLD", "C")).Expect(Verdict.Pass);
    }

    [Fact]
    public async Task A_changed_file_needs_a_new_version_and_an_override_is_for_one_unit()
    {
        using var rig = new RuleRig("", "rules: { lock_version: true }");
        await rig.PassAsync("U1");
        rig.Folder.Write("probe.png", "another picture");
        Assert.StartsWith("probe.png has changed", (await rig.RefusedAsync("U2")).Message);

        await rig.TestAsync("U2", 3.5, word: RuleRig.Engineer);
        await rig.RefusedAsync("U3");

        rig.Write("", "version: 2");
        await rig.PassAsync("U3");
        rig.Write("retests: 9", "version: 2");
        Assert.StartsWith("The sequence file has changed", (await rig.RefusedAsync("U4")).Message);
        rig.Write("", "version: 2\noperation: rework");
        (await rig.PassAsync("U4")).Expect(Verdict.Pass);
    }

    [Fact]
    public async Task An_override_needs_a_reason_and_goes_into_the_audit_log_and_the_record()
    {
        using var rig = new RuleRig("retests: 0");
        Assert.Empty((await rig.TestAsync("U1", 9, word: RuleRig.Engineer)).Notes);
        await Assert.ThrowsAsync<BadInputException>(() => rig.TestAsync("U1", 3.5, word: new("wei", " ")));
        await rig.TestAsync("U1", 3.5, word: RuleRig.Engineer);

        using var records = await Records.OpenAsync(rig.Data);
        Assert.Equal(
            ["Engineer wei overrode the line rules: The customer is waiting", "Overridden: U1 has failed once and has no retest left."],
            (await records.RunsOfAsync("U1", new(TimeZoneInfo.Utc)))[^1].Notes);
        var entry = Assert.Single(await new AuditLog(rig.Data).LatestAsync(9));
        Assert.Equal(("wei", AuditAction.Override), (entry.Actor, entry.Action));
        Assert.StartsWith("U1 in socket A: The customer is waiting", entry.Detail);
    }

    [Theory]
    [InlineData("retest: 1", "", "Did you mean 'retests'?")]
    [InlineData("retests: -1", "", "from 0 to 1000")]
    [InlineData("requires: [test]", "", "own operation")]
    [InlineData("requires: []", "", "must be text")]
    [InlineData("reference: { serial: GOLD }", "", "needs 'limits'")]
    [InlineData("reference: { serial: GOLD, limits: { vols: { min: 1 } } }", "", "Did you mean 'volts'?")]
    [InlineData("reference: { serial: GOLD, limits: { volts: { min: 5 } } }", "", "can only narrow")]
    [InlineData("", "rules: { requires: [a] }", "put it in the sequence")]
    [InlineData("", "shifts: { day: '6 am' }", "from '00:00' to '23:59'")]
    [InlineData("", "shifts: { day: 6:00, late: '06:00' }", "two shifts start")]
    [InlineData("", "sockets: { A: { meter: { link: 'tcp://127.0.0.1:1', calibration_due: 3/2/2026 } } }", "written as 2027-03-31")]
    public async Task A_mistake_in_a_rule_is_refused_with_its_line(string rules, string station, string cause)
    {
        using var rig = new RuleRig(rules, station);
        var message = (await Assert.ThrowsAsync<BadInputException>(() => rig.PassAsync("U1"))).Message;
        Assert.Matches(@"\.yaml:\d+: ", message);
        Assert.Contains(cause, message);
    }
}
