namespace Station.Links;

/// <summary>A stream of bytes each way, such as a serial port or a TCP connection. It knows nothing of frames.</summary>
internal interface IStreamLink
{
    Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation);

    /// <summary>The bytes that have arrived, which may be part of a reply. Empty if none came within the timeout.</summary>
    Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation);

    /// <summary>Drops what has arrived unread, so that a late reply is not taken for the next one.</summary>
    Task DiscardAsync(CancellationToken cancellation);

    /// <summary>
    /// Has the link to itself for a whole exchange, until the result is disposed of. That is null for a link that nobody shares.
    /// Never ask for a turn while holding one: since nobody waits with a turn in hand, no two can wait for each other.
    /// </summary>
    /// <param name="isUrgent">Goes ahead of those that are not. For switching off.</param>
    /// <param name="cancellation">Ends the wait, and also the turn of a holder that never returns.</param>
    Task<IDisposable?> TakeTurnAsync(bool isUrgent, CancellationToken cancellation) => Task.FromResult<IDisposable?>(null);
}
