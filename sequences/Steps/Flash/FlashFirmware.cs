using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Writes a whole image over I2C or SPI, keeping the unit's calibration, and confirms that the unit runs from it.</summary>
internal sealed class FlashFirmware : IStep
{
    public static readonly StepType Type = new("firmware.flash", source => new FlashFirmware(source), FlashJob.Uses);

    private readonly Firmware? firmware;
    private readonly SpiRoute? spi;
    private readonly Quantity version;
    private readonly bool backsUp;
    private readonly string? sufficientVersion;

    private FlashFirmware(StepSource source)
    {
        var (with, sequence) = (source.With, source.Sequence);
        var board = FlashJob.Needing(source, Dlpc34xxCapability.Ids).Board;
        firmware = Firmware.Read(with, sequence);
        backsUp = board.MayHoldMakersWhite && (with.Optional("back_up")?.Boolean() ?? true);
        var stated = with.Optional("version");
        var expected = stated?.As(ReadVersion);
        version = Quantity.Text("firmware_version") with { Limit = expected is null ? null : new() { EqualTo = expected } };
        if (with.Optional("when")?.Choice<When>() == When.VersionDiffers)
        {
            sufficientVersion = expected;
            if (stated is null)
            {
                with.Refuse("'when: version-differs' needs the image's 'version', such as 1.2.0, to compare the unit's with.");
            }
        }

        if (sequence.Steps.Find(planned => planned.Step is FlashSplash or StoreCalibration { PatchesBatchFile: true }) is { } undone)
        {
            with.Refuse($"a new image would undo what '{undone.Name}' wrote. Flash the firmware first.");
        }

        if (with.Optional("via")?.Choice<Via>() == Via.Spi)
        {
            spi = new SpiRoute(with);
            sequence.Uses.Add(typeof(FlashBus));
            if (!board.HasSpi)
            {
                with.Refuse("this unit's connector has neither SPI nor RESETZ, so it can be flashed only over I2C.");
            }
        }
        else
        {
            CheckI2c(with, sequence, board);
        }
    }

    private enum Via
    {
        I2c,
        Spi,
    }

    private enum When
    {
        Always,
        VersionDiffers,
    }

    public IReadOnlyList<Quantity> Measures => [.. spi?.Measures ?? [], .. Firmware.Measures, version];

    // The write has its own bound, and the timeout waits for it. This only has to outlast an honest one on a slow bus.
    public TimeSpan Timeout =>
        5 * FlashJob.Overhead + TimeSpan.FromMilliseconds(firmware?.Image.Bytes.Length * (firmware?.Retries + 1) ?? 0)
        + (backsUp ? MakersFlash.Longest : TimeSpan.Zero);

    public async Task RunAsync(StepContext step)
    {
        var isNeeded = await IsNeededAsync(step);
        if (isNeeded)
        {
            await LastFlash.WriteFirmwareAsync(
                step, firmware!, () => spi is null ? WriteOverI2cAsync(step, firmware!) : spi.WriteAsync(step, firmware!));
        }

        var unit = step.Use<Dlpc34xx>();
        var running = await RunningVersionAsync(step);
        if (step.Measure(version, running).Limit is null)
        {
            step.Note($"The firmware's version, {running}, was not confirmed: the sequence names none.");
        }

        step.Identify("flash_version", running);
        step.Identify("software_version", await unit.ReadSoftwareVersionAsync(step.Cancellation));
        var status = await step.Use<UnitHealth>().RequireAsync($"with {(isNeeded ? "the new" : "its")} firmware", step.Cancellation);
        if (isNeeded && status!.IsDualController && spi is { Flashes: 1 })
        {
            step.Note("The second controller's flash was neither written nor verified: the sequence says 'flashes: 1'.");
        }
    }

    /// <summary>A unit that was not started cannot be asked, so it is always written.</summary>
    private async Task<bool> IsNeededAsync(StepContext step)
    {
        if (sufficientVersion is null || !step.Use<EnginePower>().IsRunning || await RunningVersionAsync(step) != sufficientVersion)
        {
            return true;
        }

        if (await step.Use<Recollections>().AskAsync("flash-doubt", () => LastFlash.DoubtAsync(step, firmware!)) is { } doubt)
        {
            step.Note($"The unit already reported {sufficientVersion}, but {doubt}, so it was flashed.");
            return true;
        }

        step.Skip($"The unit already reports {sufficientVersion}, so its flash was neither written nor compared with the image.");
        return false;
    }

    private async Task WriteOverI2cAsync(StepContext step, Firmware firmware)
    {
        var (image, job) = (firmware.Image.Bytes, new FlashJob(step, firmware.Retries));
        var saved = new SavedBlocks(step, job);
        var hasSecondFlash = await job.PrepareAsync();
        step.Report("saving the unit's calibration");
        var blocks = await saved.SaveAsync(firmware.Keep);
        if (backsUp)
        {
            await MakersFlash.BackUpAsync(step, job);
        }

        var write = await job.PrecheckAsync(FlashBlock.Entire, image);

        await step.UncutAsync("the firmware write", job.Bound([image.Length, .. blocks.Values.Select(bytes => bytes.Length)]), async () =>
        {
            await saved.BeforeEraseAsync();
            if (hasSecondFlash)
            {
                step.Note("The second controller's flash was not verified: whether a firmware write over I2C reaches it is unknown.");
            }

            firmware.RecordVerified(step, await job.WriteAsync("the firmware", write));

            // The new image's table of blocks is in use only from the next start.
            step.Report("restarting the unit");
            await step.Use<EnginePower>().CycleAsync(step.Cancellation);
            await job.Flash.PrepareAsync(step.Cancellation);
            await saved.RestoreAsync(blocks);
            Firmware.RecordRestored(step, blocks.Keys);
        });
    }

    private static Task<string> RunningVersionAsync(StepContext step) =>
        Steady.SameAsync("flash version", () => step.Use<Dlpc34xx>().ReadFlashVersionAsync(step.Cancellation));

    private static void CheckI2c(Settings with, SequenceDraft sequence, ControllerBoard board)
    {
        if (sequence.Steps.FindLast(planned => planned.Step is PowerOn or FlashFirmware)?.Step is PowerOn { Boots: false })
        {
            with.Refuse("I2C needs a running unit, and 'power.on' has 'boot: false'. Remove that, or add 'via: spi' here.");
        }

        if (board.IsDual && with.Optional("second_flash")?.Choice(["unverified"], "value") is null)
        {
            sequence.OnlySimulated(
                with.Line,
                "this board has two flashes, and whether I2C reaches the second is unknown. To flash over I2C all the same, "
                + "add 'second_flash: unverified' under 'with'.");
        }
    }

    private static string ReadVersion(string text) => Version.TryParse(text, out var parsed) && parsed is { Build: >= 0, Revision: < 0 }
        ? parsed.ToString()
        : throw new BadInputException($"'{text}' is not a version as the unit reports it: major.minor.patch, such as 1.2.0.");
}
