using Station.Domain;
using Station.Links;

namespace Station.Sequences;

/// <summary>Holds transfers back until the quiet time after PROJ_ON is over, even if the step that began it was cut short.</summary>
internal sealed class QuietBus(II2cLink link, TimeSpan quiet, PowerState power, Clock clock) : II2cLink
{
    public async Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        await WaitOutAsync(cancellation);
        await link.WriteAsync(address, bytes, cancellation);
    }

    public async Task<byte[][]> AskAsync(byte address, ReadOnlyMemory<byte> request, int count, int times, CancellationToken cancellation)
    {
        await WaitOutAsync(cancellation);
        return await link.AskAsync(address, request, count, times, cancellation);
    }

    // Every exchange starts with a write, so a read need not wait.
    public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) => link.ReadAsync(address, count, cancellation);

    private Task WaitOutAsync(CancellationToken cancellation) =>
        power.WokenAt is { } woken && quiet - clock.GetElapsedTime(woken) is { Ticks: > 0 } left
            ? clock.WaitAsync(left, cancellation)
            : Task.CompletedTask;
}
