namespace Station.Devices;

/// <summary>
/// TI's run-length coding of YCbCr 4:2:2. A pixel is a chroma byte then Y, with Cb and Cr taking turns. <c>n</c> and one pair of
/// pixels repeats that pair; <c>00 k</c> and k pixels is a literal; <c>00 00</c> ends a row and <c>00 01</c> the picture.
/// </summary>
internal static class YuvRleEncoder
{
    private const int PairBytes = 4;

    public static byte[] Encode(int width, int height, ReadOnlySpan<byte> rgb)
    {
        var output = new List<byte>();
        for (var row = 0; row < height; row++)
        {
            AddRow(output, ToYCbCr(rgb.Slice(row * width * 3, width * 3)));
            AddEnd(output, code: 0, padTo: 4);
        }

        AddEnd(output, code: 1, padTo: 16);
        return [.. output];
    }

    /// <summary>BT.601, with black at 16 and white at 235. A pair shares the mean of its two chromas.</summary>
    private static byte[] ToYCbCr(ReadOnlySpan<byte> rgb)
    {
        var width = rgb.Length / 3;
        var row = new byte[2 * width];
        for (var x = 0; x < width; x++)
        {
            var own = rgb[(3 * x)..];
            var partner = rgb[(3 * Math.Min(x ^ 1, width - 1))..];
            var (red, green, blue) = ((own[0] + partner[0]) / 2.0, (own[1] + partner[1]) / 2.0, (own[2] + partner[2]) / 2.0);
            var chroma = x % 2 == 0 ? -37.797 * red - 74.203 * green + 112 * blue : 112 * red - 93.786 * green - 18.214 * blue;
            row[2 * x] = (byte)Math.Round(128 + chroma / 255);
            row[2 * x + 1] = (byte)Math.Round(16 + (65.481 * own[0] + 128.553 * own[1] + 24.966 * own[2]) / 255);
        }

        return row;
    }

    private static void AddRow(List<byte> output, ReadOnlySpan<byte> row)
    {
        // A literal has at least three pixels, so an odd last pixel takes the pair before it along.
        var runsEnd = row.Length % PairBytes == 0 ? row.Length : row.Length - PairBytes - 2;
        var written = 0;
        for (var at = 0; at < runsEnd;)
        {
            var pair = row.Slice(at, PairBytes);
            var count = 1;
            while (count < byte.MaxValue && row[(at + count * PairBytes)..runsEnd].StartsWith(pair))
            {
                count++;
            }

            if (count > 1)
            {
                AddLiterals(output, row[written..at]);
                output.AddRange([(byte)count, .. pair]);
                written = at + count * PairBytes;
            }

            at += count * PairBytes;
        }

        AddLiterals(output, row[written..]);
    }

    private static void AddLiterals(List<byte> output, ReadOnlySpan<byte> pixels)
    {
        while (!pixels.IsEmpty)
        {
            // Splitting at 252 keeps the pairs whole and leaves enough for another literal. A lone pair goes as a run of one.
            var count = pixels.Length / 2 <= byte.MaxValue ? pixels.Length / 2 : 252;
            output.AddRange(count == 2 ? [1] : [0, (byte)count]);
            output.AddRange(pixels[..(2 * count)]);
            pixels = pixels[(2 * count)..];
        }
    }

    private static void AddEnd(List<byte> output, byte code, int padTo)
    {
        output.AddRange([0, code]);
        output.AddRange(new byte[Alignment.Up(output.Count, padTo) - output.Count]);
    }
}
