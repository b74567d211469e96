using System.Collections.ObjectModel;
using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>One chip's part in a firmware write over SPI. Each chip keeps its own blocks: none is copied to the other.</summary>
/// <param name="index">0 for the leader's flash, whose blocks are the ones that I2C reaches.</param>
internal sealed class ChipJob(StepContext step, FlashJob job, SpiFlash flash, int index, ChipImage image)
{
    private readonly SavedBlocks saved = new(step, job, index == 0 ? "" : "second-");

    public SpiFlash Flash => flash;

    /// <summary>The unit's own blocks, once they are saved.</summary>
    public IReadOnlyDictionary<FlashBlock, byte[]> Blocks { get; private set; } = ReadOnlyDictionary<FlashBlock, byte[]>.Empty;

    /// <summary>Flushes the chip's own blocks to the database, and returns the write that puts them back with the image.</summary>
    public async Task<SpiFlashWrite> PrepareAsync(int chipSize, IReadOnlyList<FlashBlock> keep)
    {
        SpiFlashWrite.RequireFit(flash, chipSize, image.Length);
        if (keep.Count > 0)
        {
            var table = FlashTable.Parse(await ReadSteadilyAsync(new(0, FlashTable.Length)));
            Blocks = table?.Blocks.Values.Max(region => region.End) <= chipSize
                ? await SaveAsync(keep, table, isDoubtful: false)
                : await SaveWithoutTableAsync(keep);
        }

        return new(flash, chipSize, image.With(Blocks));
    }

    public async Task<SpiFlashResult> WriteAsync(SpiFlashWrite write, int retries)
    {
        await saved.BeforeEraseAsync();
        var result = await write.RunAsync(retries, job.Progress(flash.Name), step.Cancellation);
        if (image.Table is not null || Blocks.Count == 0)
        {
            await saved.AfterRestoreAsync();
        }

        if (result.ClearedProtection is { } status)
        {
            step.Note($"The block protection of {flash.Name} was cleared and left so. Its status register was {status:X2}.");
        }

        if (result.Attempts > 1)
        {
            step.Note($"Writing {flash.Name} took {result.Attempts} attempts. The last was verified.");
        }

        return result;
    }

    /// <summary>Where the new image's layout is unknown, only the running controller can put the blocks in their places.</summary>
    public async Task RestoreTheRestAsync()
    {
        if (image.Table is not null || Blocks.Count == 0)
        {
            return;
        }

        if (index == 0)
        {
            await job.Flash.PrepareAsync(step.Cancellation);
            await saved.RestoreAsync(Blocks);
            step.Note("The new image's layout is unknown, so the unit's own blocks were restored through its controller.");
        }
        else
        {
            step.Note($"The new image's layout is unknown, so the own blocks of {flash.Name} were not restored. They are in the database.");
        }
    }

    /// <summary>The chip is blank, or corrupt, or holds an image of another layout.</summary>
    private async Task<IReadOnlyDictionary<FlashBlock, byte[]>> SaveWithoutTableAsync(IReadOnlyList<FlashBlock> keep)
    {
        var held = await flash.ReadAsync(0, image.Length, job.Progress(flash.Name), step.Cancellation);
        var isBlank = SavedBlocks.IsBlank(held);
        if (!isBlank && index == 0 && await TrySaveOverI2cAsync(keep) is { } blocks)
        {
            return blocks;
        }

        var guess = image.IsLaidOutLike(held) ? image.Table : null;
        if (!isBlank && !held.SequenceEqual(image.With([])))
        {
            await saved.KeepAsync("flash-replaced", held);
            step.Note(
                $"The table of blocks in {flash.Name} is damaged or of an unknown layout, "
                + "so its old content was saved whole in the database. "
                + (guess is null
                    ? "Its own blocks could not be found: only copies from earlier runs are kept."
                    : "Its own blocks were looked for where the new image has them."));
        }

        return await SaveAsync(keep, guess, isDoubtful: true);
    }

    /// <summary>A controller that starts knows where its blocks are, whatever the layout. Null if it does not.</summary>
    private async Task<IReadOnlyDictionary<FlashBlock, byte[]>?> TrySaveOverI2cAsync(IReadOnlyList<FlashBlock> keep)
    {
        var power = step.Use<EnginePower>();
        IReadOnlyDictionary<FlashBlock, byte[]>? blocks;
        await power.LeaveResetAsync(step.Cancellation);
        try
        {
            await power.BootAsync(step.Cancellation);
            blocks = await saved.SaveAsync(keep);
            step.Note("The old image's layout is unknown, so the unit's own blocks were read through its controller.");
        }
        catch (UnitFailureException) when (power.IsOn)
        {
            blocks = null;
        }

        await power.HoldInResetAsync(step.Cancellation);
        return blocks;
    }

    private Task<IReadOnlyDictionary<FlashBlock, byte[]>> SaveAsync(IReadOnlyList<FlashBlock> keep, FlashTable? table, bool isDoubtful) =>
        saved.SaveAsync(
            keep,
            async block => table is not null && table.Blocks.TryGetValue(block, out var region) ? await ReadSteadilyAsync(region) : [],
            isDoubtful);

    private Task<byte[]> ReadSteadilyAsync(FlashRegion region) => SavedBlocks.ReadTwiceAsync(
        $"{flash.Name} at {region.Address:X}h",
        "SPI",
        () => flash.ReadAsync(region.Address, region.Size, progress: null, step.Cancellation));
}
