namespace Station.Domain;

/// <summary>
/// A <see cref="TimeProvider"/> that tells waiting apart from timing out, so that a simulation can skip the waits and
/// still honour the deadlines. Wait with <see cref="WaitAsync"/>, never with <c>Task.Delay</c>. This base class is real time.
/// </summary>
internal class Clock : TimeProvider
{
    public static Clock Real { get; } = new();

    /// <summary>Waits for at least <paramref name="time"/>: a device's boot, a conversion, bits on a bus.</summary>
    public virtual async Task WaitAsync(TimeSpan time, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();

        // A timer counts whole milliseconds on a coarse tick and may fire early.
        var start = GetTimestamp();
        for (var left = time; left > TimeSpan.Zero; left = time - GetElapsedTime(start))
        {
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)), this, cancellation);
        }
    }

    /// <summary>Waits for something that no simulation can hurry: a person, or another program.</summary>
    public virtual Task<T> WaitOutsideAsync<T>(Func<Task<T>> work) => work();

    /// <summary>Waits for another socket, whose time may be simulated apart from this one's.</summary>
    public virtual Task WaitForNeighbourAsync(Task neighbour) => neighbour;
}
