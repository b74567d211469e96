using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;

namespace Station.Sequences;

/// <summary>
/// One step's work on the unit's flash: it shows progress, watches the supply, and accounts for writes that were repeated.
/// </summary>
internal sealed class FlashJob(StepContext step, int retries)
{
    public static readonly Type[] Uses = [typeof(Dlpc34xx), typeof(EnginePower), typeof(UnitHealth)];

    /// <summary>Time for the parts of a flashing step that are not writes: selecting, reading, restarting.</summary>
    public static readonly TimeSpan Overhead = TimeSpan.FromMinutes(2);

    // The current is read after this much work, about 2 s of it at 100 kHz. By work and not by time, so that a run replays.
    private const int WorkBetweenWatches = 96;

    // Null once the supply has stopped answering.
    private int? workUnwatched = 0;

    public Dlpc34xxFlash Flash { get; } = step.Use<Dlpc34xx>().Flash;

    /// <summary>The step's device, refusing the step unless the product has switched flashing on, and these too.</summary>
    public static LightEngine Needing(StepSource source, params Dlpc34xxCapability[] more) =>
        LightEngine.Needing(source, [Dlpc34xxCapability.Status, Dlpc34xxCapability.Flash, .. more]);

    public static int ReadRetries(Settings with) => with.Optional("write_retries")?.Integer(0, 10) ?? 2;

    /// <summary>Makes sure that the unit is healthy and dark.</summary>
    /// <returns>Whether it has a second controller, whose flash cannot be read from here.</returns>
    public async Task<bool> PrepareAsync()
    {
        var status = await step.Use<UnitHealth>().RequireAsync("before flashing, so nothing was erased", step.Cancellation);
        await Flash.PrepareAsync(step.Cancellation);
        return status!.IsDualController;
    }

    /// <exception cref="StationFaultException">The unit has no such block, or does not tell its size.</exception>
    public async Task<int> SizeAsync(FlashBlock block) =>
        !await Flash.ExistsAsync(block, step.Cancellation)
            ? throw new StationFaultException($"The unit's firmware has no {block.Name()} block. Use an image that was built with one.")
            : await Flash.SizeAsync(block, step.Cancellation) ?? throw new StationFaultException(
                $"The unit does not tell the size of its {block.Name()} block, so it cannot be read or written safely over I2C.");

    public Task<byte[]> ReadAsync(FlashBlock block, int length) => Flash.ReadAsync(block, length, progress: null, step.Cancellation);

    public Task<FlashWrite> PrecheckAsync(FlashBlock block, byte[] data) => Flash.PrecheckAsync(block, data, step.Cancellation);

    /// <summary>The longest that writes of these sizes may take, with their retries.</summary>
    public TimeSpan Bound(params IEnumerable<int> sizes) => sizes.Aggregate(Overhead, (sum, size) => sum + Flash.TimeBound(size, retries));

    /// <summary>Erases, writes and verifies. Call it inside a stretch that is not cut.</summary>
    /// <returns>The attempts that it took.</returns>
    public async Task<int> WriteAsync(string what, FlashWrite write)
    {
        var attempts = await write.RunAsync(retries, Progress(what), step.Cancellation);
        if (attempts > 1)
        {
            var faults = step.Use<UnitHealth>().ExcuseTransferFaults();
            step.Note(
                $"Writing {what} took {attempts} attempts{(faults is [] ? "" : $" ({string.Join(", ", faults)})")}. "
                + "The last was verified.");
        }

        return attempts;
    }

    /// <summary>Shows how far a transfer has come, and watches the supply meanwhile.</summary>
    public FlashProgress Progress(string what) => (stage, done, total) =>
    {
        step.Report($"{stage.Name()} {what}", stage == FlashStage.Erasing ? null : (double)done / total);
        return WatchSupplyAsync(work: stage switch { FlashStage.Erasing => 12, FlashStage.Writing => 4, _ => 1 });
    };

    /// <summary>Over-current ends the write. A supply that stops answering does not: that is no reason to leave half an image.</summary>
    private async Task WatchSupplyAsync(int work)
    {
        if ((workUnwatched += work) >= WorkBetweenWatches)
        {
            try
            {
                await step.Use<EnginePower>().ReadAmpsAsync(step.Cancellation);
                workUnwatched = 0;
            }
            catch (Exception fault) when (fault is StationFaultException or LinkException)
            {
                workUnwatched = null;
                step.Note($"The current was not watched for the rest of the write. {fault.Message}");
            }
        }
    }
}
