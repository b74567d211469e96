using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Carries a unit's own blocks, its calibration and scratchpads, across an erase by way of the database.</summary>
internal sealed class SavedBlocks(StepContext step, FlashJob job)
{
    // 1 from just before an erase until the blocks are back on the unit.
    private const string Owed = "blocks-owed";

    /// <summary>Erased flash reads FF, and TI's tools pad with zeros.</summary>
    public static bool IsBlank(byte[] bytes) => !bytes.AsSpan().ContainsAnyExcept(Alignment.Erased, (byte)0);

    /// <summary>Flushes each block to the database, and returns the best copy of each that there is.</summary>
    public async Task<IReadOnlyDictionary<FlashBlock, byte[]>> SaveAsync(IEnumerable<FlashBlock> blocks)
    {
        // After a write that was cut off, what the unit holds may be the image's defaults or half a copy.
        var wasCutOff = await step.RecallAsync(Owed) is [1];
        Dictionary<FlashBlock, byte[]> best = [];
        foreach (var block in blocks)
        {
            var saved = await step.RecallAsync(block.Name());
            var found = await job.Flash.ExistsAsync(block, step.Cancellation) ? await ReadSteadilyAsync(block) : [];
            if (saved is not null && (wasCutOff || IsBlank(found)))
            {
                best[block] = saved;
                await KeepAsync($"{block.Name()}-replaced", found);
                if (!Trimmed(found).SequenceEqual(Trimmed(saved)))
                {
                    step.Note($"The {block.Name()} block is the copy saved by an earlier run: the unit's own was blank or its last flash was cut off.");
                }
            }
            else if (!IsBlank(found))
            {
                best[block] = found;
                await KeepAsync(block.Name(), found);
            }
        }

        return best;
    }

    /// <summary>Saves a block's content, unless it is blank or is what was saved last.</summary>
    public async Task KeepAsync(string name, byte[] bytes)
    {
        var last = await step.RecallAsync(name) ?? [];
        if (!IsBlank(bytes) && !bytes.SequenceEqual(last))
        {
            await step.KeepAsync(name, bytes);
        }
    }

    /// <summary>A whole block, read twice. I2C has no checksum, and this may become the only copy.</summary>
    public async Task<byte[]> ReadSteadilyAsync(FlashBlock block)
    {
        var size = await job.SizeAsync(block);
        var (first, second) = (await job.ReadAsync(block, size), await job.ReadAsync(block, size));
        return first.AsSpan().SequenceEqual(second) ? first : throw new StationFaultException(
            $"Two reads of the unit's {block.Name()} block differ, so nothing was erased. Check the I2C wiring and speed.");
    }

    public Task BeforeEraseAsync() => step.KeepAsync(Owed, [1]);

    /// <summary>Writes the blocks back, each verified by reading it.</summary>
    public async Task RestoreAsync(IReadOnlyDictionary<FlashBlock, byte[]> blocks)
    {
        foreach (var (block, bytes) in blocks)
        {
            if (!await job.Flash.ExistsAsync(block, step.Cancellation))
            {
                throw new StationFaultException(
                    $"The new firmware has no {block.Name()} block, so the unit's own was not restored. It is safe in the database. "
                    + "Use an image that has the block, or leave it out of 'keep'.");
            }

            await job.WriteAsync($"the {block.Name()} block", await job.PrecheckAsync(block, Trimmed(bytes)));
        }

        await step.KeepAsync(Owed, [0]);
    }

    /// <summary>Without the erased tail, so that a copy also fits a smaller block in the new image.</summary>
    private static byte[] Trimmed(byte[] bytes) => bytes.AsSpan().TrimEnd(Alignment.Erased).ToArray();
}
