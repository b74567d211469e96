using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Writes a whole image over I2C, restarts the unit from it, and gives the unit its calibration back.</summary>
internal sealed class FlashFirmware : IStep
{
    public static readonly StepType Type = new("firmware.flash", source => new FlashFirmware(source), FlashJob.Uses);

    private static readonly Quantity Verified = Quantity.Check("firmware_verified");
    private static readonly Quantity Attempts = new("firmware_attempts");
    private static readonly Quantity Restored = Quantity.Text("blocks_restored");

    private readonly NamedFile? image;
    private readonly Quantity version;
    private readonly IReadOnlyList<FlashBlock> keep;
    private readonly int retries;

    private FlashFirmware(StepSource source)
    {
        var with = source.With;
        image = ReadImage(with, source.Sequence);
        retries = FlashJob.ReadRetries(with);
        version = Quantity.Text("firmware_version") with
        {
            Limit = with.Optional("version")?.As(ReadVersion) is { } expected ? new() { EqualTo = expected } : null,
        };

        var own = FlashTable.UserData.ToDictionary(block => block.Name());
        keep = [.. with.Optional("keep")?.List().Select(name => name.Choice(own.Keys, "block")).OfType<string>().Select(name => own[name]) ?? own.Values];
        if (with.Optional("second_flash")?.Choice(["unverified"], "value") is null)
        {
            source.Sequence.OnlySimulated(
                with.Line,
                "this board has two flashes, and whether I2C reaches the second is unknown. To flash over I2C all the same, "
                + "add 'second_flash: unverified' under 'with'.");
        }
    }

    public IReadOnlyList<Quantity> Measures => [Verified, Attempts, Restored, version];

    // The write has its own bound, and the timeout waits for it. This only has to outlast an honest one on a slow bus.
    public TimeSpan Timeout => 5 * FlashJob.Overhead + TimeSpan.FromMilliseconds(image?.Bytes.Length ?? 0) * (retries + 1);

    public async Task RunAsync(StepContext step)
    {
        var (unit, job) = (step.Use<Dlpc34xx>(), new FlashJob(step, retries));
        var saved = new SavedBlocks(step, job);
        var hasSecondFlash = await job.PrepareAsync();
        step.Report("saving the unit's calibration");
        var blocks = await saved.SaveAsync(keep);
        var write = await job.PrecheckAsync(FlashBlock.Entire, image!.Bytes);

        await step.UncutAsync("the firmware write", job.Bound([image.Bytes.Length, .. blocks.Values.Select(bytes => bytes.Length)]), async () =>
        {
            await saved.BeforeEraseAsync();
            if (hasSecondFlash)
            {
                step.Note("The second controller's flash was not verified: whether a firmware write over I2C reaches it is unknown.");
            }

            step.Measure(Attempts, await job.WriteAsync("the firmware", write));
            step.Measure(Verified, true);
            step.Identify("firmware_sha256", image.Source.Sha256);

            // The new image's table of blocks is in use only from the next start.
            step.Report("restarting the unit");
            await step.Use<EnginePower>().CycleAsync(step.Cancellation);
            await job.Flash.PrepareAsync(step.Cancellation);
            await saved.RestoreAsync(blocks);
            step.Measure(Restored, blocks.Count == 0 ? "none" : string.Join(", ", blocks.Keys.Select(block => block.Name())));
        });

        var running = await unit.ReadFlashVersionAsync(step.Cancellation);
        if (step.Measure(version, running).Limit is null)
        {
            step.Note($"The firmware's version, {running}, was not confirmed: the sequence names none.");
        }

        step.Identify("flash_version", running);
        step.Identify("software_version", await unit.ReadSoftwareVersionAsync(step.Cancellation));
        await step.Use<UnitHealth>().RequireAsync("with the new firmware", step.Cancellation);
    }

    private static NamedFile? ReadImage(Settings with, SequenceDraft sequence)
    {
        var (named, hash) = (with.Required("image"), with.Optional("sha256"));
        if (named.File(Dlpc34xxFlash.MaxSize) is not { Source: var source } image)
        {
            return null;
        }

        if (hash?.Text() is { Length: > 0 } expected && !expected.Equals(source.Sha256, StringComparison.OrdinalIgnoreCase))
        {
            hash.Refuse($"{source.Name} is not the image that this hash names: its SHA-256 is {source.Sha256}. If it was changed on purpose, put that here.");
        }

        if (SavedBlocks.IsBlank(image.Bytes))
        {
            named.Refuse($"{source.Name} is empty or blank, and would leave the unit unable to start.");
        }
        else if (FlashTable.Parse(image.Bytes) is not { } table)
        {
            sequence.Warn(named.Line, $"{source.Name} does not start with the one known table of blocks. Make sure that it is a whole flash image.");
        }
        else if (table.Blocks.ExceptBy(FlashTable.UserData, block => block.Key).Any(block => block.Value.End > source.Bytes))
        {
            sequence.Warn(named.Line, $"{source.Name} is shorter than its own table of blocks says. It may have been cut off.");
        }

        if (SampleImage.IsMarked(image.Bytes))
        {
            sequence.OnlySimulated(named.Line, $"{source.Name} is sample firmware, which would leave a real unit unable to start.");
        }

        return image;
    }

    private static string ReadVersion(string text) => Version.TryParse(text, out var parsed) && parsed is { Build: >= 0, Revision: < 0 }
        ? parsed.ToString()
        : throw new BadInputException($"'{text}' is not a version as the unit reports it: major.minor.patch, such as 1.2.0.");
}
