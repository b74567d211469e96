namespace Station.Links;

/// <summary>An I2C bus. Each call is one transaction, from START to STOP, with a 7-bit address.</summary>
internal interface II2cLink
{
    /// <exception cref="NoAcknowledgeException">The device did not acknowledge.</exception>
    Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation);

    /// <summary>Reads exactly <paramref name="count"/> bytes.</summary>
    /// <exception cref="NoAcknowledgeException">The device did not acknowledge.</exception>
    Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation);
}
