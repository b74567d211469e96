using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Carries a unit's own blocks, its calibration and scratchpads, across an erase by way of the database.</summary>
/// <param name="prefix">Sets the second flash's blocks apart from the first's in the database.</param>
internal sealed class SavedBlocks(StepContext step, FlashJob job, string prefix = "")
{
    // 1 from just before an erase until the blocks are back on the unit.
    private const string Owed = "blocks-owed";

    /// <summary>Erased flash reads FF, and TI's tools pad with zeros.</summary>
    public static bool IsBlank(byte[] bytes) => !bytes.AsSpan().ContainsAnyExcept(Alignment.Erased, (byte)0);

    /// <summary>Without the erased tail, so that a copy also fits a smaller block in the new image.</summary>
    public static byte[] Trimmed(byte[] bytes) => bytes.AsSpan().TrimEnd(Alignment.Erased).ToArray();

    /// <summary>Neither bus has a checksum, and what is read may become the only copy.</summary>
    public static async Task<byte[]> ReadTwiceAsync(string what, string bus, Func<Task<byte[]>> read)
    {
        var (first, second) = (await read(), await read());
        return first.AsSpan().SequenceEqual(second) ? first : throw ReadsDiffer(what, bus);
    }

    public static StationFaultException ReadsDiffer(string what, string bus) =>
        new($"Two reads of the unit's {what} differ, so nothing was erased. Check the {bus} wiring and speed.");

    /// <summary>Saves the blocks as the running controller gives them.</summary>
    public Task<IReadOnlyDictionary<FlashBlock, byte[]>> SaveAsync(IEnumerable<FlashBlock> blocks) => SaveAsync(
        blocks,
        async block => await job.Flash.ExistsAsync(block, step.Cancellation) ? await ReadSteadilyAsync(block) : [],
        isDoubtful: false);

    /// <summary>Flushes each block to the database, and returns the best copy of each that there is.</summary>
    /// <param name="read">Gives no bytes for a block that the unit lacks.</param>
    /// <param name="isDoubtful">What is read gives way to any earlier copy.</param>
    public async Task<IReadOnlyDictionary<FlashBlock, byte[]>> SaveAsync(
        IEnumerable<FlashBlock> blocks, Func<FlashBlock, Task<byte[]>> read, bool isDoubtful)
    {
        // After a write that was cut off, what the unit holds may be the image's defaults or half a copy.
        isDoubtful |= await step.RecallAsync(prefix + Owed) is [1];
        Dictionary<FlashBlock, byte[]> best = [];
        foreach (var block in blocks)
        {
            var saved = await step.RecallAsync(prefix + block.Name());
            var found = await read(block);
            if (saved is not null && (isDoubtful || IsBlank(found)))
            {
                best[block] = saved;
                await KeepAsync($"{block.Name()}-replaced", found);
                if (!Trimmed(found).SequenceEqual(Trimmed(saved)))
                {
                    step.Note(
                        $"The {prefix}{block.Name()} block is the copy saved by an earlier run: "
                        + "the unit's own was blank or lost, or its last flash was cut off.");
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
        var last = await step.RecallAsync(prefix + name) ?? [];
        if (!IsBlank(bytes) && !bytes.SequenceEqual(last))
        {
            await step.KeepAsync(prefix + name, bytes);
        }
    }

    /// <summary>A whole block, read twice over I2C.</summary>
    public async Task<byte[]> ReadSteadilyAsync(FlashBlock block)
    {
        var size = await job.SizeAsync(block);
        return await ReadTwiceAsync($"{block.Name()} block", "I2C", () => job.ReadAsync(block, size));
    }

    public Task BeforeEraseAsync() => step.KeepAsync(prefix + Owed, [1]);

    public Task AfterRestoreAsync() => step.KeepAsync(prefix + Owed, [0]);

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

        await AfterRestoreAsync();
    }
}
