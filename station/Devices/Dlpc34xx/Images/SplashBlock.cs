using System.Diagnostics.CodeAnalysis;
using Station.Domain;

namespace Station.Devices;

/// <summary>The stored pictures, in the one layout that has been seen. Current images may have another.</summary>
internal sealed class SplashBlock
{
    /// <summary>How much of a block <see cref="LengthInUse"/> needs.</summary>
    public const int HeadLength = ItemTable.MaxLength;

    private const string Tag = "SPLA";

    private readonly byte[] head;
    private readonly IReadOnlyList<FlashRegion> regions;
    private readonly int alignment;

    private SplashBlock(byte[] block)
    {
        regions = ItemTable.Parse(block, Tag, block.Length);
        Items = regions.Count > 0
            ? [.. regions.Select((region, index) => SplashItem.Parse(block[region.Address..region.End], index))]
            : throw new InvalidDataException("it holds no picture");
        head = block[..regions.Min(region => region.Address)];

        // What the firmware needs is unknown, so pictures stay as well aligned as they were found, up to a sector.
        var offsets = regions.Aggregate(Dlpc34xxFlash.SectorSize, (bits, region) => bits | region.Address);
        alignment = offsets & -offsets;
    }

    public IReadOnlyList<SplashItem> Items { get; }

    /// <summary>Where the last picture ends, so that the empty rest need not be read. Null for an unknown layout.</summary>
    public static int? LengthInUse(ReadOnlySpan<byte> head, int blockSize)
    {
        try
        {
            return ItemTable.Parse(head, Tag, blockSize).Max(region => (int?)region.End);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <param name="whyNot">A clause, such as "it does not start with 'SPLA'".</param>
    public static bool TryParse(byte[] bytes, [NotNullWhen(true)] out SplashBlock? block, [NotNullWhen(false)] out string? whyNot)
    {
        try
        {
            (block, whyNot) = (new SplashBlock(bytes), null);
            return true;
        }
        catch (InvalidDataException problem)
        {
            (block, whyNot) = (null, problem.Message);
            return false;
        }
    }

    /// <summary>Checks a ready-made block, and returns it as it is to be flashed.</summary>
    /// <exception cref="BadInputException">It is not a splash block, or does not fit.</exception>
    public static byte[] ReadyMade(byte[] bytes, int blockSize) => TryParse(bytes, out _, out var whyNot)
        ? Fitting(bytes, blockSize)
        : throw new BadInputException($"The file is not a splash block: {whyNot}. Give a PNG, JPEG or BMP picture instead.");

    /// <summary>How much of the block decides what <see cref="Replace"/> gives: of the picture that goes, only its header.</summary>
    public int LengthKeptWithout(int index) =>
        regions.Select((region, at) => at == index ? region.Address + SplashItem.HeaderLength : region.End).Max();

    /// <summary>The bytes of this block with one picture replaced and the others kept.</summary>
    /// <exception cref="BadInputException">There is no such picture, or the result does not fit.</exception>
    public byte[] Replace(int index, SplashItem picture, int blockSize) => index >= 0 && index < Items.Count
        ? Fitting(ItemTable.Pack(head, [.. Items.Select((item, at) => (at == index ? picture : item).Bytes)], alignment), blockSize)
        : throw new BadInputException($"There is no splash picture {index} to replace: the unit has 0 to {Items.Count - 1}.");

    private static byte[] Fitting(byte[] block, int blockSize) => block.Length <= blockSize ? block : throw new BadInputException(
        $"The splash pictures need {block.Length} bytes, but the unit's block holds {blockSize}. Use a smaller or plainer picture.");
}
