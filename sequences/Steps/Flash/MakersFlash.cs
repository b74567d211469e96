using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Saves all that a unit's flash came with, where the maker may have put that unit's white balance anywhere in it.</summary>
internal static class MakersFlash
{
    public const string Name = "makers-flash";

    /// <summary>Two reads of the largest flash, at 100 kHz.</summary>
    public static readonly TimeSpan Longest = TimeSpan.FromHours(1);

    /// <summary>Only the first copy is the maker's, so a retest takes no other.</summary>
    public static async Task BackUpAsync(StepContext step, FlashJob job)
    {
        if (await step.RecallAsync(Name) is null)
        {
            var size = await job.SizeAsync(FlashBlock.Entire);
            var bytes = await SavedBlocks.ReadTwiceAsync(
                "flash", "I2C", () => job.Flash.ReadAsync(FlashBlock.Entire, size, job.Progress("the maker's flash"), step.Cancellation));
            await step.KeepAsync(Name, SavedBlocks.Trimmed(bytes));
        }

        step.Note($"A new image replaces look 0 and the maker's white balance. A copy from before that is in the database, as '{Name}'.");
    }
}
