namespace Station.Tests.Support;

/// <summary>A calendar that somebody sets, as by hand or by NTP, over a monotonic clock that moves only with waits.</summary>
internal sealed class JumpingClock : Clock
{
    private readonly DateTimeOffset start = new DateTime(2026, 3, 2, 8, 0, 0, DateTimeKind.Local);
    private long elapsed, jumped;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public void Jump(TimeSpan by) => jumped += by.Ticks;

    public override long GetTimestamp() => elapsed;

    public override DateTimeOffset GetUtcNow() => start.ToUniversalTime().AddTicks(elapsed + jumped);

    public override Task WaitAsync(TimeSpan time, CancellationToken cancellation)
    {
        elapsed += time.Ticks;
        return Task.CompletedTask;
    }
}
