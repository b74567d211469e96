using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class SimulatedClockTests
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static readonly TimeSpan Never = Timeout.InfiniteTimeSpan;

    private readonly SimulatedClock clock = new();

    [Fact]
    public void A_wait_is_over_at_once_and_takes_exactly_its_time()
    {
        Assert.True(clock.WaitAsync(Hour, default).IsCompletedSuccessfully);
        Assert.Equal(Hour, clock.GetElapsedTime(0));
    }

    [Fact]
    public async Task The_calendar_moves_with_the_waits_and_is_in_UTC()
    {
        var shift = new SimulatedClock(new DateTimeOffset(2026, 3, 2, 8, 0, 0, TimeSpan.FromHours(8)));
        await shift.WaitAsync(Hour, default);
        Assert.Equal("2026-03-02T01:00:00.0000000+00:00", shift.GetUtcNow().ToString("O"));
    }

    [Fact]
    public async Task A_deadline_cuts_a_wait_short_and_time_stops_there()
    {
        using var deadline = new CancellationTokenSource(Hour, clock);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => clock.WaitAsync(3 * Hour, deadline.Token));
        Assert.Equal(Hour, clock.GetElapsedTime(0));
    }

    [Fact]
    public async Task A_wait_that_ends_on_the_deadline_is_in_time()
    {
        using var deadline = new CancellationTokenSource(Hour, clock);
        await clock.WaitAsync(Hour, deadline.Token);
        Assert.False(deadline.IsCancellationRequested);
    }

    [Fact]
    public async Task Timers_ring_once_and_in_order_unless_disposed_of()
    {
        List<double> rang = [];
        using var late = Timer(2 * Hour);
        using var early = Timer(Hour);
        Timer(1.5 * Hour).Dispose();

        await clock.WaitAsync(5 * Hour, default);
        Assert.Equal([1, 2], rang);

        ITimer Timer(TimeSpan due) => clock.CreateTimer(_ => rang.Add(clock.GetElapsedTime(0).TotalHours), null, due, Never);
    }

    [Fact]
    public async Task Code_that_hangs_without_waiting_still_meets_its_deadline()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMilliseconds(1), clock);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => new TaskCompletionSource().Task.WaitAsync(deadline.Token));
        Assert.Equal(TimeSpan.FromMilliseconds(1), clock.GetElapsedTime(0));
    }

    [Fact]
    public async Task Waiting_outside_never_turns_time_back()
    {
        var answer = await clock.WaitOutsideAsync(async () =>
        {
            await clock.WaitAsync(Hour, default);
            return "yes";
        });
        Assert.Equal(("yes", Hour), (answer, clock.GetElapsedTime(0)));
    }

    [Fact]
    public void A_repeating_timer_is_refused() =>
        Assert.Throws<NotSupportedException>(() => clock.CreateTimer(_ => { }, null, Hour, Hour));
}
