namespace Station.Links;

/// <summary>
/// I2C transactions. The chip cannot stop at a NACK, so the data goes in chunks, and every ACK of one is checked before the next
/// is sent. A target that has refused a byte ignores the rest.
/// </summary>
internal sealed class FtdiI2c(FtdiChannel channel, FtdiI2cSettings settings, FtdiFaults faults, TimeProvider time) : II2cLink
{
    // A bus that was seen free this recently is looked at again on the way, and not in a round trip beforehand.
    private static readonly TimeSpan StillFree = TimeSpan.FromMilliseconds(20);

    private readonly int chunk = FtdiLimits.Chunk(settings.Stretching == ClockStretching.Polled ? 0 : settings.Kilohertz);
    private long? freeAt;

    // Until a target is seen to hold the clock after a read, the end of one read and the next request may share a round trip.
    private bool readsEndPromptly = settings.Stretching != ClockStretching.Polled;

    public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
        TransactAsync(address, bytes.ToArray(), count: 0, times: 1, cancellation);

    public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return TransactAsync(address, request: null, count, times: 1, cancellation);
    }

    public async Task<byte[][]> AskAsync(byte address, ReadOnlyMemory<byte> request, int count, int times, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return [.. (await TransactAsync(address, request.ToArray(), count, times, cancellation)).Chunk(count)];
    }

    private Task<byte[]> TransactAsync(byte address, byte[]? request, int count, int times, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(address, 0x7F);
        return channel.TransferAsync(
            async exchange =>
            {
                var queue = new MpsseQueue(exchange);
                var bus = new I2cSignals(queue, settings, faults, time);
                (var wasFree, freeAt) = (freeAt is { } then && time.GetElapsedTime(then) < StillFree, null);
                await bus.AwaitIdleAsync(wasFree);
                cancellation.ThrowIfCancellationRequested();
                for (var left = times; left > 0 && GoesOn(); left--)
                {
                    if (request is not null)
                    {
                        await SendAsync(bus, queue, address, request, cancellation);
                    }

                    if (count > 0 && GoesOn())
                    {
                        await ReceiveAsync(bus, queue, address, count, cancellation);
                        bus.StopAfterNack();
                        await (left > 1 && readsEndPromptly && !bus.WasHeldAfterNack ? Task.CompletedTask : bus.MakeSureOfStopAsync());
                    }
                }

                await bus.MakeSureOfStopAsync();
                readsEndPromptly &= !bus.WasHeldAfterNack;
                freeAt = bus.Fault is null ? time.GetTimestamp() : throw bus.Fault;
                cancellation.ThrowIfCancellationRequested();
                return bus.IsSound ? [.. bus.Received] : throw new NoAcknowledgeException(address);

                bool GoesOn() => bus.IsSound && !cancellation.IsCancellationRequested;
            },
            cancellation);
    }

    private async Task SendAsync(I2cSignals bus, MpsseQueue queue, byte address, byte[] bytes, CancellationToken cancellation)
    {
        await bus.StartAsync((byte)(address << 1));
        for (var sent = 0; sent < bytes.Length && bus.IsSound && !cancellation.IsCancellationRequested; sent += chunk)
        {
            await bus.WriteAsync(bytes[sent..Math.Min(sent + chunk, bytes.Length)]);
            await (sent + chunk < bytes.Length ? queue.FlushAsync() : Task.CompletedTask);
        }

        await bus.StopAsync();
        if (bus.ExcuseUnseenStart())
        {
            await SendAsync(bus, queue, address, bytes, cancellation);
        }
    }

    /// <summary>A target lets go of SDA only after a NACK, so even a read that is given up ends with one.</summary>
    private async Task ReceiveAsync(I2cSignals bus, MpsseQueue queue, byte address, int count, CancellationToken cancellation)
    {
        await bus.StartAsync((byte)((address << 1) | 1));
        for (var (left, last) = (count, bus.WasRefused); !last; left -= chunk)
        {
            last = left <= chunk || !bus.IsSound || cancellation.IsCancellationRequested;
            await bus.ReadAsync(Math.Min(chunk, left), last);
            await (last ? Task.CompletedTask : queue.FlushAsync());
        }
    }
}
