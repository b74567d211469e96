namespace Station.Links;

/// <summary>A stream of bytes each way, such as a serial port or a TCP connection. It knows nothing of frames.</summary>
internal interface IStreamLink
{
    Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation);

    /// <summary>The bytes that have arrived, which may be part of a reply. Empty if none came within the timeout.</summary>
    Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation);

    /// <summary>Drops what has arrived unread, so that a late reply is not taken for the next one.</summary>
    Task DiscardAsync(CancellationToken cancellation);
}
