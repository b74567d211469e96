using Station.Domain;

namespace Station.Executive;

/// <summary>The clock that steps and drivers get: the socket's own, with every wait booked in its time sheet.</summary>
internal sealed class BookedClock(Clock clock, TimeSheet sheet) : Clock
{
    public override long TimestampFrequency => clock.TimestampFrequency;

    public override TimeZoneInfo LocalTimeZone => clock.LocalTimeZone;

    public override long GetTimestamp() => clock.GetTimestamp();

    public override DateTimeOffset GetUtcNow() => clock.GetUtcNow();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        clock.CreateTimer(callback, state, dueTime, period);

    public override async Task WaitAsync(TimeSpan time, CancellationToken cancellation)
    {
        using var waiting = sheet.Count(Spending.Waits);
        await clock.WaitAsync(time, cancellation);
    }

    public override async Task<T> WaitOutsideAsync<T>(Func<Task<T>> work)
    {
        using var waiting = sheet.Count(Spending.Instruments);
        return await clock.WaitOutsideAsync(work);
    }

    public override async Task WaitForNeighbourAsync(Task neighbour)
    {
        using var waiting = sheet.Count(Spending.Locks);
        await clock.WaitForNeighbourAsync(neighbour);
    }
}
