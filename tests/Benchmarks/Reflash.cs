using Station.Devices;
using Station.Simulation;
using Station.Tests.Support;

namespace Station.Benchmarks;

/// <summary>
/// One chip over SPI when 5 % of its sectors differ, against erasing, writing and verifying it all. Both go through the MPSSE code in
/// simulated time, so the figure does not depend on the machine.
/// </summary>
internal static class Reflash
{
    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        var dense = new Chance(0, "image").Bytes(SpiFlash.BlockSize * (int)Math.Ceiling(16 * scale));
        foreach (var (name, image) in new[] { ("a full image", dense), ("the sample image", SampleFirmware.Build(new(1, 0, 0))) })
        {
            var (clock, changed) = (new SimulatedClock(), Changed(image));
            var bench = new LightEngineBench(clock, pictureArea: 1, seed: 0);
            bench.Insert("U1", lot: null, []);
            await bench.Pins.SetAsync("RESETZ", false, default);
            await bench.Supply.WriteAsync("VOLT 19\nCURR 3\nOUTP ON\n"u8.ToArray(), default);
            await bench.Pins.SetAsync("PROJ_ON", true, default);
            await clock.WaitAsync(TimeSpan.FromSeconds(1), default);
            using var adapter = TimedAdapter.ForSpi(bench, clock, out var spi);
            var flash = new SpiFlash(spi, chip: 0, clock);

            var start = clock.GetTimestamp();
            await WriteAllAsync(flash, image);
            var between = clock.GetTimestamp();
            var result = await new SpiFlashWrite(flash, NorFlash.Size, changed).RunAsync(retries: 0, progress: null, default);
            yield return new(
                $"Erasing, writing and verifying {name} of {image.Length / SpiFlash.SectorSize} sectors",
                clock.GetElapsedTime(start, between).TotalSeconds,
                $"reflashing {result.SectorsWritten}",
                clock.GetElapsedTime(between).TotalSeconds,
                "s")
            { AtLeast = 3 };
        }
    }

    /// <summary>The changed sectors are spread over those that are not blank.</summary>
    private static byte[] Changed(byte[] image)
    {
        var used = image.Chunk(SpiFlash.SectorSize).Index().Where(sector => !IsBlank(sector.Item)).Select(sector => sector.Index).ToList();
        var (changed, count) = (image.ToArray(), (int)Math.Round(0.05 * image.Length / SpiFlash.SectorSize));
        for (var each = 0; each < count; each++)
        {
            new Chance(each, "change").Bytes(SpiFlash.SectorSize).CopyTo(changed, used[each * used.Count / count] * SpiFlash.SectorSize);
        }

        return changed;
    }

    /// <summary>As quickly as that can be done: by block erases, and with no blank page sent.</summary>
    private static async Task WriteAllAsync(SpiFlash flash, byte[] image)
    {
        for (var address = 0; address < image.Length; address += SpiFlash.BlockSize)
        {
            await flash.EraseAsync(address, SpiFlash.BlockSize, default);
        }

        foreach (var (index, page) in image.Chunk(SpiFlash.PageSize).Index().Where(page => !IsBlank(page.Item)))
        {
            await flash.ProgramAsync(index * SpiFlash.PageSize, page, default);
        }

        if (!(await flash.ReadAsync(0, image.Length, progress: null, default)).SequenceEqual(image))
        {
            throw new InvalidOperationException("The full write did not verify.");
        }
    }

    private static bool IsBlank(byte[] bytes) => !bytes.ContainsAnyExcept(Alignment.Erased);
}
