using Station.Db;
using Station.Domain;

namespace Station.Hosting;

/// <summary>Keeps a forwarder at work in the background, while a command runs. Only the command's end waits for it.</summary>
internal sealed class Courier : IAsyncDisposable
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1), LongestPause = TimeSpan.FromSeconds(30);

    // With nothing to deliver, the clocks are still compared and the server told that the station is alive.
    private static readonly TimeSpan CheckIn = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource end = new();
    private readonly TimeSpan lastTry;
    private readonly TimeProvider clock;
    private readonly Task working;
    private Task<bool> delivering = Task.FromResult(false);

    public Courier(Forwarder forwarder, TimeSpan lastTry, TimeProvider clock)
    {
        (Forwarder, this.lastTry, this.clock) = (forwarder, lastTry, clock);
        working = Task.Run(WorkAsync);
    }

    public Forwarder Forwarder { get; }

    /// <returns>Null where there is no server.</returns>
    public static Courier? Start(DataFolder data, FactoryServer? server, StationFile station) =>
        server is null ? null : new(new(data, server, station.Name, TimeProvider.System), station.Server.Timeout, TimeProvider.System);

    /// <summary>Doubles with each failure. Chance spreads the stations out, or all would meet a server as it comes back.</summary>
    public static TimeSpan PauseAfter(int failures) =>
        Math.Min(Math.Pow(2, failures - 1), LongestPause / Beat) * (1 - Random.Shared.NextDouble() / 2) * Beat;

    /// <summary>Gives the last records a short time to leave. What does not stays in the outbox.</summary>
    public async ValueTask DisposeAsync()
    {
        if (end.IsCancellationRequested)
        {
            return;
        }

        await end.CancelAsync();
        await working;
        using var patience = new CancellationTokenSource(lastTry, clock);
        var token = patience.Token;
        Task last = Task.Run(async () =>
        {
            await delivering;
            return await TryAsync(() => Forwarder.DeliverAsync(retry: false, token));
        });
        await last.WaitAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await TryAsync(Forwarder.CountAsync);
        end.Dispose();
    }

    /// <summary>The forwarder's status keeps the cause of a failure.</summary>
    private static async Task<bool> TryAsync(Func<Task> work)
    {
        try
        {
            await work();
            return true;
        }
        catch (Exception exception) when (exception is StationFaultException or OperationCanceledException)
        {
            return false;
        }
    }

    private async Task WorkAsync()
    {
        var (failures, hasDelivered, token) = (0, false, end.Token);
        while (!token.IsCancellationRequested)
        {
            var retry = !hasDelivered;
            delivering = Task.Run(() => TryAsync(() => Forwarder.DeliverAsync(retry, token)));
            await CountUntilAsync(() => delivering.IsCompleted);
            (failures, hasDelivered) = delivering is { IsCompleted: true, Result: true } ? (0, true) : (failures + 1, hasDelivered);

            var (since, pause) = (clock.GetTimestamp(), failures == 0 ? CheckIn : PauseAfter(failures));
            await CountUntilAsync(() => clock.GetElapsedTime(since) >= pause || (failures == 0 && Forwarder.Status.Backlog.Waiting > 0));
        }
    }

    /// <summary>The backlog that pages show stays fresh, also while a delivery hangs.</summary>
    private async Task CountUntilAsync(Func<bool> done)
    {
        while (!end.IsCancellationRequested && await TryAsync(Forwarder.CountAsync) is var _ && !done())
        {
            await Task.Delay(Beat, clock, end.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
