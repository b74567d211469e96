namespace Station.Links;

/// <summary>
/// A link whose handle is reached by calls that block. It opens on first use, closes on a fault and opens again on the next use.
/// A caller can stop waiting, but the call itself keeps its turn until it returns, so nothing ever overtakes it.
/// </summary>
/// <param name="name">What messages call the link, such as <c>/dev/i2c-1</c>.</param>
internal abstract class BlockingLink<THandle>(string name) : IDisposable where THandle : class, IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private THandle? handle;
    private volatile bool isDisposed;

    /// <summary>The longest that a call may take, beyond any wait that was asked for.</summary>
    public TimeSpan Bound { get; init; } = TimeSpan.FromSeconds(8);

    protected string Name => name;

    /// <summary>Only for work inside <see cref="RunAsync"/>, as are <see cref="IsOpen"/> and <see cref="Close"/>.</summary>
    protected THandle Handle => handle ??= Open();

    protected bool IsOpen => handle is not null;

    public void Dispose()
    {
        isDisposed = true;

        // A call that is under way closes the handle as it returns.
        if (turn.Wait(0))
        {
            EndTurn();
        }
    }

    protected abstract THandle Open();

    /// <summary>What went wrong and the cure, in sentences that name the link.</summary>
    protected abstract string Explain(Exception fault);

    protected void Close()
    {
        try
        {
            handle?.Dispose();
        }
        catch (Exception fault) when (IsFault(fault))
        {
            // An unplugged device may refuse even to close.
        }

        handle = null;
    }

    /// <param name="waits">How long the work may wait on purpose.</param>
    protected async Task<T> RunAsync<T>(Func<T> work, TimeSpan waits, CancellationToken cancellation)
    {
        if (!await turn.WaitAsync(Bound, cancellation))
        {
            throw Stuck();
        }

        // On a thread of its own, so that a call which hangs costs the pool nothing.
        var running = Task.Factory.StartNew(
            () => TakeTurn(work, cancellation), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            return await running.WaitAsync(Bound + waits, cancellation);
        }
        catch (TimeoutException)
        {
            throw Stuck();
        }
    }

    protected static bool IsFault(Exception exception) => exception is IOException or UnauthorizedAccessException or TimeoutException
        or InvalidOperationException or ArgumentException or NotSupportedException or System.Net.Sockets.SocketException;

    private T TakeTurn<T>(Func<T> work, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            return isDisposed ? throw new LinkException($"{name} was used after the station closed it.") : work();
        }
        catch (Exception fault) when (fault is not LinkException && IsFault(fault))
        {
            Close();
            throw new LinkException(Explain(fault), fault);
        }
        finally
        {
            EndTurn();
        }
    }

    private void EndTurn()
    {
        if (isDisposed)
        {
            Close();
        }

        turn.Release();
    }

    private LinkException Stuck() => new($"{name} is stuck: a call to its driver has not returned. Disconnect it and connect it again.");
}
