using Station.Domain;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Station.Devices;

/// <summary>One stored picture. Pixels are given as red, green and blue bytes, in rows from the top.</summary>
/// <param name="Header">What the controller should report for it.</param>
/// <param name="Bytes">As it lies in flash: a 32-byte header, then the data.</param>
internal sealed record SplashItem(SplashHeader Header, byte[] Bytes)
{
    public const int HeaderLength = 32;
    private const int MaxWidth = 1920;
    private const int MaxHeight = 1080;

    /// <summary>Compressed, in the one format that has been seen in a real image. Flat artwork shrinks; photographs do not.</summary>
    public static SplashItem YuvRle(int width, int height, ReadOnlySpan<byte> rgb)
    {
        RequireSize(width, height, rgb);
        return Assemble(width, height, format: [3, 3, 1, 1], YuvRleEncoder.Encode(width, height, rgb));
    }

    /// <summary>Uncompressed. No such item has been seen: the header's codes and the unpadded rows are a guess.</summary>
    public static SplashItem Rgb565(int width, int height, ReadOnlySpan<byte> rgb)
    {
        RequireSize(width, height, rgb);
        var data = new byte[width * height * 2];
        for (var pixel = 0; pixel < width * height; pixel++)
        {
            var (red, green, blue) = (Scale(rgb[3 * pixel], 31), Scale(rgb[3 * pixel + 1], 63), Scale(rgb[3 * pixel + 2], 31));
            WriteUInt16LittleEndian(data.AsSpan(2 * pixel), (ushort)((red << 11) | (green << 5) | blue));
        }

        return Assemble(width, height, format: [2, 0, 0, 0], data);

        static int Scale(byte level, int top) => (level * top + 127) / 255;
    }

    /// <exception cref="InvalidDataException">The bytes are not a picture. The message is a clause that says why.</exception>
    public static SplashItem Parse(byte[] bytes, int index)
    {
        if (bytes.Length < HeaderLength || !bytes.AsSpan().StartsWith("Splc"u8))
        {
            throw new InvalidDataException($"picture {index} does not start with a 'Splc' header");
        }

        // The reply to 0Fh is these two parts of the header.
        var header = SplashHeader.From(DisplayCommands.SplashHeader.Reply.Decode([.. bytes[0x04..0x0C], .. bytes[0x18..0x1D]])!);
        return header.Size <= bytes.Length - HeaderLength
            ? new SplashItem(header, bytes)
            : throw new InvalidDataException($"picture {index} claims more data than it has");
    }

    /// <param name="format">Pixel format, compression, colour order and chroma order, in the codes of 0Fh.</param>
    private static SplashItem Assemble(int width, int height, byte[] format, byte[] data)
    {
        // The constant bytes are as found in a real image; their meaning is unknown.
        byte[] bytes =
        [
            .. "Splc"u8, .. new byte[8], .. Enumerable.Repeat(Alignment.Erased, 8), 0, 0, 0, 0, .. format, 0, 1, 0, 0, .. data,
        ];
        WriteUInt16LittleEndian(bytes.AsSpan(4), (ushort)width);
        WriteUInt16LittleEndian(bytes.AsSpan(6), (ushort)height);
        WriteInt32LittleEndian(bytes.AsSpan(8), data.Length);
        return Parse(bytes, 0);
    }

    private static void RequireSize(int width, int height, ReadOnlySpan<byte> rgb)
    {
        if (width is < 2 or > MaxWidth || height is < 1 or > MaxHeight || height > width)
        {
            throw new BadInputException($"A splash picture is landscape and at most {MaxWidth} x {MaxHeight}, not {width} x {height}.");
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual(rgb.Length, width * height * 3);
    }
}
