using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Station.Devices;

/// <summary>How the splash and batch blocks start: a tag, a count, then the size and offset of each item.</summary>
internal static class ItemTable
{
    /// <summary>Commands give an item's index in one byte.</summary>
    private const int MaxItems = 256;

    /// <summary>The most bytes that a table can take.</summary>
    public const int MaxLength = 8 + 8 * MaxItems;

    /// <summary>Where the items lie, by a table at the start of <paramref name="head"/>.</summary>
    /// <exception cref="InvalidDataException">It is not such a table. The message is a clause that says why.</exception>
    public static IReadOnlyList<FlashRegion> Parse(ReadOnlySpan<byte> head, string tag, int blockSize)
    {
        if (head.Length < 8 || !Ascii.Equals(head[..4], tag))
        {
            throw new InvalidDataException($"it does not start with '{tag}'");
        }

        var count = ReadUInt32LittleEndian(head[4..]);
        if (count > MaxItems || LengthFor((int)count) > head.Length)
        {
            throw new InvalidDataException($"it claims {count} items");
        }

        var items = new List<FlashRegion>();
        for (var index = 0; index < count; index++)
        {
            var entry = head[LengthFor(index)..];
            long size = ReadUInt32LittleEndian(entry), offset = ReadUInt32LittleEndian(entry[4..]);
            if (offset < LengthFor((int)count) || offset + size > blockSize)
            {
                throw new InvalidDataException($"item {index} lies outside the block");
            }

            if (items.Any(other => offset < other.End && other.Address < offset + size))
            {
                throw new InvalidDataException($"item {index} overlaps another");
            }

            items.Add(new FlashRegion((int)offset, (int)size));
        }

        return items;
    }

    /// <summary>A block of these items, each starting on a multiple of <paramref name="alignment"/>.</summary>
    /// <param name="head">All that came before the first item in the old block. Only its entries change.</param>
    public static byte[] Pack(ReadOnlySpan<byte> head, IReadOnlyList<byte[]> items, int alignment)
    {
        var offsets = new int[items.Count];
        var end = head.Length;
        for (var index = 0; index < items.Count; index++)
        {
            offsets[index] = Alignment.Up(end, alignment);
            end = offsets[index] + items[index].Length;
        }

        var block = new byte[Alignment.Up(end, 4)];
        Array.Fill(block, Alignment.Erased);
        head.CopyTo(block);
        for (var index = 0; index < items.Count; index++)
        {
            WriteInt32LittleEndian(block.AsSpan(LengthFor(index)), items[index].Length);
            WriteInt32LittleEndian(block.AsSpan(LengthFor(index) + 4), offsets[index]);
            items[index].CopyTo(block, offsets[index]);
        }

        return block;
    }

    private static int LengthFor(int count) => 8 + 8 * count;
}
