namespace Station.Simulation;

/// <summary>What DEh selected.</summary>
/// <param name="Block">Null for an item that its block does not hold, which only the precheck or a transfer shows.</param>
internal sealed record FlashSelection(byte Type, Block? Block)
{
    public static FlashSelection EntireFlash { get; } = new(0x00, new Block(0, NorFlash.Size));

    public bool IsFirmware => Type is 0x00 or 0x02;

    public bool IsReadOnly => Type is 0x51 or 0x61;

    public static bool HasRightLength(byte[] p, DataTypeForm form)
    {
        var shortest = p.FirstOrDefault() switch { 0x91 => 2, 0x51 or 0x61 => 3, 0xB1 or 0xB3 or 0xB5 or 0xB7 => 4, _ => 1 };
        var isShort = shortest == 1 ? p.Length == 1 : p.Length >= shortest && p.Length <= 4;
        return (p.Length == 4 && form != DataTypeForm.ShortOnly) || (isShort && form != DataTypeForm.LongOnly);
    }

    /// <summary>Null for a type that is unknown, or whose block the image lacks.</summary>
    public static FlashSelection? Of(byte[] p, FlashTable table)
    {
        var type = p[0];
        if (type is 0x00 or 0x02)
        {
            return type == 0x00 ? EntireFlash : new(type, table.AllButUserData);
        }

        if (KindOf(type) is not { } kind || table[kind] is not { } block)
        {
            return null;
        }

        return type switch
        {
            0x51 => new(type, table.FindItem(kind, "SEQS", p[2])),
            0x61 => new(type, table.FindItem(kind, "CMTS", p[2])),
            0x91 => new(type, table.FindItem(kind, "SPLA", p[1])),
            0xB1 or 0xB3 or 0xB5 or 0xB7 => p[1] * NorFlash.SectorSize + p.U16(2) is var skip && skip % 4 == 0 && skip < block.Size
                ? new(type, new Block(block.Address + skip, block.Size - skip)) : null,
            _ => new(type, block),
        };
    }

    private static BlockKind? KindOf(byte type) => type switch
    {
        0x10 => BlockKind.Application,
        0x20 => BlockKind.TiData,
        0x30 => BlockKind.BatchFiles,
        0x40 => BlockKind.Looks,
        0x50 or 0x51 => BlockKind.Sequences,
        0x60 or 0x61 => BlockKind.Cmt,
        0x70 => BlockKind.Cca,
        0x80 => BlockKind.GeneralLuts,
        0x90 or 0x91 => BlockKind.Splash,
        0xA0 => BlockKind.Calibration,
        0xB0 or 0xB1 => BlockKind.Scratchpad0,
        0xB2 or 0xB3 => BlockKind.Scratchpad1,
        0xB4 or 0xB5 => BlockKind.Scratchpad2,
        0xB6 or 0xB7 => BlockKind.Scratchpad3,
        0xC0 => BlockKind.Unnamed,
        _ => null,
    };
}
