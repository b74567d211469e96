using Station.Links;
using Station.Simulation;

namespace Station.Tests.Links;

public sealed class FtdiFaultTests
{
    [Theory]
    [InlineData("HoldClock", "Adaptive", "SCL held low")]
    [InlineData("HoldClock", "Polled", "SCL held low")]
    [InlineData("HoldData", "Adaptive", "SDA held low")]
    [InlineData("HoldData", "Polled", "SDA held low")]
    [InlineData("Silent", "Adaptive", "stopped answering")]
    [InlineData("Silent", "Polled", "stopped answering")]
    [InlineData("Vanish", "Adaptive", "unplugged")]
    [InlineData("Reject", "Adaptive", "rejected a command")]
    public async Task A_fault_in_mid_read_is_never_data_and_the_next_unit_works(string fault, string stretching, string message)
    {
        using var rig = await FtdiRig.ForI2c(new() { Stretching = Enum.Parse<ClockStretching>(stretching) }).PoweredAsync();
        rig.Chip.Inject(Enum.Parse<AdapterFault>(fault), Moment.AfterBytes(4));

        var error = await Assert.ThrowsAsync<LinkException>(() => rig.AskAsync("D5 00", 4));

        Assert.Contains(FtdiRig.Serial, error.Message);
        Assert.Contains(message, error.Message);
        rig.Chip.Restore();
        await rig.Pins.SetAsync("PROJ_ON", false, default);
        await rig.PoweredAsync();
        Assert.Equal("60 0D 00 7F", await rig.AskAsync("D5 00", 4));
        Assert.Empty(rig.Chip.Violations);
    }

    [Fact]
    public async Task A_short_reply_is_an_error_that_gives_the_count()
    {
        using var rig = await FtdiRig.ForSpi().PoweredAsync();
        rig.Chip.Inject(AdapterFault.ShortReply);

        Assert.Contains("4 of 5 bytes", (await Assert.ThrowsAsync<LinkException>(() => rig.FlashAsync(0, "9F", 3))).Message);
    }

    [Fact]
    public async Task A_clock_that_is_low_beforehand_is_refused_without_a_reset()
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        rig.Chip.Inject(AdapterFault.HoldClock);

        var error = await Assert.ThrowsAsync<LinkException>(() => rig.WriteAsync("D0"));

        Assert.Contains("pull-ups", error.Message);
        Assert.Equal((1, 0, true), (rig.Chip.Opens, rig.Chip.Transfers, rig.Bench.ProjOn));
    }

    [Fact]
    public async Task PROJ_ON_can_be_lowered_while_the_clock_is_still_stuck_and_does_not_bounce()
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        rig.Chip.Inject(AdapterFault.HoldClock, Moment.AtOpcode(0xD5));
        await Assert.ThrowsAsync<LinkException>(() => rig.WriteAsync("D5 00"));

        await rig.Pins.SetAsync("PROJ_ON", false, default);

        Assert.Equal((false, 2), (rig.Bench.ProjOn, rig.Chip.Edges("PROJ_ON")));
    }

    [Fact]
    public async Task A_missing_feedback_wire_is_named()
    {
        using var rig = await FtdiRig.ForI2c(feedback: false).PoweredAsync();

        Assert.Contains("AD7 is not joined", (await Assert.ThrowsAsync<LinkException>(() => rig.WriteAsync("D0"))).Message);
    }

    [Fact]
    public async Task A_reply_that_comes_too_late_is_not_taken_for_the_next()
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        rig.Chip.Habits.LongStretch = TimeSpan.FromSeconds(2);
        rig.Chip.Inject(AdapterFault.Stretch, Moment.AfterBytes(3));
        await Assert.ThrowsAsync<LinkException>(() => rig.AskAsync("D5 00", 4));

        await rig.PoweredAsync();

        Assert.Equal("81", await rig.AskAsync("D0", 1));
    }

    [Fact]
    public async Task A_target_left_in_mid_byte_is_clocked_free()
    {
        using var rig = await FtdiRig.ForI2cAloneAsync();
        rig.Chip.Inject(AdapterFault.Vanish, Moment.AfterTransfers(1));
        await Assert.ThrowsAsync<LinkException>(() => rig.AskAsync("D5 00", 4));
        rig.Chip.Restore();
        Assert.False(rig.Chip.IsHigh("AD2"));

        Assert.Equal("60 0D 00 7F", await rig.AskAsync("D5 00", 4));
    }

    [Fact]
    public async Task After_a_reset_outputs_are_restored_but_the_restarted_unit_is_not_talked_to()
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        rig.Chip.Inject(AdapterFault.Vanish);
        rig.Chip.Restore();

        await rig.Pins.SetAsync("HEARTBEAT", true, default);

        Assert.True(rig.Bench.ProjOn);
        Assert.Contains("let go of PROJ_ON", (await Assert.ThrowsAsync<LinkException>(() => rig.WriteAsync("D0"))).Message);
    }

    [Fact]
    public async Task Replugging_between_units_costs_no_run()
    {
        using var rig = FtdiRig.ForI2c();
        await rig.Pins.SetAsync("PROJ_ON", false, default);
        rig.Chip.Inject(AdapterFault.Vanish);
        rig.Chip.Restore();

        await rig.PoweredAsync();

        Assert.Equal("81", await rig.AskAsync("D0", 1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_pin_command_that_failed_leaves_PROJ_ON_low_when_the_adapter_returns(bool high)
    {
        using var rig = FtdiRig.ForI2c();
        await rig.Pins.SetAsync("PROJ_ON", !high, default);
        rig.Chip.Inject(AdapterFault.Silent);
        await Assert.ThrowsAsync<LinkException>(() => rig.Pins.SetAsync("PROJ_ON", high, default));
        rig.Chip.Restore();

        await rig.Pins.SetAsync("HEARTBEAT", true, default);

        Assert.Equal((false, high ? 0 : 2), (rig.Bench.ProjOn, rig.Chip.Edges("PROJ_ON")));
    }

    [Fact]
    public async Task A_call_that_never_returns_is_abandoned_and_the_adapter_works_again_once_it_does()
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        rig.Chip.Inject(AdapterFault.Hang);

        var write = rig.WriteAsync("D0");
        await rig.Clock.WaitAsync(TimeSpan.FromSeconds(3), default);

        Assert.Contains("has not returned", (await Assert.ThrowsAsync<LinkException>(() => write)).Message);
        rig.Chip.Restore();
        await rig.Closed;
        await rig.Pins.SetAsync("PROJ_ON", false, default);
        Assert.False(rig.Bench.ProjOn);
    }

    [Fact]
    public async Task A_hung_call_that_raises_PROJ_ON_late_is_undone()
    {
        using var rig = FtdiRig.ForI2c();
        await rig.Pins.SetAsync("PROJ_ON", false, default);
        rig.Chip.Inject(AdapterFault.Hang);
        var raise = rig.Pins.SetAsync("PROJ_ON", true, default);
        await rig.Clock.WaitAsync(TimeSpan.FromSeconds(3), default);
        await Assert.ThrowsAsync<LinkException>(() => raise);

        rig.Chip.Restore();
        await rig.Closed;

        Assert.Equal((false, 2), (rig.Bench.ProjOn, rig.Chip.Edges("PROJ_ON")));
    }

    [Fact]
    public async Task Cancelling_releases_the_caller_of_a_hung_call_at_once()
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        using var stop = new CancellationTokenSource();
        rig.Chip.Inject(AdapterFault.Hang);
        Task[] calls = [rig.I2c.ReadAsync(FtdiRig.Address, 1, stop.Token), rig.Pins.IsHighAsync("HOST_IRQ", stop.Token)];

        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => calls[0]);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => calls[1]);
    }

    [Fact]
    public async Task The_wait_for_a_turn_is_bounded()
    {
        var clock = new SimulatedClock();
        var turns = new FtdiTurns(new FtdiFaults(FtdiRig.Serial), clock);
        _ = turns.TakeAsync(() => new TaskCompletionSource<int>().Task, default);

        var second = turns.TakeAsync(() => Task.FromResult(0), default);
        await clock.WaitAsync(TimeSpan.FromSeconds(5), default);

        Assert.Contains("still busy", (await Assert.ThrowsAsync<LinkException>(() => second)).Message);
    }
}
