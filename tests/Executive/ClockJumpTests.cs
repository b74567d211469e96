using Station.Db;
using Station.Executive;

namespace Station.Tests.Executive;

public sealed class ClockJumpTests
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1), Years = TimeSpan.FromDays(3000);

    private readonly JumpingClock clock = new();

    [Fact]
    public async Task A_unit_that_passed_and_then_failed_after_the_clock_went_back_stands_as_failed_everywhere()
    {
        using var rig = new RuleRig("") { Clock = clock };
        await rig.PassAsync("U1");
        clock.Jump(-Hour);
        var failed = await rig.FailAsync("U1");

        using (var records = await Records.OpenAsync(rig.Data))
        {
            Assert.Equal([Verdict.Pass, Verdict.Fail], (await records.RunsOfAsync("U1", new(TimeZoneInfo.Utc))).Select(run => run.Verdict));
            Assert.Equal([Verdict.Pass, Verdict.Fail], Assert.Single(await records.UnitsAsync(new(TimeZoneInfo.Utc))).Verdicts);
            Assert.Equal(Verdict.Fail, (await records.Recalls.UnitAsync("U1")).Verdict);
        }

        Assert.Contains("clock showed 2026-03-02 07:00:01", Assert.Single(failed.Notes));
        rig.Write("requires: [test]", "version: 1\noperation: pack");
        Assert.Equal(LineRule.Route, (await rig.RefusedAsync("U1")).Rule);
    }

    [Fact]
    public async Task A_clock_that_was_years_ahead_dates_no_other_unit_there_once_it_is_set_right()
    {
        using var rig = new RuleRig("") { Clock = clock };
        clock.Jump(Years);
        await rig.PassAsync("U1");
        clock.Jump(-Years);

        var caretaker = new Caretaker(rig.Data, new(0, 0), clock);
        Assert.Equal(ConcernKind.ClockWentBack, Assert.Single((await caretaker.LookAsync()).Concerns).Kind);
        var next = await rig.PassAsync("U2");
        Assert.Equal((2026, 0, 0), (next.Started.Year, next.Notes.Count, (await caretaker.LookAsync()).Concerns.Count));
    }

    [Fact]
    public async Task A_repair_gives_retests_back_once_whichever_way_the_clock_goes()
    {
        using var rig = new RuleRig("retests: 0") { Clock = clock };
        await rig.FailAsync("U1");
        clock.Jump(-Hour);
        await rig.MeanwhileAsync(upkeep => upkeep.AddRepairAsync("EOL-1", "U1", "li", "Reseated the flex"));
        clock.Jump(-Hour);
        await rig.FailAsync("U1");

        Assert.Equal(LineRule.RetestLimit, (await rig.RefusedAsync("U1")).Rule);
    }

    [Fact]
    public async Task A_sockets_counts_follow_the_order_of_events_and_not_their_times()
    {
        using var rig = new RuleRig("failures_in_a_row: 2, service_after: 3") { Clock = clock };
        foreach (var test in new Func<Task>[] { () => rig.PassAsync("U1"), () => rig.FailAsync("U2"), () => rig.FailAsync("U3") })
        {
            await test();
            clock.Jump(-Hour);
        }

        var due = await rig.ConditionAsync();
        Assert.Equal([LineRule.FailuresInARow, LineRule.Service], due.Blocks.Concat(due.Warnings).Select(breach => breach.Rule));

        await rig.Upkeep.UnlockAsync("EOL-1", "A", RuleRig.Engineer);
        await rig.Upkeep.RecordServiceAsync("EOL-1", "A", RuleRig.Engineer);
        var cleared = await rig.ConditionAsync();
        Assert.Empty(cleared.Blocks.Concat(cleared.Warnings));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(24)]
    public async Task A_reference_run_that_failed_is_not_hidden_by_an_earlier_pass(int hours)
    {
        using var rig = new RuleRig("reference: { serial: GOLD, limits: { volts: { min: 3.4 } } }") { Clock = clock };
        await rig.PassAsync("GOLD");
        clock.Jump(hours * Hour);
        await rig.FailAsync("GOLD");
        clock.Jump(-hours * Hour);

        Assert.Equal(LineRule.ReferenceUnit, (await rig.RefusedAsync("U1")).Rule);
        await rig.PassAsync("GOLD");
        Assert.Equal(Verdict.Pass, (await rig.PassAsync("U1")).Verdict);
    }

    [Theory]
    [InlineData(-3000)]
    [InlineData(3000)]
    public async Task A_jump_during_a_run_changes_no_duration_and_trips_no_timeout(int days)
    {
        using var rig = new RuleRig("") { Clock = clock };
        rig.WhileAsked = () =>
        {
            clock.Jump(TimeSpan.FromDays(days));
            clock.WaitAsync(TimeSpan.FromSeconds(7), CancellationToken.None);
        };
        var run = await rig.PassAsync("U1");

        Assert.Equal((Verdict.Pass, 7.0, 7.0, 2026), (run.Verdict, run.Seconds, run.Steps[0].Seconds, run.Started.Year));
    }
}
