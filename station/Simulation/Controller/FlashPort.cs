using Station.Domain;

namespace Station.Simulation;

/// <summary>The flash commands, DDh to E4h, with their traps. Like the real one, it does not check their order.</summary>
internal sealed class FlashPort(Clock clock, SimulatedEngine engine, FlashTable table, Status status)
{
    private const int PageSize = 256;
    private const int LongestWrite = 1024;
    private const int LongestRead = 256;
    private const double EraseSecondsPerByte = 1.5 / (512 << 10);

    // An offset that the flash table does not use, so that a corrupted image still boots.
    private const int CorruptedOffset = 12;

    // A guess, and the harshest one: until a DEh is accepted, an erase takes everything.
    private FlashSelection selection = FlashSelection.EntireFlash;
    private int length;
    private int position;
    private TimeSpan erasedAt;
    private bool firmwareChanged;

    public bool IsErasing => clock.Now() < erasedAt;

    /// <summary>From an erase or a write until its read-back starts.</summary>
    public bool IsInJob { get; private set; }

    /// <summary>Called for each command that loads something from flash.</summary>
    public void NoteLoad()
    {
        if (IsInJob || firmwareChanged)
        {
            engine.Suffer(Abuse.FlashLoadDuringUpdate);
        }
    }

    /// <summary>DEh. When it is rejected, the earlier selection stands.</summary>
    public CommandError Select(byte[] p)
    {
        if (!FlashSelection.HasRightLength(p, engine.Variant.DataType))
        {
            return CommandError.ParameterCount;
        }

        if (FlashSelection.Of(p, table) is not { } selected)
        {
            return CommandError.InvalidValue;
        }

        (selection, length, position, status.FlashError) = (selected, 0, 0, false);
        return CommandError.None;
    }

    /// <summary>DFh.</summary>
    public CommandError SetLength(byte[] p)
    {
        if (p.Length != 2 || p.U16(0) > LongestWrite)
        {
            return p.Length != 2 ? CommandError.ParameterCount : CommandError.InvalidValue;
        }

        length = p.U16(0) & ~3;
        return CommandError.None;
    }

    /// <summary>DDh: b0 too large, b2 no such item.</summary>
    public byte[] Precheck(long size) => selection.Block is not { } block ? [0x04] : size > block.Size ? [0x01] : [0x00];

    /// <summary>E0h.</summary>
    public CommandError Erase(byte[] p)
    {
        if (p is not [0xAA, 0xBB, 0xCC, 0xDD])
        {
            return p.Length != 4 ? CommandError.ParameterCount : CommandError.InvalidValue;
        }

        if (Open(toChange: true) is { } block)
        {
            engine.Flash.Erase(block);
            erasedAt = clock.Now() + TimeSpan.FromSeconds(block.Sectors.Size * EraseSecondsPerByte);
        }

        return CommandError.None;
    }

    /// <summary>E1h and E2h.</summary>
    public CommandError Write(byte[] data, bool fromStart)
    {
        if (data.Length != length || length == 0)
        {
            return CommandError.ParameterCount;
        }

        position = fromStart ? 0 : position;

        // Off a page boundary nothing is stored and nothing is flagged, and so the rest of the job is lost too.
        if (Open(toChange: true) is not { } block || (block.Address + position) % PageSize != 0)
        {
            return CommandError.None;
        }

        // Padding with FFh changes nothing, so it may run to the end of the block's last sector.
        var beyond = data.AsSpan(Math.Clamp(block.Size - position, 0, length));
        if (beyond.ContainsAnyExcept((byte)0xFF) || block.Address + position + length > block.Sectors.End)
        {
            engine.Suffer(Abuse.WritePastBlock);
        }

        if (fromStart && engine.WriteJobsToCorrupt > 0)
        {
            engine.WriteJobsToCorrupt--;
            data[Math.Min(CorruptedOffset, length - 1)] ^= 1;
        }

        engine.Flash.Program(Advance(block), data);
        return CommandError.None;
    }

    /// <summary>E3h and E4h. Null if the length is more than a read can carry.</summary>
    public byte[]? Read(bool fromStart)
    {
        if (length > LongestRead)
        {
            return null;
        }

        position = fromStart ? 0 : position;
        return Open(toChange: false) is { } block ? engine.Flash.Read(Advance(block), length) : new byte[length];
    }

    /// <summary>The selected block, or null with the flash error set if it cannot be used now.</summary>
    private Block? Open(bool toChange)
    {
        if (IsErasing || selection.Block is null || (toChange && selection.IsReadOnly))
        {
            status.FlashError = true;
            return null;
        }

        IsInJob = toChange;
        firmwareChanged |= toChange && selection.IsFirmware;
        return selection.Block;
    }

    /// <summary>The address of this transfer. Nothing stops it at the end of the block.</summary>
    private int Advance(Block block)
    {
        var address = block.Address + position;
        position += length;
        return address;
    }
}
