namespace Station.Simulation;

/// <summary>
/// The SPI face of a W25Q32, with its typical times. As on the real part, a command takes effect when the select rises, and one
/// that is cut short, not enabled, aimed at a protected address or sent while the chip is busy is dropped without a sign.
/// </summary>
internal sealed class SpiNorChip(NorFlash cells, Func<TimeSpan> now) : ISpiChip
{
    private const byte Floating = 0xFF;
    private const int PageSize = 256;
    private const int BlockSize = 64 << 10;

    private readonly List<byte> received = [];
    private bool listening;
    private int clocked;
    private byte[] page = [];
    private bool writeEnabled;
    private TimeSpan idleAt;

    public IReadOnlyList<byte> JedecId { get; set; } = [0xEF, 0x40, 0x16];

    /// <summary>Bits 7 to 2 of the status register, which outlast the power: SRP, SEC, TB and BP2 to BP0.</summary>
    public byte Protection { get; set; }

    /// <summary>With SRP set, a low /WP pin locks the status register.</summary>
    public bool WriteProtectPinIsLow { get; set; }

    /// <summary>The next erase or write does not end until the power goes.</summary>
    public bool Hangs { get; set; }

    /// <summary>This many of the next page programs store nothing. A retry mends it.</summary>
    public int PagesToLose { get; set; }

    public int BytesErased { get; private set; }

    public int PagesProgrammed { get; private set; }

    public bool IsBusy => now() < idleAt;

    private byte Status => (byte)(Protection | (IsBusy ? 0x03 : writeEnabled ? 0x02 : 0));

    private int Address => (received[1] << 16 | received[2] << 8 | received[3]) % NorFlash.Size;

    public void Select()
    {
        received.Clear();
        (listening, clocked) = (true, 0);
    }

    public byte Output() => !listening || clocked == 0 ? Floating : received[0] switch
    {
        0x05 => Status,
        0x9F when clocked <= JedecId.Count => JedecId[clocked - 1],
        0x03 when clocked >= 4 => Stored(clocked - 4),
        0x0B when clocked >= 5 => Stored(clocked - 5),
        _ => Floating,
    };

    public void Input(byte value)
    {
        listening &= clocked > 0 || value == 0x05 || !IsBusy;
        if (listening && (clocked++ < 4 || received[0] is not (0x03 or 0x0B)))
        {
            received.Add(value);
        }
    }

    public void Deselect()
    {
        if (listening)
        {
            Execute();
        }

        listening = false;
    }

    internal void LosePower() => (listening, writeEnabled, idleAt) = (false, false, default);

    private byte Stored(int offset)
    {
        if (offset % PageSize == 0)
        {
            page = cells.Read((Address + offset) % NorFlash.Size, PageSize);
        }

        return page[offset % PageSize];
    }

    private void Execute()
    {
        switch (received)
        {
            case [0x06 or 0x04]:
                writeEnabled = received[0] == 0x06;
                break;
            case [0x01, _] or [0x01, _, _] when !(WriteProtectPinIsLow && Protection >= 0x80):
                Change(milliseconds: 10, () => Protection = (byte)(received[1] & 0xFC));
                break;
            case [0x02, _, _, _, _, ..] when !IsProtected(Around(PageSize)):
                Change(milliseconds: 0.4, ProgramPage);
                break;
            case [0x20, _, _, _]:
                Erase(Around(NorFlash.SectorSize), milliseconds: 45);
                break;
            case [0xD8, _, _, _]:
                Erase(Around(BlockSize), milliseconds: 150);
                break;
            case [0xC7 or 0x60]:
                Erase(new Block(0, NorFlash.Size), milliseconds: 10_000);
                break;
        }
    }

    private Block Around(int size) => new(Address / size * size, size);

    private void Change(double milliseconds, Action change)
    {
        if (writeEnabled)
        {
            change();
            (writeEnabled, idleAt) = (false, Hangs ? TimeSpan.MaxValue : now() + TimeSpan.FromMilliseconds(milliseconds));
        }
    }

    private void Erase(Block block, double milliseconds)
    {
        if (!IsProtected(block))
        {
            Change(milliseconds, () =>
            {
                cells.Erase(block);
                BytesErased += block.Size;
            });
        }
    }

    /// <summary>Data that passes the end of the page goes to its start, where it replaces what was sent before.</summary>
    private void ProgramPage()
    {
        PagesProgrammed++;
        if (PagesToLose > 0)
        {
            PagesToLose--;
            return;
        }

        var latch = new byte[PageSize];
        Array.Fill(latch, (byte)0xFF);
        for (int i = 4, at = Address; i < received.Count; i++, at++)
        {
            latch[at % PageSize] = received[i];
        }

        cells.Program(Around(PageSize).Address, latch);
    }

    /// <summary>BP doubles the protected stretch from one block (with SEC, one sector), at the top or with TB the bottom.</summary>
    private bool IsProtected(Block block)
    {
        var size = (Protection >> 2 & 7) switch
        {
            0 => 0,
            7 => NorFlash.Size,
            var bp when (Protection & 0x40) != 0 => NorFlash.SectorSize << Math.Min(bp - 1, 3),
            var bp => BlockSize << (bp - 1),
        };
        return (Protection & 0x20) != 0 ? block.Address < size : block.End > NorFlash.Size - size;
    }
}
