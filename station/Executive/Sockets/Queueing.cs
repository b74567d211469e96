using Station.Domain;

namespace Station.Executive;

/// <summary>Counts the time that a socket spends waiting for instruments that its neighbours hold. No timeout includes it.</summary>
internal sealed class Queueing(Clock clock)
{
    private readonly Lock gate = new();
    private TimeSpan earlier;
    private long since;
    private int waits;

    /// <summary>So far, with any wait that is still going on.</summary>
    public TimeSpan Total
    {
        get
        {
            lock (gate)
            {
                return earlier + (waits > 0 ? clock.GetElapsedTime(since) : TimeSpan.Zero);
            }
        }
    }

    public async Task CountAsync(Func<Task> wait)
    {
        Note(+1);
        try
        {
            await wait();
        }
        finally
        {
            Note(-1);
        }
    }

    private void Note(int change)
    {
        lock (gate)
        {
            (earlier, since, waits) = (Total, clock.GetTimestamp(), waits + change);
        }
    }
}
