using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>
/// One SPI NOR flash chip, by the commands that makers share. The chip reports no errors: it ignores what it will not do, so
/// only reading back proves a write. Whatever else is on its bus must be held in reset.
/// </summary>
/// <param name="chip">Its select, counted from 0.</param>
internal sealed class SpiFlash(ISpiLink link, int chip, Clock clock)
{
    public const int PageSize = 256, SectorSize = 4096, BlockSize = 64 << 10;

    private const byte WriteStatus = 0x01, PageProgram = 0x02, Read = 0x03, ReadStatus = 0x05, WriteEnable = 0x06;
    private const byte SectorErase = 0x20, ReadId = 0x9F, BlockErase = 0xD8;
    private const byte Busy = 0x01, Enabled = 0x02;

    // BP0 to BP2, and the bit that is BP3 for some makers and TB for others. Bit 6 is left alone, as it may be QE.
    private const byte Protecting = 0x3C;
    private const int ReadSize = 32 << 10;
    private const int IdReads = 3;

    // Several times the worst that common datasheets allow: 3 ms for a page, 15 ms for the status, 0.4 s and 2 s for erases.
    private static readonly TimeSpan WriteTimeout = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan EraseTimeout = TimeSpan.FromSeconds(6);
    private static readonly TimeSpan ErasePollInterval = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan WritePollInterval = TimeSpan.FromMilliseconds(1);

    // A page is done within a USB round trip or a few, and on Windows the shortest wait can take 15 ms.
    private const int PollsWithoutWaiting = 8;

    /// <summary>What messages call it.</summary>
    public string Name => $"flash {chip + 1}";

    /// <exception cref="UnitFailureException">No chip answers.</exception>
    /// <exception cref="StationFaultException">The answer is different each time.</exception>
    public async Task<JedecId> IdentifyAsync(CancellationToken cancellation)
    {
        HashSet<JedecId> answers = [];
        for (var read = 0; read < IdReads; read++)
        {
            var reply = await TransferAsync([ReadId], 3, cancellation);
            answers.Add(new(reply[0], reply[1], reply[2]));
        }

        return answers.Count > 1
            ? throw new StationFaultException(
                $"The ID of {Name} reads differently each time: {string.Join(", ", answers)}. "
                + "Check that RESETZ reaches the unit, and the SPI wiring and speed.")
            : answers.Single() is { IsChip: true } id ? id
            : throw new UnitFailureException(
                $"No chip answers as {Name}: its ID reads {answers.Single()}. Check that it is fitted. "
                + "If every unit fails so, check the SPI wiring and that chip select.");
    }

    public async Task<byte[]> ReadAsync(int address, int length, FlashProgress? progress, CancellationToken cancellation)
    {
        var data = new byte[length];
        for (var done = 0; done < length;)
        {
            var piece = await TransferAsync(Command(Read, address + done), Math.Min(ReadSize, length - done), cancellation);
            piece.CopyTo(data, done);
            done += piece.Length;
            await (progress?.Invoke(FlashStage.Reading, done, length) ?? Task.CompletedTask);
        }

        return data;
    }

    /// <summary>Clears the block-protect bits, for good.</summary>
    /// <returns>The status register as it was, or null if nothing was protected.</returns>
    /// <exception cref="UnitFailureException">The status register is locked.</exception>
    public async Task<byte?> UnprotectAsync(CancellationToken cancellation)
    {
        var status = await ReadStatusAsync(cancellation);
        if ((status & Protecting) == 0)
        {
            return null;
        }

        await EnableAndSendAsync([WriteStatus, (byte)(status & ~(Protecting | Enabled | Busy))], cancellation);
        var after = await WaitAsync("writing its status register", WriteTimeout, WritePollInterval, cancellation);
        return (after & Protecting) == 0 ? status : throw new UnitFailureException(
            $"The unit's {Name} is write-protected, and its status register ({after:X2}) is locked. Check that its /WP pin is high.");
    }

    /// <param name="size"><see cref="SectorSize"/> or <see cref="BlockSize"/>.</param>
    public async Task EraseAsync(int address, int size, CancellationToken cancellation)
    {
        await EnableAndSendAsync(Command(size == BlockSize ? BlockErase : SectorErase, address), cancellation);
        await WaitAsync($"erasing at {address:X}h", EraseTimeout, ErasePollInterval, cancellation);
    }

    /// <param name="page">Data that passes the end of a page would wrap to its start.</param>
    public async Task ProgramAsync(int address, ReadOnlyMemory<byte> page, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(address % PageSize + page.Length, PageSize, nameof(page));
        await EnableAndSendAsync([.. Command(PageProgram, address), .. page.Span], cancellation);
        await WaitAsync($"writing at {address:X}h", WriteTimeout, WritePollInterval, cancellation);
    }

    private static byte[] Command(byte opcode, int address) => address is >= 0 and < 1 << 24
        ? [opcode, (byte)(address >> 16), (byte)(address >> 8), (byte)address]
        : throw new ArgumentOutOfRangeException(nameof(address), address, "Three bytes address 16 MiB.");

    private async Task EnableAndSendAsync(byte[] command, CancellationToken cancellation)
    {
        await TransferAsync([WriteEnable], 0, cancellation);
        var status = await ReadStatusAsync(cancellation);
        if ((status & (Enabled | Busy)) != Enabled)
        {
            throw new UnitFailureException(
                $"The unit's {Name} does not enable writing: its status reads {status:X2}. Check its power and that the unit is seated.");
        }

        await TransferAsync(command, 0, cancellation);
    }

    /// <summary>The time is looked at before each poll, so that a stall of the PC is not blamed on the chip.</summary>
    private async Task<byte> WaitAsync(string doing, TimeSpan timeout, TimeSpan interval, CancellationToken cancellation)
    {
        var start = clock.GetTimestamp();
        for (var polls = 1; ; polls++)
        {
            var isLate = clock.GetElapsedTime(start) >= timeout;
            var status = await ReadStatusAsync(cancellation);
            if ((status & Busy) == 0)
            {
                return status;
            }

            if (isLate)
            {
                throw new UnitFailureException(
                    $"The unit's {Name} was still {doing} after {Duration.Format(timeout)}: its status reads {status:X2}. "
                    + "Check that the unit is seated, or replace the chip.");
            }

            if (interval > WritePollInterval || polls >= PollsWithoutWaiting)
            {
                await clock.WaitAsync(interval, cancellation);
            }
        }
    }

    private async Task<byte> ReadStatusAsync(CancellationToken cancellation) => (await TransferAsync([ReadStatus], 1, cancellation))[0];

    private Task<byte[]> TransferAsync(byte[] bytes, int readCount, CancellationToken cancellation) =>
        link.TransferAsync(chip, bytes, readCount, cancellation);
}
