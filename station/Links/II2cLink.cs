namespace Station.Links;

/// <summary>An I2C bus. A transaction goes from START to STOP, with a 7-bit address.</summary>
internal interface II2cLink
{
    /// <exception cref="NoAcknowledgeException">The device did not acknowledge.</exception>
    Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation);

    /// <summary>Reads exactly <paramref name="count"/> bytes.</summary>
    /// <exception cref="NoAcknowledgeException">The device did not acknowledge.</exception>
    Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation);

    /// <summary>
    /// A write and then a read, as two transactions, so many <paramref name="times"/> over. An adapter may save round trips by
    /// knowing of them all.
    /// </summary>
    /// <returns>Each reply.</returns>
    /// <exception cref="NoAcknowledgeException">The device did not acknowledge one of them.</exception>
    async Task<byte[][]> AskAsync(byte address, ReadOnlyMemory<byte> request, int count, int times, CancellationToken cancellation)
    {
        var replies = new byte[times][];
        for (var turn = 0; turn < times; turn++)
        {
            await WriteAsync(address, request, cancellation);
            replies[turn] = await ReadAsync(address, count, cancellation);
        }

        return replies;
    }
}
