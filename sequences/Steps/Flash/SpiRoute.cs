using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Writes firmware straight into the flash chips with the controllers in reset, so the unit need not be able to start.</summary>
internal sealed class SpiRoute
{
    private static readonly Quantity SectorsWritten = new("sectors_written");

    private readonly Quantity[] ids;
    private readonly int? statedSize;

    public SpiRoute(Settings with)
    {
        var expected = with.Optional("jedec_id") is { } setting ? setting.IsList ? setting.List() : [setting] : null;
        Limit? limit = expected is null ? null
            : new() { OneOf = [.. expected.Select(id => (Value)(id.As(text => JedecId.Parse(text).ToString()) ?? ""))] };
        if (expected is [])
        {
            with.Refuse("'jedec_id' needs at least one ID.");
        }

        var flashes = with.Optional("flashes")?.OneOf(1, 2) ?? 2;
        ids = [.. Enumerable.Range(1, flashes).Select(number => Quantity.Text($"flash_{number}_id") with { Limit = limit })];
        statedSize = with.Optional("flash_bytes")?.Integer(SpiFlash.BlockSize, Dlpc34xxFlash.MaxSize);
    }

    public int Flashes => ids.Length;

    public IReadOnlyList<Quantity> Measures => [.. ids, SectorsWritten];

    /// <summary>Leaves the unit running from the new image.</summary>
    public Task WriteAsync(StepContext step, Firmware firmware)
    {
        var (power, job, image) = (step.Use<EnginePower>(), new FlashJob(step, firmware.Retries), firmware.ForChips);
        List<ChipJob> chips = [.. step.Use<FlashBus>().Chips(Flashes).Select((chip, index) => new ChipJob(step, job, chip, index, image))];
        var bound = Flashes * SpiFlashWrite.TimeBound(image.Length, firmware.Retries + 1)
            + job.Bound(firmware.Keep.Select(_ => SpiFlash.BlockSize));

        return step.UncutAsync("the firmware write", bound, async () =>
        {
            try
            {
                await WriteInResetAsync(step, firmware, chips);
            }
            catch
            {
                // What went wrong first is what the record needs. The socket lets go again when it switches off.
                await power.LeaveResetAsync(step.Cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                throw;
            }

            step.Report("starting the unit");
            await power.LeaveResetAsync(step.Cancellation);
            await power.CycleAsync(step.Cancellation);
            foreach (var chip in chips)
            {
                await chip.RestoreTheRestAsync();
            }

            Firmware.RecordRestored(step, chips[0].Blocks.Keys);
        });
    }

    /// <summary>Every chip is checked and saved before any is erased.</summary>
    private async Task WriteInResetAsync(StepContext step, Firmware firmware, List<ChipJob> chips)
    {
        step.Report("holding the unit in reset");
        await step.Use<EnginePower>().HoldInResetAsync(step.Cancellation);
        List<int> sizes = [];
        foreach (var (chip, id) in chips.Zip(ids))
        {
            sizes.Add(await IdentifyAsync(step, chip.Flash, id));
        }

        step.Report("saving the unit's calibration");
        List<SpiFlashWrite> writes = [];
        foreach (var (chip, size) in chips.Zip(sizes))
        {
            writes.Add(await chip.PrepareAsync(size, firmware.Keep));
        }

        List<SpiFlashResult> results = [];
        foreach (var (chip, write) in chips.Zip(writes))
        {
            results.Add(await chip.WriteAsync(write, firmware.Retries));
        }

        step.Measure(SectorsWritten, results.Sum(result => result.SectorsWritten));
        firmware.RecordVerified(step, results.Max(result => result.Attempts));
    }

    /// <returns>The chip's size.</returns>
    private async Task<int> IdentifyAsync(StepContext step, SpiFlash chip, Quantity quantity)
    {
        var id = await chip.IdentifyAsync(step.Cancellation);
        if (step.Measure(quantity, id.ToString()).Verdict == Verdict.Fail)
        {
            throw new UnitFailureException($"The unit's {chip.Name} is not the expected part: its JEDEC ID is {id}. Nothing was erased.");
        }

        return id.Size ?? statedSize ?? throw new StationFaultException(
            $"The JEDEC ID of {chip.Name}, {id}, does not tell its size, so nothing was erased. Give 'flash_bytes' from its datasheet.");
    }
}
