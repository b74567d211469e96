namespace Station.Links;

/// <summary>I2C transactions. The chip cannot stop at a NACK, so the address goes alone and the data in chunks.</summary>
internal sealed class FtdiI2c(FtdiChannel channel, FtdiI2cSettings settings, FtdiFaults faults, TimeProvider time) : II2cLink
{
    private readonly int chunk = FtdiLimits.Chunk(settings.Stretching == ClockStretching.Polled ? 0 : settings.Kilohertz);

    public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        var pieces = bytes.ToArray().Chunk(chunk).ToList();
        return TransactAsync(address, reading: false, SendAsync, cancellation);

        async Task<byte[]?> SendAsync(I2cSignals bus)
        {
            foreach (var piece in pieces.TakeWhile(_ => !cancellation.IsCancellationRequested))
            {
                if (!await bus.WriteAsync(piece))
                {
                    return null;
                }
            }

            return [];
        }
    }

    public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return TransactAsync(address, reading: true, ReceiveAsync, cancellation);

        // A target lets go of SDA only after a NACK, so even a cancelled read ends with one.
        async Task<byte[]?> ReceiveAsync(I2cSignals bus)
        {
            List<byte> reply = [];
            for (var last = false; !last;)
            {
                last = count - reply.Count <= chunk || cancellation.IsCancellationRequested;
                reply.AddRange(await bus.ReadAsync(Math.Min(chunk, count - reply.Count), last));
            }

            return [.. reply];
        }
    }

    /// <param name="data">Moves the data, and returns null if a byte was not acknowledged.</param>
    private Task<byte[]> TransactAsync(
        byte address, bool reading, Func<I2cSignals, Task<byte[]?>> data, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(address, 0x7F);
        return channel.TransferAsync(
            async exchange =>
            {
                var bus = new I2cSignals(exchange, settings, faults, time);
                await bus.AwaitIdleAsync();
                cancellation.ThrowIfCancellationRequested();
                var result = await bus.StartAsync((byte)((address << 1) | (reading ? 1 : 0))) ? await data(bus) : null;
                await bus.StopAsync();
                cancellation.ThrowIfCancellationRequested();
                return result ?? throw new NoAcknowledgeException(address);
            },
            cancellation);
    }
}
