using Station.Domain;

namespace Station.Executive;

/// <summary>
/// One bounded piece of work. Whatever ends it first decides its outcome: its own end, an exception, its timeout or a stop.
/// From that moment <see cref="Cancellation"/> is cancelled, which takes away the links and the record even if the work goes on.
/// </summary>
internal sealed class Attempt : IAsyncDisposable
{
    // Real time, for work that was cut to unwind: a program to be killed, a transfer to return.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(500);

    private readonly SocketParts socket;
    private readonly Lock gate = new();
    private readonly CancellationTokenSource cancellation = new();
    private readonly TaskCompletionSource<Outcome> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task unwinding = Task.CompletedTask;
    private string? stretch;
    private Outcome? deferred;

    public Attempt(SocketParts socket) => (this.socket, Cancellation) = (socket, cancellation.Token);

    public CancellationToken Cancellation { get; }

    public async Task<Outcome> RunAsync(Func<Task> work, TimeSpan timeout)
    {
        using var deadline = After(timeout, () => Interrupt(new(Verdict.Error, $"Timed out after {Duration.Format(timeout)}.")));

        // On another thread, so that work which blocks cannot hold the socket.
        var running = Task.Run(async () =>
        {
            try
            {
                Cancellation.ThrowIfCancellationRequested();
                await work();
                End(Outcome.Finished);
            }
            catch (Exception exception)
            {
                End(Outcome.Of(exception));
            }
        });
        var outcome = await ended.Task;
        await running.WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return outcome;
    }

    /// <summary>Ends the attempt now, or at the end of a stretch that must not be cut.</summary>
    public void Interrupt(Outcome outcome)
    {
        lock (gate)
        {
            if (stretch is null || ended.Task.IsCompleted)
            {
                End(outcome);
                return;
            }

            deferred ??= outcome;
            socket.Announce($"{outcome.Message} Waiting for the end of {stretch}, which must not be cut.");
        }
    }

    /// <summary>Ends the attempt now, whatever it is doing.</summary>
    public void End(Outcome outcome)
    {
        lock (gate)
        {
            if (!ended.Task.IsCompleted)
            {
                var cutShort = stretch is not null && outcome.Verdict == Verdict.Error;
                unwinding = cancellation.CancelAsync();
                ended.SetResult(cutShort ? outcome with { Message = $"{outcome.Message} This cut short {stretch}." } : outcome);
            }
        }
    }

    /// <summary>Does something only if the attempt has not ended, and keeps it from ending meanwhile.</summary>
    /// <exception cref="OperationCanceledException">It has ended.</exception>
    public void WhileAlive(Action action)
    {
        lock (gate)
        {
            Cancellation.ThrowIfCancellationRequested();
            action();
        }
    }

    /// <inheritdoc cref="StepContext.UncutAsync"/>
    public async Task UncutAsync(string what, TimeSpan bound, Func<Task> work)
    {
        WhileAlive(() => stretch = stretch is null ? what : throw new InvalidOperationException("Uncut stretches do not nest."));
        try
        {
            using var deadline = After(bound, () => End(new(Verdict.Error, $"Ran past its bound of {Duration.Format(bound)}.")));
            await work();
        }
        catch (Exception exception)
        {
            // A failed flash matters more than the stop that waited for it.
            End(Outcome.Of(exception));
            throw;
        }

        lock (gate)
        {
            stretch = null;
            if (deferred is not null)
            {
                End(deferred with { Message = $"{deferred.Message} That waited for the end of {what}." });
            }
        }

        Cancellation.ThrowIfCancellationRequested();
    }

    public async ValueTask DisposeAsync()
    {
        // Disposing of the source drops the callbacks that have not run yet.
        await unwinding.WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.Dispose();
    }

    private Deadline After(TimeSpan time, Action action) => new(socket.Clock, socket.Queueing, time, action);
}
