namespace Station.Links;

/// <summary>An SPI bus in mode 0, with one chip select for each device on it.</summary>
internal interface ISpiLink
{
    /// <summary>How many chip selects are wired.</summary>
    int Chips { get; }

    /// <summary>Selects a chip, counted from 0, writes, then reads exactly <paramref name="readCount"/> bytes, and deselects it.</summary>
    Task<byte[]> TransferAsync(int chip, ReadOnlyMemory<byte> bytes, int readCount, CancellationToken cancellation);

    /// <summary>Lets the pins float until the next transfer, so that the unit can boot from the same bus.</summary>
    Task ReleaseAsync(CancellationToken cancellation);
}
