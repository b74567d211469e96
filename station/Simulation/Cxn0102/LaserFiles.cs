using System.Text;
using Station.Domain;

namespace Station.Simulation;

/// <summary>The files that a simulated CXN0102 takes.</summary>
internal static class LaserFiles
{
    private const int Header = 64;

    /// <summary>A file with a true header and a body that only the simulator takes.</summary>
    public static byte[] SampleFirmware(string version) =>
    [
        .. LittleEndian.Four(0xF1), .. Encoding.ASCII.GetBytes(version), 0x20, 0x26, 0x11, 0x02, .. new byte[Header - 12],
        .. SampleImage.Mark, .. new Chance(0, version).Bytes(48 << 10),
    ];

    public static bool IsFirmware(byte[] file, bool bigEndian) =>
        file.Length is > Header and <= Header + (500 << 10) && Word(file, 0, bigEndian) == 0xF1;

    /// <summary>
    /// The picture in a splash file, in rows of red, green and blue from the top. Null unless all of the file is sound.
    /// </summary>
    public static (int Width, int Height, byte[] Rgb)? ReadSplash(byte[] file, bool bigEndian)
    {
        if (file.Length is < Header + 54 or > 20 << 10 || file[12] > 4)
        {
            return null;
        }

        var bmp = file[Header..];
        long[] header = [0xF3, Header, bmp.Length, bmp.Sum(each => each), file.Take(60).Sum(each => each)];
        return ((int[])[0, 36, 40, 44, 60]).Select(at => Word(file, at, bigEndian)).SequenceEqual(header) ? ReadBmp(bmp) : null;
    }

    /// <summary>24-bit and RLE8 pictures with a Windows header, which are the kinds that anything here makes.</summary>
    private static (int, int, byte[])? ReadBmp(byte[] bmp)
    {
        var (start, width, height) = (bmp.U32(10), bmp.U32(18), bmp.U32(22));
        if (bmp is not [(byte)'B', (byte)'M', ..] || bmp.U32(2) != bmp.Length || bmp.U32(14) != 40 || start < 54
            || start > bmp.Length || width is < 1 or > 1280 || height is < 1 or > 720)
        {
            return null;
        }

        var rows = (bmp.U16(28), bmp.U32(30)) switch
        {
            (24, 0) => [.. bmp[(int)start..].Chunk(((int)width * 3 + 3) / 4 * 4).Select(row => row.Take((int)width * 3).ToList())],
            (8, 1) => Unpack(bmp[54..(int)start], bmp.AsSpan((int)start)),
            _ => null,
        };
        return rows?.Count == height && rows.TrueForAll(row => row.Count == 3 * width)
            ? ((int)width, (int)height, [.. Enumerable.Reverse(rows).SelectMany(row => row.Chunk(3).SelectMany(Enumerable.Reverse))])
            : null;
    }

    private static List<List<byte>>? Unpack(byte[] palette, ReadOnlySpan<byte> codes)
    {
        List<List<byte>> rows = [[]];
        while (codes is not [0, 1])
        {
            switch (codes)
            {
                case [0, 0, ..]:
                    rows.Add([]);
                    codes = codes[2..];
                    break;
                case [0, >= 3 and var count, ..] when codes.Length >= 2 + count + count % 2:
                    rows[^1].AddRange(codes.Slice(2, count).ToArray().SelectMany(Colour));
                    codes = codes[(2 + count + count % 2)..];
                    break;
                case [> 0 and var count, var index, ..]:
                    rows[^1].AddRange(Enumerable.Repeat(index, count).SelectMany(Colour));
                    codes = codes[2..];
                    break;
                default:
                    return null;
            }
        }

        return rows[^1] is [] ? rows[..^1] : rows;

        IEnumerable<byte> Colour(byte index) => palette.Skip(4 * index).Take(3);
    }

    private static long Word(byte[] file, int at, bool bigEndian) =>
        bigEndian ? Enumerable.Reverse(file[at..(at + 4)]).ToArray().U32(0) : file.U32(at);
}
