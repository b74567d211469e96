namespace Station.Simulation;

/// <summary>A splash picture as flash holds it: a 32-byte header, then pixels in one of the two forms that are known.</summary>
internal static class SplashItem
{
    public const int HeaderSize = 32;
    private const int Formats = 0x18;
    private const byte Rgb565 = 2;
    private const byte YCbCr422 = 3;
    private const byte Uncompressed = 0;
    private const byte YuvRle = 3;

    public static bool HasHeader(byte[] item) => item.Length >= HeaderSize && item.AsSpan().StartsWith("Splc"u8);

    /// <summary>The reply to 0Fh: width, height, size, and five bytes of formats.</summary>
    public static byte[] Describe(byte[] item) => [.. item[4..12], .. item[Formats..(Formats + 5)]];

    /// <summary>Null if the item is malformed.</summary>
    public static SplashPicture? Decode(byte[] item)
    {
        if (!HasHeader(item) || item.U32(8) > item.Length - HeaderSize
            || (item.U16(4), item.U16(6)) is not ( >= 1 and <= 1920, >= 1 and <= 1080))
        {
            return null;
        }

        var (width, height) = (item.U16(4), item.U16(6));
        var data = item[HeaderSize..(HeaderSize + (int)item.U32(8))];
        return item[Formats..(Formats + 5)] switch
        {
            [Rgb565, Uncompressed, <= 1 and var greenFirst, _, <= 1 and var bigEndian] when data.Length == 2 * width * height =>
                new(width, height, (x, y) => FromRgb565(data, 2 * (y * width + x), greenFirst == 1, bigEndian == 1)),
            [YCbCr422, YuvRle, _, <= 1 and var cbFirst, _] when Expand(data, 2 * width, height) is { } rows =>
                new(width, height, (x, y) => FromYCbCr(rows[y], x, cbFirst == 1)),
            _ => null,
        };
    }

    /// <summary>Undoes the run-length coding, into rows of a chroma and a luma byte for each pixel.</summary>
    private static List<byte[]>? Expand(ReadOnlySpan<byte> data, int rowSize, int height)
    {
        var (rows, row) = (new List<byte[]>(), new List<byte>(rowSize));
        for (var at = 0; at <= data.Length && row.Count <= rowSize && rows.Count <= height;)
        {
            switch (data[at..])
            {
                case [0, 0, ..] when row.Count == rowSize:
                    rows.Add([.. row]);
                    row.Clear();
                    at = (at + 2 + 3) & ~3;
                    break;
                case [0, 1, ..] when row.Count == 0 && rows.Count == height:
                    return rows;
                case [0, 1, ..] when row.Count == rowSize && rows.Count == height - 1:
                    return [.. rows, [.. row]];
                case [0, >= 3 and var pixels, .. var rest] when rest.Length >= 2 * pixels:
                    row.AddRange(rest[..(2 * pixels)]);
                    at += 2 + 2 * pixels;
                    break;
                case [> 0 and var repeats, _, _, _, _, ..]:
                    for (var i = 0; i < repeats; i++)
                    {
                        row.AddRange(data.Slice(at + 1, 4));
                    }

                    at += 5;
                    break;
                default:
                    return null;
            }
        }

        return null;
    }

    private static (byte, byte, byte) FromRgb565(byte[] data, int at, bool greenFirst, bool bigEndian)
    {
        var word = bigEndian ? (data[at] << 8) | data[at + 1] : data.U16(at);
        var (first, second, blue) = (Widen(word >> 11, 31), Widen(word >> 5, 63), Widen(word, 31));
        return greenFirst ? (second, first, blue) : (first, second, blue);

        static byte Widen(int bits, int mask) => Level((bits & mask) * 255.0 / mask);
    }

    /// <summary>BT.601 with luma from 16 to 235. The last pixel of an odd row borrows its second chroma from the left.</summary>
    private static (byte, byte, byte) FromYCbCr(byte[] row, int x, bool cbFirst)
    {
        var pair = 2 * (x & ~1);
        var (first, second) = (row[pair] - 128, pair + 2 < row.Length ? row[pair + 2] - 128 : pair > 0 ? row[pair - 2] - 128 : 0);
        var (cb, cr) = cbFirst ? (first, second) : (second, first);
        var luma = (row[2 * x + 1] - 16) * 255.0 / 219;
        return (Level(luma + 1.596 * cr), Level(luma - 0.392 * cb - 0.813 * cr), Level(luma + 2.017 * cb));
    }

    private static byte Level(double value) => (byte)Math.Clamp(Math.Round(value), 0, 255);
}
