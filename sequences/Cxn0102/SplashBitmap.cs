using System.Text;
using Station.Devices;

namespace Station.Sequences;

/// <summary>A picture as a run-length coded BMP with a palette, small enough for a CXN0102's splash file.</summary>
/// <param name="Corner">The colour of its top left pixel, which is usually that of its background.</param>
internal sealed record SplashBitmap(int Width, int Height, byte[] Bmp, (byte Red, byte Green, byte Blue) Corner)
{
    public const int MaxWidth = 1280, MaxHeight = 720, MaxColours = 256;

    private const int Room = Cxn0102Files.MaxSplash - Cxn0102Files.HeaderLength;
    private const int PixelsStart = 14 + 40 + 4 * MaxColours;

    /// <summary>Scaled to this width, or to less if it would not fit the screen or the file.</summary>
    public static SplashBitmap Of(Picture picture, int width, int colours)
    {
        while (true)
        {
            var bitmap = Encode(picture.Fitted(width, MaxHeight), colours);
            if (bitmap.Bmp.Length <= Room)
            {
                return bitmap;
            }

            // The bytes grow with the area at worst, so this does not overshoot by much.
            width = Math.Max(1, (int)(bitmap.Width * Math.Min(0.95, Math.Sqrt((double)Room / bitmap.Bmp.Length))));
        }
    }

    private static SplashBitmap Encode(Picture picture, int colours)
    {
        var (palette, indices) = Palette.Reduce(picture, colours);

        // Rows go from the bottom up. 00 00 ends a row, and 00 01 the picture.
        byte[] codes = [.. indices.Chunk(picture.Width).Reverse().SelectMany(row => Pack(row).Concat<byte>([0, 0])), 0, 1];
        using var bmp = new MemoryStream();
        using var writer = new BinaryWriter(bmp, Encoding.ASCII);
        writer.Write("BM"u8);

        // After the size come one plane of 8 bits and the code for RLE8. The palette is whole, as a reader may assume that.
        int[] header =
        [
            PixelsStart + codes.Length, 0, PixelsStart,
            40, picture.Width, picture.Height, 1 | 8 << 16, 1, codes.Length, 0, 0, 0, 0,
        ];
        foreach (var word in header.Concat(Enumerable.Range(0, MaxColours).Select(palette.ElementAtOrDefault)))
        {
            writer.Write(word);
        }

        writer.Write(codes);
        var corner = palette[indices[0]];
        return new(picture.Width, picture.Height, bmp.ToArray(), ((byte)(corner >> 16), (byte)(corner >> 8), (byte)corner));
    }

    /// <summary>
    /// A run is a count and an index. Three or more pixels outside runs are 00, a count, and the indices padded to a word.
    /// </summary>
    private static List<byte> Pack(byte[] row)
    {
        List<byte> codes = [];
        for (var at = 0; at < row.Length;)
        {
            var loose = 0;
            while (at + loose < row.Length && loose < 254 && RunAt(at + loose) < 3)
            {
                loose++;
            }

            var taken = loose >= 3 ? loose : RunAt(at);
            codes.AddRange(
                loose >= 3 ? [0, (byte)loose, .. row[at..(at + loose)], .. new byte[loose % 2]] : [(byte)taken, row[at]]);
            at += taken;
        }

        return codes;

        int RunAt(int at) =>
            Math.Min(255, row.AsSpan(at).IndexOfAnyExcept(row[at]) is >= 0 and var length ? length : row.Length - at);
    }
}
