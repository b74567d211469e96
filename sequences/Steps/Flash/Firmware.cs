using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>What <c>firmware.flash</c> is to write and to keep, by either route.</summary>
/// <param name="Keep">The unit's own blocks that must outlive the write.</param>
internal sealed record Firmware(NamedFile Image, IReadOnlyList<FlashBlock> Keep, int Retries)
{
    private static readonly Quantity Verified = Quantity.Check("firmware_verified");
    private static readonly Quantity Attempts = new("firmware_attempts");
    private static readonly Quantity Restored = Quantity.Text("blocks_restored");

    public static IReadOnlyList<Quantity> Measures => [Verified, Attempts, Restored];

    /// <summary>Laid out once, for every unit that is written over SPI.</summary>
    public ChipImage ForChips { get; } = new(Image.Bytes);

    /// <summary>Null if the image cannot be read, which has then been reported.</summary>
    public static Firmware? Read(Settings with, SequenceDraft sequence)
    {
        var (image, retries) = (ReadImage(with, sequence), FlashJob.ReadRetries(with));
        var own = FlashTable.UserData.ToDictionary(block => block.Name());
        var named = with.Optional("keep")?.List().Select(name => name.Choice(own.Keys, "block")).OfType<string>();
        List<FlashBlock> keep = [.. named?.Select(name => own[name]) ?? own.Values];
        return image is null ? null : new(image, keep, retries);
    }

    public static void RecordRestored(StepContext step, IEnumerable<FlashBlock> blocks) =>
        step.Measure(Restored, string.Join(", ", blocks.Select(block => block.Name()).DefaultIfEmpty("none")));

    public void RecordVerified(StepContext step, int attempts)
    {
        step.Measure(Attempts, attempts);
        step.Measure(Verified, true);
        step.Identify("firmware_sha256", Image.Source.Sha256);

        // An unknown layout says nothing of the unit, but a known one that is cut short does.
        if (FlashTable.Parse(Image.Bytes) is not null && Doubt(Image) is { } doubt)
        {
            step.Note(doubt);
        }
    }

    /// <summary>Any family's firmware file, held against its hash. A sample makes the sequence one for the simulator only.</summary>
    public static NamedFile? ReadFile(Setting named, Setting? hash, int maxBytes, SequenceDraft sequence)
    {
        if (named.File(maxBytes) is not { Source: var source } image)
        {
            return null;
        }

        if (hash?.Text() is { Length: > 0 } expected && !expected.Equals(source.Sha256, StringComparison.OrdinalIgnoreCase))
        {
            hash.Refuse(
                $"{source.Name} is not the image that this hash names: its SHA-256 is {source.Sha256}. "
                + "If it was changed on purpose, put that here.");
        }

        if (SampleImage.IsMarked(image.Bytes))
        {
            sequence.OnlySimulated(named.Line, $"{source.Name} is sample firmware, which would leave a real unit unable to start.");
        }

        return image;
    }

    /// <summary>The layout is known from one old image, so it is grounds for a warning and never for a refusal.</summary>
    private static string? Doubt(NamedFile image) => FlashTable.Parse(image.Bytes) switch
    {
        null => $"{image.Source.Name} does not start with the one known table of blocks. Make sure that it is a whole flash image.",
        var table when table.Blocks.ExceptBy(FlashTable.UserData, block => block.Key).Any(block => block.Value.End > image.Bytes.Length) =>
            $"{image.Source.Name} is shorter than its own table of blocks says. It may have been cut off.",
        _ => null,
    };

    private static NamedFile? ReadImage(Settings with, SequenceDraft sequence)
    {
        var named = with.Required("image");
        if (ReadFile(named, with.Optional("sha256"), Dlpc34xxFlash.MaxSize, sequence) is not { Source: var source } image)
        {
            return null;
        }

        if (SavedBlocks.IsBlank(image.Bytes))
        {
            named.Refuse($"{source.Name} is empty or blank, and would leave the unit unable to start.");
        }
        else if (image.Bytes is [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] or [(byte)'P', (byte)'K', 3, 4, ..])
        {
            named.Refuse($"{source.Name} is a picture or a ZIP archive, and would leave the unit unable to start.");
        }
        else if (Doubt(image) is { } doubt)
        {
            sequence.Warn(named.Line, doubt);
        }

        return image;
    }
}
