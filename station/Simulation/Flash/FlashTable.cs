using System.Text;

namespace Station.Simulation;

/// <summary>Where the blocks were when the controller booted. It keeps this table in RAM, whatever is written since.</summary>
internal sealed class FlashTable
{
    public const int Size = 0x88;
    public const long Absent = 0xFFFFFFFF;

    /// <summary>Our own convention: the replies to D2h and D9h lie this far into the application, one after the other.</summary>
    public const int VersionsOffset = 0x40;

    private readonly NorFlash flash;
    private readonly Dictionary<BlockKind, Block> blocks;

    private FlashTable(NorFlash flash, Dictionary<BlockKind, Block> blocks)
    {
        (this.flash, this.blocks) = (flash, blocks);
        var versions = blocks[BlockKind.Application].Address + VersionsOffset;
        (SoftwareVersion, BuildVersion) = (flash.Read(versions, 4), flash.Read(versions + 4, 4));
    }

    public byte[] SoftwareVersion { get; }

    public byte[] BuildVersion { get; }

    /// <summary>From address 0 up to the first calibration block or scratchpad.</summary>
    public Block AllButUserData =>
        new(0, blocks.Where(entry => entry.Key >= BlockKind.Calibration).Min(entry => (int?)entry.Value.Address) ?? NorFlash.Size);

    public Block? this[BlockKind kind] => blocks.TryGetValue(kind, out var block) ? block : null;

    /// <summary>Null if the boot ROM would give up: no signature, a broken table, or no vector table.</summary>
    public static FlashTable? ReadBootable(NorFlash flash)
    {
        var table = flash.Read(0, Size);
        var blocks = new Dictionary<BlockKind, Block>();
        foreach (var kind in Enum.GetValues<BlockKind>().Where(kind => table.U32((int)kind) != Absent))
        {
            var (address, size) = (table.U32((int)kind), table.U32((int)kind + 4));
            if (address % NorFlash.SectorSize != 0 || address + size > NorFlash.Size)
            {
                return null;
            }

            blocks[kind] = new Block((int)address, (int)size);
        }

        return table.AsSpan().StartsWith("BATF"u8)
            && blocks.TryGetValue(BlockKind.Application, out var application)
            && application.Size > 0
            && IsVectorTable(flash.Read(application.Address, 8))
            ? new FlashTable(flash, blocks) : null;
    }

    /// <summary>How many items a block says that it holds now; 0 without its tag.</summary>
    public long Count(BlockKind kind, string tag) =>
        this[kind] is { } block && flash.Read(block.Address, 8) is var head && Encoding.ASCII.GetString(head, 0, 4) == tag
            ? head.U32(4) : 0;

    /// <summary>An item by the block's directory as it is now. Null if there is none, or it lies outside the block.</summary>
    public Block? FindItem(BlockKind kind, string tag, int index)
    {
        if (this[kind] is not { } block || index >= Count(kind, tag))
        {
            return null;
        }

        var entry = flash.Read(block.Address + 8 + 8 * index, 8);
        var (size, offset) = (entry.U32(0), entry.U32(4));
        return offset + size <= block.Size ? new Block(block.Address + (int)offset, (int)size) : null;
    }

    public byte[]? ReadItem(BlockKind kind, string tag, int index, int atMost = NorFlash.Size) =>
        FindItem(kind, tag, index) is { } item ? flash.Read(item.Address, Math.Min(item.Size, atMost)) : null;

    // A Cortex-M starts from a word-aligned stack pointer in SRAM, and a Thumb (odd) reset address below the peripherals.
    private static bool IsVectorTable(byte[] words) =>
        words.U32(0) is >= 0x2000_0000 and < 0x4000_0000 && words.U32(0) % 4 == 0
        && words.U32(4) < 0x4000_0000 && words.U32(4) % 2 == 1;
}
