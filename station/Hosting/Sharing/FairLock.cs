namespace Station.Hosting;

/// <summary>A lock that is handed on in the order of asking, the urgent first.</summary>
internal sealed class FairLock
{
    private readonly Lock gate = new();
    private readonly PriorityQueue<TaskCompletionSource, (bool IsOrdinary, long Ticket)> waiting = new();
    private long tickets;
    private bool isHeld;

    /// <summary>If this throws, the lock was not taken.</summary>
    public async Task TakeAsync(bool isUrgent, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var granted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            if (!isHeld)
            {
                isHeld = true;
                return;
            }

            waiting.Enqueue(granted, (!isUrgent, tickets++));
        }

        using var withdrawal = cancellation.Register(() => granted.TrySetCanceled(cancellation));
        await granted.Task;
    }

    public void Release()
    {
        lock (gate)
        {
            isHeld = false;
            while (!isHeld && waiting.TryDequeue(out var next, out _))
            {
                isHeld = next.TrySetResult();
            }
        }
    }
}
