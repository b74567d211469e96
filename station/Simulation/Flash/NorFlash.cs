namespace Station.Simulation;

/// <summary>
/// A 4 MiB NOR flash: erasing sets whole sectors to FFh, and programming only clears bits. Addresses wrap at its end.
/// A sector takes memory of its own only once it is programmed; until then it is the shared image's, or blank.
/// </summary>
internal sealed class NorFlash
{
    public const int Size = 4 << 20;
    public const int SectorSize = 4096;

    // In the padding after the flash table: every ordinary image has FFh there, and the unit still boots.
    private const int StuckAddress = 0x800;
    private const byte StuckMask = 0xEF;

    private static readonly ReadOnlyMemory<byte> Blank = Enumerable.Repeat((byte)0xFF, SectorSize).ToArray();

    private readonly ReadOnlyMemory<byte> image;
    private readonly Dictionary<int, byte[]?> changed = [];

    /// <param name="image">The first contents, in whole sectors. It is never written to.</param>
    public NorFlash(ReadOnlyMemory<byte> image) => this.image = image;

    public bool HasStuckBit { get; set; }

    public byte[] Read(int address, int count)
    {
        var bytes = new byte[count];
        for (var done = 0; done < count;)
        {
            var (sector, offset) = Math.DivRem((address + done) % Size, SectorSize);
            var length = Math.Min(count - done, SectorSize - offset);
            Sector(sector).Slice(offset, length).CopyTo(bytes.AsSpan(done));
            done += length;
        }

        if (HasStuckBit && address <= StuckAddress && StuckAddress < address + count)
        {
            bytes[StuckAddress - address] &= StuckMask;
        }

        return bytes;
    }

    public void Program(int address, byte[] bytes)
    {
        for (var done = 0; done < bytes.Length;)
        {
            var (sector, offset) = Math.DivRem((address + done) % Size, SectorSize);
            var cells = changed[sector] = changed.GetValueOrDefault(sector) ?? Sector(sector).ToArray();
            while (offset < SectorSize && done < bytes.Length)
            {
                cells[offset++] &= bytes[done++];
            }
        }
    }

    /// <summary>Erases every sector that the block touches.</summary>
    public void Erase(Block block)
    {
        for (var address = block.Sectors.Address; address < block.Sectors.End; address += SectorSize)
        {
            changed[address / SectorSize] = null;
        }
    }

    private ReadOnlySpan<byte> Sector(int sector) =>
        changed.TryGetValue(sector, out var cells) ? cells ?? Blank.Span
        : sector * SectorSize < image.Length ? image.Span.Slice(sector * SectorSize, SectorSize)
        : Blank.Span;
}
