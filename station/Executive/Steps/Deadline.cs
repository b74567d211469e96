using Station.Domain;

namespace Station.Executive;

/// <summary>A timer that stands still while its socket waits for a shared instrument.</summary>
internal sealed class Deadline : IDisposable
{
    // Keeps a deadline that had nearly come from being looked at again and again through a long wait.
    private static readonly TimeSpan LeastExtension = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private readonly Queueing queueing;
    private readonly ITimer timer;
    private TimeSpan allowedFor;
    private bool isOver;

    public Deadline(Clock clock, Queueing queueing, TimeSpan time, Action expire)
    {
        (this.queueing, allowedFor) = (queueing, queueing.Total);
        timer = clock.CreateTimer(_ => Ring(expire), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        timer.Change(time, Timeout.InfiniteTimeSpan);
    }

    public void Dispose()
    {
        lock (gate)
        {
            isOver = true;
            timer.Dispose();
        }
    }

    private void Ring(Action expire)
    {
        lock (gate)
        {
            var owed = queueing.Total - allowedFor;
            if (isOver)
            {
                return;
            }

            if (owed > TimeSpan.Zero)
            {
                var extension = owed > LeastExtension ? owed : LeastExtension;
                allowedFor += owed;
                timer.Change(extension, Timeout.InfiniteTimeSpan);
                return;
            }
        }

        expire();
    }
}
