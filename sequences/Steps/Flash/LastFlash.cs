using System.Text;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Whether what was last written to a unit was verified. The doubt is on disk before the erase, so it outlives a killed process.
/// </summary>
internal static class LastFlash
{
    private const string OfFirmware = "last-firmware", OfBlock = "last-block", Verified = "verified", Unverified = "unverified";

    public static Task WriteFirmwareAsync(StepContext step, Firmware firmware, Func<Task> write) =>
        WatchAsync(step, OfFirmware, firmware.Image.Source.Sha256, write);

    /// <summary>For a part of the image that is replaced later, such as the splash pictures.</summary>
    public static Task WriteBlockAsync(StepContext step, Func<Task> write) => WatchAsync(step, OfBlock, Verified, write);

    /// <summary>Why the records call for this firmware to be written whatever version the unit reports, or null if they do not.</summary>
    public static async Task<string?> DoubtAsync(StepContext step, Firmware firmware) =>
        (await RecallAsync(step, OfFirmware), await RecallAsync(step, OfBlock)) switch
        {
            (Unverified, _) or (_, Unverified) => "its last flash was not verified",
            ({ } image, _) when image != firmware.Image.Source.Sha256 => "it was last given another image",
            _ => await step.MayBeUnfinishedElsewhereAsync() ? "another station may have left its flash unverified" : null,
        };

    private static async Task WatchAsync(StepContext step, string name, string outcome, Func<Task> write)
    {
        await step.KeepAsync(name, Encoding.ASCII.GetBytes(Unverified));
        await write();
        await step.KeepAsync(name, Encoding.ASCII.GetBytes(outcome));
    }

    private static async Task<string?> RecallAsync(StepContext step, string name) =>
        await step.RecallAsync(name) is { } bytes ? Encoding.ASCII.GetString(bytes) : null;
}
