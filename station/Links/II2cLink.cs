namespace Station.Links;

/// <summary>An I2C bus. A transaction goes from START to STOP, with a 7-bit address.</summary>
internal interface II2cLink
{
    /// <exception cref="NoAcknowledgeException">The device did not acknowledge.</exception>
    Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation);

    /// <summary>Reads exactly <paramref name="count"/> bytes.</summary>
    /// <exception cref="NoAcknowledgeException">The device did not acknowledge.</exception>
    Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation);

    /// <summary>A write and then a read, as two transactions. An adapter may save a round trip by knowing of both.</summary>
    /// <exception cref="NoAcknowledgeException">The device did not acknowledge one of them.</exception>
    async Task<byte[]> AskAsync(byte address, ReadOnlyMemory<byte> request, int count, CancellationToken cancellation)
    {
        await WriteAsync(address, request, cancellation);
        return await ReadAsync(address, count, cancellation);
    }
}
