using System.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Station.Devices;

internal readonly record struct FlashRegion(int Address, int Size)
{
    public int End => Address + Size;
}

/// <summary>
/// The table of blocks at the start of an image. TI publishes no layout; this one is that of a single old image. Use it for
/// warnings and where nothing else is known, never to refuse a file.
/// </summary>
/// <param name="Blocks">Those that the image has.</param>
internal sealed record FlashTable(IReadOnlyDictionary<FlashBlock, FlashRegion> Blocks)
{
    public const int Length = 0x88;

    private static readonly (int Offset, FlashBlock Block)[] Entries =
    [
        (0x04, FlashBlock.MainApplication), (0x20, FlashBlock.ApplicationData), (0x28, FlashBlock.BatchFiles),
        (0x30, FlashBlock.Looks), (0x38, FlashBlock.Sequences), (0x40, FlashBlock.Degamma), (0x48, FlashBlock.Cca),
        (0x50, FlashBlock.GeneralLuts), (0x58, FlashBlock.Splash), (0x60, FlashBlock.OemCalibration),
        (0x68, FlashBlock.Scratchpad0), (0x70, FlashBlock.Scratchpad1), (0x78, FlashBlock.Scratchpad2), (0x80, FlashBlock.Scratchpad3),
    ];

    /// <summary>The blocks that hold one unit's own data, which a new image must not lose.</summary>
    public static IReadOnlyList<FlashBlock> UserData { get; } =
        [FlashBlock.OemCalibration, FlashBlock.Scratchpad0, FlashBlock.Scratchpad1, FlashBlock.Scratchpad2, FlashBlock.Scratchpad3];

    /// <summary>Null unless the image starts with a table whose blocks lie on sectors of a possible flash, and apart.</summary>
    public static FlashTable? Parse(ReadOnlySpan<byte> image)
    {
        if (image.Length < Length || !image.StartsWith("BATF"u8))
        {
            return null;
        }

        var blocks = new Dictionary<FlashBlock, FlashRegion>();
        foreach (var (offset, block) in Entries)
        {
            long address = ReadUInt32LittleEndian(image[offset..]), size = ReadUInt32LittleEndian(image[(offset + 4)..]);
            if (address == uint.MaxValue || size == 0)
            {
                continue;
            }

            if (address % Dlpc34xxFlash.SectorSize != 0 || address + size > Dlpc34xxFlash.MaxSize
                || blocks.Values.Any(other => address < other.End && other.Address < address + size))
            {
                return null;
            }

            blocks[block] = new FlashRegion((int)address, (int)size);
        }

        return blocks.Count > 0 ? new FlashTable(blocks) : null;
    }

    /// <summary>Null if the table does not say. For the entire flash, the smallest chip that holds every block.</summary>
    public int? SizeOf(FlashBlock block) => block switch
    {
        FlashBlock.Entire => (int)BitOperations.RoundUpToPowerOf2((uint)Blocks.Values.Max(region => region.End)),
        FlashBlock.AllButUserData =>
            UserData.Where(Blocks.ContainsKey).Min(each => (int?)Blocks[each].Address) ?? SizeOf(FlashBlock.Entire),
        _ => Blocks.TryGetValue(block, out var region) ? region.Size : null,
    };
}
