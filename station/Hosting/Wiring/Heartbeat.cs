using Station.Links;

namespace Station.Hosting;

/// <summary>
/// Toggles a pin while a unit may be powered. A watchdog in the fixture cuts the power when the edges stop, which is the only
/// thing that switches a unit off when the process is killed. The pin bypasses the trace, since it is no part of the test.
/// </summary>
internal sealed class Heartbeat : IAsyncDisposable
{
    public const string Pin = "HEARTBEAT";

    private static readonly TimeSpan HalfPeriod = TimeSpan.FromMilliseconds(250);

    private readonly PeriodicTimer timer = new(HalfPeriod);
    private readonly Task beating;

    private Heartbeat(IPinLink pins) => beating = Task.Run(() => BeatAsync(pins));

    /// <summary>Null unless the socket has a live pin for it.</summary>
    public static Heartbeat? Start(Wiring wiring) =>
        wiring.PinNames.Contains(Pin) && wiring.Urls["pins"] is not ReplayUrl ? new(wiring.Pins!) : null;

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await beating;
    }

    private async Task BeatAsync(IPinLink pins)
    {
        for (var high = true; ; high = !high)
        {
            await SetAsync(high);
            if (!await timer.WaitForNextTickAsync())
            {
                await SetAsync(false);
                return;
            }
        }

        // A fault of the adapter meets the run too, which reports it. Meanwhile the watchdog does its job.
        async Task SetAsync(bool high) =>
            await pins.SetAsync(Pin, high, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
