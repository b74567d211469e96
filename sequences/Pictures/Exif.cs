using System.Buffers.Binary;

namespace Station.Sequences;

internal static class Exif
{
    private const int HeaderSearch = 1024, EntryLength = 12, OrientationTag = 0x0112;

    /// <summary>A camera stores its picture as the sensor saw it, with tag 0112h saying which way is up. 1 means as stored.</summary>
    public static int Orientation(ReadOnlySpan<byte> jpeg)
    {
        var marker = "Exif\0\0"u8;
        var at = jpeg is [0xFF, ..] ? jpeg[..Math.Min(jpeg.Length, HeaderSearch)].IndexOf(marker) : -1;
        var tiff = at < 0 ? [] : jpeg[(at + marker.Length)..];
        var bigEndian = tiff.StartsWith("MM"u8);

        // The first directory is near the start, so the low half of its offset is all of it.
        var directory = Word(tiff, bigEndian ? 6 : 4);
        for (var entry = 0; entry < Word(tiff, directory); entry++)
        {
            if (Word(tiff, directory + 2 + entry * EntryLength) == OrientationTag)
            {
                return Word(tiff, directory + 2 + entry * EntryLength + 8);
            }
        }

        return 1;

        int Word(ReadOnlySpan<byte> bytes, int offset) => offset + 2 > bytes.Length ? 0
            : bigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes[offset..])
            : BinaryPrimitives.ReadUInt16LittleEndian(bytes[offset..]);
    }
}
