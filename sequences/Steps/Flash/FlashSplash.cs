using System.Collections.Concurrent;
using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Replaces a start-up picture with an ordinary picture file, or all of them with a ready-made block, and shows it.</summary>
internal sealed class FlashSplash : IStep
{
    public static readonly StepType Type = new("splash.flash", source => new FlashSplash(source), FlashJob.Uses);

    private static readonly Quantity Verified = Quantity.Check("splash_verified");
    private static readonly Quantity Width = new("splash_width", "px");
    private static readonly Quantity Height = new("splash_height", "px");
    private static readonly Quantity Size = new("splash_bytes");

    private readonly ConcurrentDictionary<(int Width, int Height, Format Format), SplashItem> converted = [];
    private readonly Picture? picture;
    private readonly byte[]? readyMade;
    private readonly int index;
    private readonly int retries;
    private readonly int? width;
    private readonly int? height;
    private readonly Format? format;

    private FlashSplash(StepSource source)
    {
        FlashJob.Needing(source, Dlpc34xxCapability.Splash);
        var with = source.With;
        var (ofPicture, ofBlock) = (with.Optional("picture"), with.Optional("block"));
        index = with.Optional("index")?.Integer(0, byte.MaxValue) ?? 0;
        retries = FlashJob.ReadRetries(with);
        width = with.Optional("width")?.Integer(2, Picture.MaxWidth);
        height = with.Optional("height")?.Integer(1, Picture.MaxHeight);
        format = with.Optional("format")?.Choice<Format>();
        picture = ofPicture?.File(PictureFile.MaxBytes) is { } file
            ? ofPicture.Check(() => PictureFile.Decode(file.Bytes, file.Source.Name))
            : null;
        readyMade = ofBlock?.File(Dlpc34xxFlash.MaxSize) is { } block ? ofBlock.Check(() => Checked(block.Bytes)) : null;

        if ((ofPicture is null) == (ofBlock is null))
        {
            with.Refuse("splash.flash needs either 'picture' (a PNG, JPEG or BMP) or 'block' (a ready-made splash block).");
        }
        else if ((width is null) != (height is null) || height > width
            || (ofBlock is not null && (width is not null || format is not null)))
        {
            with.Refuse("'width' and 'height' go together and must be landscape. They and 'format' apply only to a 'picture'.");
        }
    }

    private enum Format
    {
        YuvRle,
        Rgb565,
    }

    public IReadOnlyList<Quantity> Measures => [Verified, Width, Height, Size];

    public TimeSpan Timeout => 15 * FlashJob.Overhead;

    public async Task RunAsync(StepContext step)
    {
        var (unit, job) = (step.Use<Dlpc34xx>(), new FlashJob(step, retries));
        var hasSecondFlash = await job.PrepareAsync();
        step.Report("reading the unit's pictures");
        var room = await job.SizeAsync(FlashBlock.Splash);
        var present = await ReadBlockAsync(job, room);
        var bytes = readyMade is null ? present.Replace(index, Convert(present), room) : SplashBlock.ReadyMade(readyMade, room);
        var write = await job.PrecheckAsync(FlashBlock.Splash, bytes);

        await step.UncutAsync(
            "the splash write",
            job.Bound(bytes.Length),
            () => LastFlash.WriteBlockAsync(step, () => job.WriteAsync("the splash picture", write)));
        if (hasSecondFlash)
        {
            step.Note("The splash picture was not verified in the second controller's flash.");
        }

        var header = await unit.ReadSplashHeaderAsync(index, step.Cancellation);
        step.Measure(Width, header.Width);
        step.Measure(Height, header.Height);
        step.Measure(Size, header.Size);
        if (step.Measure(Verified, header == Parse(bytes).Items[index].Header).Verdict == Verdict.Fail)
        {
            throw new UnitFailureException(
                "The splash picture read back correctly, but the unit reports another header for it, so it was not shown.");
        }

        await unit.ShowSplashAsync(index, step.Cancellation);
        await unit.EnableLedsAsync(red: true, green: true, blue: true, step.Cancellation);
        await step.Use<UnitHealth>().RequireAsync("on showing the splash picture", step.Cancellation);
    }

    /// <summary>What will be written back is read twice.</summary>
    private async Task<SplashBlock> ReadBlockAsync(FlashJob job, int room)
    {
        var head = await job.ReadAsync(FlashBlock.Splash, Math.Min(SplashBlock.HeadLength, room));
        var bytes = SplashBlock.LengthInUse(head, room) is { } used ? await job.ReadAsync(FlashBlock.Splash, used) : head;
        var block = Parse(bytes);
        var again = readyMade is null ? await job.ReadAsync(FlashBlock.Splash, block.LengthKeptWithout(index)) : [];
        return bytes.AsSpan().StartsWith(again) ? block : throw SavedBlocks.ReadsDiffer("splash block", "I2C");
    }

    private static SplashBlock Parse(byte[] bytes) => SplashBlock.TryParse(bytes, out var block, out var whyNot)
        ? block
        : throw new StationFaultException(
            $"The unit's splash block is not in the layout that Station knows: {whyNot}. Nothing was written. "
            + "Build the picture into the firmware with TI's tool, flash that with firmware.flash, and remove this step.");

    private byte[] Checked(byte[] block) => Parse(SplashBlock.ReadyMade(block, Dlpc34xxFlash.MaxSize)).Items.Count > index
        ? block
        : throw new BadInputException($"the block has no picture {index}.");

    /// <summary>By default in the size and format of the picture that it replaces, which this firmware is known to show.</summary>
    private SplashItem Convert(SplashBlock present)
    {
        var old = present.Items[Math.Min(index, present.Items.Count - 1)].Header;
        var wanted = (width ?? old.Width, height ?? old.Height, format ?? (old.Compression == "yuv-rle" ? Format.YuvRle : Format.Rgb565));
        if (wanted is not ( >= 2 and <= Picture.MaxWidth, >= 1 and <= Picture.MaxHeight, _))
        {
            throw new StationFaultException(
                $"The unit's picture claims to be {old.Width} x {old.Height}. Nothing was written. Give 'width' and 'height'.");
        }

        return converted.GetOrAdd(wanted, key => key.Format == Format.YuvRle
            ? SplashItem.YuvRle(key.Width, key.Height, picture!.Letterboxed(key.Width, key.Height).Rgb)
            : SplashItem.Rgb565(key.Width, key.Height, picture!.Letterboxed(key.Width, key.Height).Rgb));
    }
}
