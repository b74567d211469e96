using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>What the firmware and splash updates have in common.</summary>
internal static class LaserUpdate
{
    // The write has its own bound, and the timeout waits for it. This only has to outlast an honest one on a slow bus.
    public static TimeSpan Timeout(Cxn0102Profile profile, int bytes) =>
        TimeSpan.FromMinutes(1) + profile.UpdateTimeout + profile.BootTimeout + TimeSpan.FromMilliseconds(bytes);

    /// <summary>Writes the file and restarts the module.</summary>
    /// <param name="what">Such as "the firmware".</param>
    /// <returns>The versions that the module then reports.</returns>
    public static async Task<FieldValues> WriteAsync(StepContext step, string what, Cxn0102Update update)
    {
        var unit = step.Use<Cxn0102>();
        await unit.BecomeReadyAsync(step.Cancellation);
        await step.UncutAsync(
            $"{what} write",
            unit.UpdateBound(update.File.Length),
            () => unit.UpdateAsync(update, sent => step.Report($"writing {what}", sent), step.Cancellation));

        step.Note($"The module accepted the checksum of {what}. Its flash cannot be read back.");
        step.Report("restarting the module");
        await unit.RebootAsync(step.Cancellation);
        return await ReadLaserIdentity.IdentifyVersionsAsync(step);
    }
}
