using Station.Domain;

namespace Station.Devices;

/// <summary>
/// When a projector's lamp was confirmed out, which the projector does not tell. Kept for longer than a driver, it lets a
/// cool-down that was cut short be finished, and one that was finished not be repeated.
/// </summary>
internal sealed class LampTimer
{
    private long? outSince;

    /// <summary>Whether it may have been lit since it was last confirmed out.</summary>
    public bool WasLit { get; private set; }

    public void MayBeLit() => (WasLit, outSince) = (true, null);

    public void IsOut(Clock clock) => (WasLit, outSince) = (false, outSince ?? clock.GetTimestamp());

    /// <summary>Nothing if the lamp is not known to have gone out.</summary>
    public TimeSpan Left(TimeSpan coolDown, Clock clock) =>
        outSince is { } since && coolDown - clock.GetElapsedTime(since) is { Ticks: > 0 } left ? left : TimeSpan.Zero;
}
