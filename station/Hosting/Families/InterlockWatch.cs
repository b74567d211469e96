using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>
/// Looks at the interlock in real time while the unit may be on, whatever the steps are doing or waiting for. Its reads bypass
/// the trace, since they are no part of the test.
/// </summary>
internal sealed class InterlockWatch : IAsyncDisposable
{
    // One fault of the adapter is not worth a module ruined in a flash write. A run of them leaves the laser unguarded.
    private const int MostFailedReads = 3;

    private readonly PeriodicTimer timer = new(TimeSpan.FromMilliseconds(20));
    private readonly Task watching;

    private InterlockWatch(IPinLink pins, LaserGuard guard) => watching = Task.Run(() => WatchAsync(pins, guard));

    /// <summary>Null where the pins are a recording.</summary>
    public static InterlockWatch? Start(Wiring wiring, LaserGuard guard) =>
        wiring.Urls.GetValueOrDefault("pins") is ReplayUrl ? null : new(wiring.Pins!, guard);

    /// <summary>Waits for a trip that has begun.</summary>
    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await watching;
    }

    private async Task WatchAsync(IPinLink pins, LaserGuard guard)
    {
        var failedReads = 0;
        while (await timer.WaitForNextTickAsync())
        {
            try
            {
                var isOpen = guard.MayBeOn && !await pins.IsHighAsync(LaserGuard.Pin, CancellationToken.None);
                failedReads = 0;
                await (isOpen ? guard.TripAsync() : Task.CompletedTask);
            }
            catch (Exception fault)
            {
                await (++failedReads < MostFailedReads
                    ? Task.CompletedTask
                    : guard.TripAsync($"The interlock cannot be read ({fault.Message})"));
            }
        }
    }
}
