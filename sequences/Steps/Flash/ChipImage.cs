using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>A firmware file as a chip is to hold it: with room for the unit's own blocks, which the file may stop short of.</summary>
internal sealed class ChipImage(byte[] file)
{
    private const int TagLength = 4;

    /// <summary>Null if the file's layout is unknown.</summary>
    public FlashTable? Table { get; } = FlashTable.Parse(file);

    public int Length => Alignment.Up(Math.Max(file.Length, Table?.Blocks.Values.Max(region => region.End) ?? 0), SpiFlash.SectorSize);

    /// <summary>The whole content, with these blocks where the table puts them. Without a table they are left out.</summary>
    /// <exception cref="StationFaultException">The table has no room for one of them.</exception>
    public byte[] With(IEnumerable<KeyValuePair<FlashBlock, byte[]>> blocks)
    {
        var content = new byte[Length];
        content.AsSpan().Fill(Alignment.Erased);
        file.CopyTo(content, 0);
        foreach (var (block, bytes) in Table is null ? [] : blocks)
        {
            var own = SavedBlocks.Trimmed(bytes);
            if (!Table!.Blocks.TryGetValue(block, out var region) || own.Length > region.Size)
            {
                throw new StationFaultException(
                    $"The new firmware has no room for the unit's {block.Name()} block of {own.Length} bytes, so nothing was erased. "
                    + "Use an image that has the block, or leave it out of 'keep'.");
            }

            content.AsSpan(region.Address, Alignment.Up(region.Size, SpiFlash.SectorSize)).Fill(Alignment.Erased);
            own.CopyTo(content, region.Address);
        }

        return content;
    }

    /// <summary>Whether a chip whose own table is lost was laid out like this image: most blocks start with the same tags.</summary>
    public bool IsLaidOutLike(byte[] held)
    {
        var content = With([]);
        var starts = Table?.Blocks.ExceptBy(FlashTable.UserData, block => block.Key).Select(block => block.Value.Address).ToList() ?? [];
        return 2 * starts.Count(at => held.AsSpan(at, TagLength).SequenceEqual(content.AsSpan(at, TagLength))) > starts.Count;
    }
}
