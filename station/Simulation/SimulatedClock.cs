using Station.Domain;

namespace Station.Simulation;

/// <summary>
/// Time that moves only when something waits, and then at once. Durations come out as the hardware would take them, and the
/// same on every machine. Timers also run in real time, so that code which hangs without waiting still meets its deadline.
/// </summary>
/// <param name="start">Where the calendar starts, to move with the waits. Without it the calendar is the real one.</param>
internal sealed class SimulatedClock(DateTimeOffset? start = null) : Clock
{
    private readonly Lock gate = new();
    private readonly List<Alarm> alarms = [];
    private long now;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Volatile.Read(ref now);

    public override DateTimeOffset GetUtcNow() => start?.ToUniversalTime().AddTicks(GetTimestamp()) ?? base.GetUtcNow();

    public override Task WaitAsync(TimeSpan time, CancellationToken cancellation)
    {
        Advance(time, cancellation);
        return cancellation.IsCancellationRequested ? Task.FromCanceled(cancellation) : Task.CompletedTask;
    }

    public override async Task<T> WaitOutsideAsync<T>(Func<Task<T>> work)
    {
        var (simulated, real) = (GetTimestamp(), Real.GetTimestamp());
        var result = await work();
        Advance(Real.GetElapsedTime(real) - GetElapsedTime(simulated), CancellationToken.None);
        return result;
    }

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var alarm = new Alarm(this, () => callback(state));
        alarm.Change(dueTime, period);
        return alarm;
    }

    /// <summary>Rings the alarms on the way, in order. If one of them cancels the wait, time stops there.</summary>
    private void Advance(TimeSpan time, CancellationToken cancellation)
    {
        var end = GetTimestamp() + time.Ticks;
        while (!cancellation.IsCancellationRequested)
        {
            Alarm? next;
            lock (gate)
            {
                next = alarms.Where(alarm => alarm.Due < end).MinBy(alarm => alarm.Due);
                if (next is null)
                {
                    now = Math.Max(now, end);
                    return;
                }
            }

            next.Ring();
        }
    }

    private sealed class Alarm : ITimer
    {
        private readonly SimulatedClock clock;
        private readonly Action callback;
        private readonly ITimer inRealTime;

        public Alarm(SimulatedClock clock, Action callback)
        {
            this.clock = clock;
            this.callback = callback;
            inRealTime = Real.CreateTimer(_ => Ring(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        public long Due { get; private set; }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            if (period > TimeSpan.Zero)
            {
                throw new NotSupportedException("Simulated time has deadlines only. Repeat a wait instead of a timer.");
            }

            lock (clock.gate)
            {
                clock.alarms.Remove(this);
                if (dueTime != Timeout.InfiniteTimeSpan)
                {
                    Due = clock.now + dueTime.Ticks;
                    clock.alarms.Add(this);
                }
            }

            return inRealTime.Change(dueTime, Timeout.InfiniteTimeSpan);
        }

        public void Ring()
        {
            lock (clock.gate)
            {
                if (!clock.alarms.Remove(this))
                {
                    return;
                }

                clock.now = Math.Max(clock.now, Due);
            }

            callback();
        }

        public void Dispose()
        {
            lock (clock.gate)
            {
                clock.alarms.Remove(this);
            }

            inRealTime.Dispose();
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
