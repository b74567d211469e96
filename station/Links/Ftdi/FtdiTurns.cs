using System.Diagnostics.CodeAnalysis;

namespace Station.Links;

/// <summary>A lock that serves callers in order, and keeps none waiting beyond <see cref="FtdiLimits.Turn"/>.</summary>
[SuppressMessage("Design", "CA1001", Justification = "No wait handle is made, so nothing needs freeing.")]
internal sealed class FtdiTurns(FtdiFaults faults, TimeProvider time)
{
    private readonly SemaphoreSlim gate = new(1);

    public async Task<T> TakeAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        if (!await gate.WaitAsync(0, cancellation))
        {
            await QueueAsync(cancellation);
        }

        try
        {
            return await work();
        }
        finally
        {
            gate.Release();
        }
    }

    private async Task QueueAsync(CancellationToken cancellation)
    {
        using var deadline = new CancellationTokenSource(FtdiLimits.Turn, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, cancellation);
        try
        {
            await gate.WaitAsync(either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw faults.Busy();
        }
    }
}
