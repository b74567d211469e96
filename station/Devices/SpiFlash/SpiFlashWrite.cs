using Station.Domain;

namespace Station.Devices;

/// <param name="SectorsWritten">Those that did not already match.</param>
/// <param name="ClearedProtection">The status register as it was found, if its block-protect bits had to be cleared.</param>
internal sealed record SpiFlashResult(int Attempts, int SectorsWritten, byte? ClearedProtection);

/// <summary>Makes a chip hold an image from address 0. It changes only the sectors that differ, and none beyond the image.</summary>
internal sealed class SpiFlashWrite
{
    private const int SectorsInBlock = SpiFlash.BlockSize / SpiFlash.SectorSize;

    // One block erase takes about as long as this many sector erases.
    private const int SectorsWorthABlock = 4;

    private readonly SpiFlash flash;
    private readonly byte[] image;

    /// <param name="data">It is padded with FF to a whole sector.</param>
    public SpiFlashWrite(SpiFlash flash, int chipSize, ReadOnlySpan<byte> data)
    {
        RequireFit(flash, chipSize, data.Length);
        (this.flash, image) = (flash, new byte[Alignment.Up(data.Length, SpiFlash.SectorSize)]);
        image.AsSpan().Fill(Alignment.Erased);
        data.CopyTo(image);
    }

    /// <exception cref="BadInputException">An image of this size would wrap to the start of the chip.</exception>
    public static void RequireFit(SpiFlash flash, int chipSize, int size)
    {
        if (size > chipSize)
        {
            throw new BadInputException(
                $"An image of {size} bytes does not fit the unit's {flash.Name}, which holds {chipSize}. Nothing was erased.");
        }
    }

    /// <summary>The longest that <see cref="RunAsync"/> may need.</summary>
    public static TimeSpan TimeBound(int size, int retries)
    {
        // For each sector: the slowest erase, 16 pages with a slow adapter's round trips, and three passes over a 100 kHz bus.
        var perSector = TimeSpan.FromSeconds(0.4 + 16 * 0.05 + 1);
        return (TimeSpan.FromSeconds(10) + perSector * Math.Ceiling((double)size / SpiFlash.SectorSize)) * (retries + 1.0);
    }

    /// <summary>Compares everything, writes what differs, and reads it back. What still differs is written again.</summary>
    /// <exception cref="UnitFailureException">It still differs after the last attempt, or the chip is locked or has stopped.</exception>
    public async Task<SpiFlashResult> RunAsync(int retries, FlashProgress? progress, CancellationToken cancellation)
    {
        var report = progress ?? ((_, _, _) => Task.CompletedTask);
        var held = await flash.ReadAsync(0, image.Length, report, cancellation);
        var sectors = Differing(held);
        if (sectors.Count == 0)
        {
            return new(Attempts: 1, SectorsWritten: 0, ClearedProtection: null);
        }

        var protection = await flash.UnprotectAsync(cancellation);
        for (var attempt = 1; ; attempt++)
        {
            await WriteAsync(held, report, cancellation);
            if (attempt == 1 && IsProvedAlone(sectors, held) && await HoldsAsync(sectors, report, cancellation))
            {
                return new(attempt, sectors.Count, protection);
            }

            held = await flash.ReadAsync(0, image.Length, (_, done, total) => report(FlashStage.Verifying, done, total), cancellation);
            var offset = image.AsSpan().CommonPrefixLength(held);
            if (offset == image.Length)
            {
                return new(attempt, sectors.Count, protection);
            }

            if (attempt > retries)
            {
                throw new UnitFailureException(
                    $"Writing {flash.Name} failed on attempt {attempt}. It first differs at offset {offset:X}h, which reads "
                    + $"{held[offset]:X2} where {image[offset]:X2} was written. If every unit fails so, lower the SPI speed.");
            }
        }
    }

    private static bool IsErased(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept(Alignment.Erased);

    private static ReadOnlySpan<byte> Sector(byte[] bytes, int address) => bytes.AsSpan(address, SpiFlash.SectorSize);

    private static IEnumerable<int> Addresses(int start, int size, int step) =>
        Enumerable.Range(0, size / step).Select(index => start + index * step);

    private List<int> Differing(byte[] held) =>
        [.. Addresses(0, image.Length, SpiFlash.SectorSize).Where(address => !Sector(image, address).SequenceEqual(Sector(held, address)))];

    /// <summary>
    /// Whether reading these sectors back is enough, the rest having just been compared. An erase or a page that went to a wrong
    /// address leaves its own sector wrong, provided that the erase was needed, and then the whole chip is read. A chip whose
    /// addresses wrap differs in many sectors, and is read whole too.
    /// </summary>
    private bool IsProvedAlone(List<int> sectors, byte[] held) =>
        sectors.Count * SpiFlash.SectorSize <= image.Length / 8 && sectors.TrueForAll(sector =>
            IsErased(Sector(held, sector)) || Enumerable.Range(sector, SpiFlash.SectorSize).Any(at => (image[at] & ~held[at]) != 0));

    private async Task<bool> HoldsAsync(List<int> sectors, FlashProgress report, CancellationToken cancellation)
    {
        foreach (var (index, sector) in sectors.Index())
        {
            var read = await flash.ReadAsync(sector, SpiFlash.SectorSize, progress: null, cancellation);
            if (!Sector(image, sector).SequenceEqual(read))
            {
                return false;
            }

            await report(FlashStage.Verifying, index + 1, sectors.Count);
        }

        return true;
    }

    private async Task WriteAsync(byte[] held, FlashProgress report, CancellationToken cancellation)
    {
        var sectors = Differing(held);
        var (done, total) = (0, sectors.Count * SpiFlash.SectorSize);
        foreach (var block in sectors.GroupBy(address => address / SpiFlash.BlockSize * SpiFlash.BlockSize))
        {
            var used = block.Where(address => !IsErased(Sector(held, address))).ToList();
            var isWhole = block.Count() == SectorsInBlock && used.Count >= SectorsWorthABlock;
            foreach (var address in isWhole ? [block.Key] : used)
            {
                await flash.EraseAsync(address, isWhole ? SpiFlash.BlockSize : SpiFlash.SectorSize, cancellation);
            }

            foreach (var sector in block)
            {
                await ProgramSectorAsync(sector, cancellation);
                await report(FlashStage.Writing, done += SpiFlash.SectorSize, total);
            }
        }
    }

    private async Task ProgramSectorAsync(int sector, CancellationToken cancellation)
    {
        foreach (var address in Addresses(sector, SpiFlash.SectorSize, SpiFlash.PageSize))
        {
            var page = image.AsMemory(address, SpiFlash.PageSize);
            if (!IsErased(page.Span))
            {
                await flash.ProgramAsync(address, page, cancellation);
            }
        }
    }
}
