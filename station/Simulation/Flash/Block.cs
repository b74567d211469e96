namespace Station.Simulation;

/// <summary>A stretch of flash.</summary>
internal readonly record struct Block(int Address, int Size)
{
    private const int InSector = NorFlash.SectorSize - 1;

    public int End => Address + Size;

    /// <summary>The whole sectors that it touches.</summary>
    public Block Sectors => new(Address & ~InSector, ((End + InSector) & ~InSector) - (Address & ~InSector));
}

/// <summary>The blocks of an image. Each value is the offset of the block's entry in the flash table.</summary>
internal enum BlockKind
{
    Application = 0x04,
    Unnamed = 0x18,
    TiData = 0x20,
    BatchFiles = 0x28,
    Looks = 0x30,
    Sequences = 0x38,
    Cmt = 0x40,
    Cca = 0x48,
    GeneralLuts = 0x50,
    Splash = 0x58,
    Calibration = 0x60,
    Scratchpad0 = 0x68,
    Scratchpad1 = 0x70,
    Scratchpad2 = 0x78,
    Scratchpad3 = 0x80,
}
