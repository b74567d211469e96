namespace Station.Simulation;

/// <summary>A look in flash. Our own convention: its record starts with the 15 bytes that 26h reports.</summary>
internal sealed record Look(byte[] Header)
{
    public const int RecordSize = 56;
    private const int HeaderSize = 15;
    private const int MostLooks = 256;

    /// <summary>What runs when flash holds no usable look: nothing.</summary>
    public static Look Dark { get; } = new(new byte[HeaderSize]);

    /// <summary>From 0 to 1. Flash holds percentages as u8.8.</summary>
    public Rgb Duty { get; } = Rgb.Each(colour => Header.U16(2 * colour) / 25600.0);

    /// <summary>The looks up to the first that makes no sense.</summary>
    public static IReadOnlyList<Look> ReadAll(NorFlash flash, FlashTable table) =>
    [
        .. Enumerable.Range(0, (int)Math.Min(table.Count(BlockKind.Looks, "LOOK"), MostLooks))
            .Select(index => new Look(flash.Read(table[BlockKind.Looks]!.Value.Address + 8 + index * RecordSize, HeaderSize)))
            .TakeWhile(look => Math.Abs(look.Duty.Sum - 1) < 0.001),
    ];
}
