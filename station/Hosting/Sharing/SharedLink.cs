using Station.Domain;
using Station.Executive;
using Station.Links;

namespace Station.Hosting;

/// <summary>One socket's way to an instrument that others use too.</summary>
/// <param name="recovery">How long the instrument may stay busy with an exchange that was cut short.</param>
internal sealed class SharedLink(IStreamLink link, Sharing sharing, TimeSpan recovery, Clock clock, Queueing queueing) : IStreamLink
{
    // Real time. A driver that was cancelled returns its turn well within this, unless it hangs.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) => link.WriteAsync(bytes, cancellation);

    public async Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        var bytes = await link.ReadAsync(timeout, cancellation);
        sharing.IsUnsettled |= bytes is [];
        return bytes;
    }

    public Task DiscardAsync(CancellationToken cancellation) => link.DiscardAsync(cancellation);

    /// <summary>The wait is bounded, since each socket ahead has one exchange, and each exchange has its timeouts.</summary>
    public async Task<IDisposable?> TakeTurnAsync(bool isUrgent, CancellationToken cancellation)
    {
        var taking = sharing.Turns.TakeAsync(isUrgent, cancellation);
        await (taking.IsCompleted ? taking : queueing.CountAsync(() => clock.WaitForNeighbourAsync(taking)));
        var turn = new Turn(sharing, cancellation);
        try
        {
            await (sharing.IsUnsettled ? queueing.CountAsync(() => SettleAsync(isUrgent, cancellation)) : Task.CompletedTask);
            return turn;
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    /// <summary>Dropping a late reply may take seconds, which an off command does not wait for.</summary>
    private async Task SettleAsync(bool isUrgent, CancellationToken cancellation)
    {
        await clock.WaitAsync(recovery, cancellation);
        await (isUrgent ? Task.CompletedTask : link.DiscardAsync(cancellation));
        sharing.IsUnsettled = false;
    }

    private sealed class Turn : IDisposable
    {
        private readonly CancellationToken cancellation;
        private readonly CancellationTokenRegistration watch;
        private Sharing? held;

        public Turn(Sharing sharing, CancellationToken cancellation)
        {
            (held, this.cancellation) = (sharing, cancellation);
            watch = cancellation.Register(() => Task.Delay(Grace).ContinueWith(_ => Release(), TaskScheduler.Default));
        }

        public void Dispose()
        {
            watch.Unregister();
            Release();
        }

        private void Release()
        {
            if (Interlocked.Exchange(ref held, null) is { } sharing)
            {
                sharing.IsUnsettled |= cancellation.IsCancellationRequested;
                sharing.Turns.Release();
            }
        }
    }
}
