using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Stores the calibrated whites on the unit, then does what the product's host will: restart, read, apply. And measures.</summary>
internal sealed class StoreCalibration : IStep
{
    public static readonly StepType Type =
        new("calibration.store", source => new StoreCalibration(source), [.. FlashJob.Uses.Union(WhiteBench.Uses)]);

    // A reading this near a limit is averaged with more, so that the meter's noise decides neither way.
    private const double Doubtful = 0.7;
    private const int ReadingsInDoubt = 5;

    private static readonly FlashBlock[] Scratchpads =
        [FlashBlock.Scratchpad0, FlashBlock.Scratchpad1, FlashBlock.Scratchpad2, FlashBlock.Scratchpad3];
    private static readonly Quantity Stored = Quantity.Check("calibration_stored");
    private static readonly Quantity AtStartUp = Quantity.Check("calibration_at_start_up");

    private readonly List<(WhiteTarget Target, Quantity ColourError, Quantity LumensError)> whites;
    private readonly FlashBlock scratchpad;
    private readonly bool patchesBatchFile;
    private readonly bool replacesOtherData;
    private readonly int retries;

    private StoreCalibration(StepSource source)
    {
        FlashJob.Needing(source);
        var with = source.With;
        scratchpad = Scratchpads[with.Optional("scratchpad")?.Integer(0, Scratchpads.Length - 1) ?? 0];
        patchesBatchFile = with.Optional("patch_batch_file")?.Boolean() ?? false;
        replacesOtherData = with.Optional("replace_other_data")?.Boolean() ?? false;
        retries = FlashJob.ReadRetries(with);
        whites =
        [
            .. source.Sequence.Steps.Select(planned => planned.Step).OfType<CalibrateWhite>().Select((white, index) =>
                (white.Target, Confirming(white.Target.ColourError, index), Confirming(white.Target.LumensError, index))),
        ];
        if (whites.Count is 0 or > CalibrationRecord.MaxWhites)
        {
            with.Refuse(
                $"calibration.store needs 1 to {CalibrationRecord.MaxWhites} white.calibrate steps before it, and has {whites.Count}.");
        }

        static Quantity Confirming(Quantity error, int index) =>
            error with { Name = $"stored_{error.Name}{(index == 0 ? "" : $"_{index + 1}")}" };
    }

    public bool PatchesBatchFile => patchesBatchFile;

    public IReadOnlyList<Quantity> Measures =>
    [
        Stored, .. patchesBatchFile ? [AtStartUp] : Array.Empty<Quantity>(),
        .. whites.SelectMany(white => new[] { white.ColourError, white.LumensError }),
    ];

    public TimeSpan Timeout => whites.Aggregate(5 * FlashJob.Overhead, (sum, white) => sum + white.Target.Settling.Longest);

    public async Task RunAsync(StepContext step)
    {
        var calibrated = step.Received<CalibratedWhite>();
        if (calibrated is [])
        {
            throw new StationFaultException("No white was calibrated in this run, so nothing was stored.");
        }

        var (unit, job) = (step.Use<Dlpc34xx>(), new FlashJob(step, retries));
        var record = new CalibrationRecord(
            step.Serial,
            [.. calibrated.Select(white => new StoredWhite(white.Look, white.Codes, white.Target.Colour, white.Target.Lumens))]).ToBytes();
        await WriteAsync(step, job, record, calibrated[0]);

        step.Report("restarting the unit");
        await step.Use<EnginePower>().CycleAsync(step.Cancellation);
        if (patchesBatchFile)
        {
            var woke = (await unit.ReadLookAsync(step.Cancellation), await unit.ReadLedCurrentAsync(step.Cancellation));
            step.Measure(AtStartUp, woke == (calibrated[0].Look, calibrated[0].Codes));
        }

        var read = await job.ReadAsync(scratchpad, record.Length);
        step.Measure(Stored, read.AsSpan().SequenceEqual(record));
        if (!CalibrationRecord.TryParse(read, out var kept, out var whyNot))
        {
            throw new UnitFailureException($"After a restart the unit's calibration record is unreadable: {whyNot}.");
        }

        var stored = calibrated.Zip(kept.Whites).ToList();
        foreach (var (target, colourError, lumensError) in whites)
        {
            if (stored.Find(pair => ReferenceEquals(pair.First.Target, target)).Second is { } white)
            {
                target.Judge(step, await ConfirmAsync(step, target, white), colourError, lumensError);
            }
            else
            {
                step.Omit(colourError);
                step.Omit(lumensError);
            }
        }

        await step.Use<UnitHealth>().RequireAsync("with its stored calibration", step.Cancellation);
    }

    private async Task WriteAsync(StepContext step, FlashJob job, byte[] record, CalibratedWhite first)
    {
        var saved = new SavedBlocks(step, job);
        await job.PrepareAsync();
        var before = await saved.ReadSteadilyAsync(scratchpad);
        if (!SavedBlocks.IsBlank(before) && !before.AsSpan().StartsWith("WCAL"u8) && !replacesOtherData)
        {
            throw new StationFaultException(
                $"The unit's {scratchpad.Name()} holds data that is not Station's, so nothing was written. "
                + "Choose another 'scratchpad', or set 'replace_other_data: true'.");
        }

        await saved.KeepAsync(scratchpad.Name(), before);
        var write = await job.PrecheckAsync(scratchpad, record);
        var batch = patchesBatchFile
            ? BatchBlock.WithStartUpWhite(
                await saved.ReadSteadilyAsync(FlashBlock.BatchFiles), first.Look, first.Codes, step.Use<Dlpc34xx>().Profile)
            : null;
        var patch = batch is null ? null : await job.PrecheckAsync(FlashBlock.BatchFiles, batch);

        await step.UncutAsync("the calibration write", job.Bound(record.Length, batch?.Length ?? 0), async () =>
        {
            await job.WriteAsync("the calibration record", write);
            await saved.KeepAsync(scratchpad.Name(), record);
            if (patch is not null)
            {
                await LastFlash.WriteBlockAsync(step, () => job.WriteAsync("batch file 0", patch));
            }
        });
    }

    private static async Task<Tristimulus> ConfirmAsync(StepContext step, WhiteTarget target, StoredWhite white)
    {
        var bench = new WhiteBench(step, target.Settling);
        await bench.LightAsync(white.Look, white.Codes);
        var sum = await bench.ReadAsync(ScreenColour.White);
        var count = target.Miss(sum) < Doubtful ? 1 : ReadingsInDoubt;
        for (var taken = 1; taken < count; taken++)
        {
            sum += await bench.ReadAsync(ScreenColour.White);
        }

        return sum * (1.0 / count);
    }
}
