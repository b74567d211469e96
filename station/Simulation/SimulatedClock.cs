using Station.Domain;

namespace Station.Simulation;

/// <summary>
/// Time that moves only when something waits, and then at once. Durations come out as the hardware would take them, and the
/// same on every machine. Timers also run in real time, so that code which hangs without waiting still meets its deadline.
/// </summary>
/// <param name="start">Where the calendar starts, to move with the waits. Without it the calendar is the real one.</param>
internal sealed class SimulatedClock(DateTimeOffset? start = null) : Clock
{
    // In real time: a wait is watched in slices, and sleeps too short for a timer are saved up.
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100), LeastSleep = TimeSpan.FromMilliseconds(5);

    private readonly Lock gate = new();
    private readonly List<Alarm> alarms = [];
    private readonly long born = Real.GetTimestamp();
    private long now;
    private TimeSpan paidUntil;

    /// <summary>
    /// For a run that somebody watches: how many times faster than real time its waits pass. It changes no recorded duration, and
    /// people and programs still get their time in full. Without it waits cost nothing.
    /// </summary>
    public double? Speed { get; init; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Volatile.Read(ref now);

    public override DateTimeOffset GetUtcNow() => start?.ToUniversalTime().AddTicks(GetTimestamp()) ?? base.GetUtcNow();

    public override Task WaitAsync(TimeSpan time, CancellationToken cancellation)
    {
        if (Speed is { } speed)
        {
            return PaceAsync(time, speed, cancellation);
        }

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

    public override async Task WaitForNeighbourAsync(Task neighbour)
    {
        var (simulated, real) = (GetTimestamp(), Real.GetTimestamp());
        await neighbour;
        Advance(Real.GetElapsedTime(real) * (Speed ?? 1) - GetElapsedTime(simulated), CancellationToken.None);
    }

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var alarm = new Alarm(this, () => callback(state));
        alarm.Change(dueTime, period);
        return alarm;
    }

    private async Task PaceAsync(TimeSpan time, double speed, CancellationToken cancellation)
    {
        do
        {
            var part = time < Slice * speed ? time : Slice * speed;
            Advance(part, cancellation);
            cancellation.ThrowIfCancellationRequested();
            await Task.Delay(Owe(part / speed), cancellation);
            time -= part;
        }
        while (time > TimeSpan.Zero);
    }

    /// <returns>How long to sleep now.</returns>
    private TimeSpan Owe(TimeSpan realTime)
    {
        lock (gate)
        {
            var age = Real.GetElapsedTime(born);
            paidUntil = (paidUntil > age - LeastSleep ? paidUntil : age - LeastSleep) + realTime;
            return paidUntil - age >= LeastSleep ? paidUntil - age : TimeSpan.Zero;
        }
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
