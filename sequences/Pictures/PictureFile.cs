using System.Buffers.Binary;
using Station.Domain;
using StbImageSharp;

namespace Station.Sequences;

/// <summary>Reads PNG, JPEG and BMP files as a viewer would show them: upright, with anything transparent on black.</summary>
internal static class PictureFile
{
    public const int MaxBytes = 256 << 20;
    private const long MaxPixels = 64_000_000;

    /// <exception cref="BadInputException">It is another kind of file, damaged, or too large.</exception>
    public static Picture Decode(byte[] bytes, string name)
    {
        // The decoder would fill the rest of a cut-off JPEG or BMP with grey or black, and say nothing.
        var isWhole = bytes switch
        {
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => bytes.AsSpan().LastIndexOf("IEND"u8) >= 0,
            [0xFF, 0xD8, ..] => bytes.AsSpan().LastIndexOf<byte>([0xFF, 0xD9]) > bytes.AsSpan().LastIndexOf<byte>([0xFF, 0xDA]),
            [(byte)'B', (byte)'M', _, _, _, _, ..] => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(2)) <= bytes.Length,
            _ => throw new BadInputException($"{name} is not a PNG, JPEG or BMP picture, whatever its name says. Save it as one of those."),
        };

        var picture = OnBlack(isWhole ? Pixels(bytes, name) : throw Damaged(name, "it is cut off"));
        if (picture.Width > Picture.MaxWidth || picture.Height > Picture.MaxWidth)
        {
            picture = picture.Fitted(Picture.MaxWidth, Picture.MaxWidth);
        }

        return ExifOrientation(bytes) is > 1 and <= 8 and var orientation ? picture.Upright(orientation) : picture;
    }

    private static ImageResult Pixels(byte[] bytes, string name)
    {
        try
        {
            var size = ImageInfo.FromStream(new MemoryStream(bytes))
                ?? throw Damaged(name, "its header is damaged, or it is over 64 megapixels");
            return Math.Abs((long)size.Width * size.Height) switch
            {
                0 => throw Damaged(name, "it has no pixels"),
                > MaxPixels =>
                    throw new BadInputException($"{name} is {size.Width} x {size.Height}, which is over the limit of 64 megapixels."),
                _ => ImageResult.FromMemory(bytes, ColorComponents.RedGreenBlueAlpha),
            };
        }
        catch (Exception exception) when (exception is not BadInputException)
        {
            throw Damaged(name, string.IsNullOrWhiteSpace(exception.Message.Trim('\0')) ? "it is damaged" : exception.Message);
        }
    }

    private static BadInputException Damaged(string name, string cause) =>
        new($"{name} cannot be read as a picture ({cause}). Save it again as a PNG.");

    private static Picture OnBlack(ImageResult image)
    {
        var (rgba, rgb) = (image.Data, new byte[3 * image.Width * image.Height]);
        for (int from = 0, to = 0; to < rgb.Length; from += 4)
        {
            int alpha = rgba[from + 3];
            rgb[to++] = (byte)(rgba[from] * alpha / 255);
            rgb[to++] = (byte)(rgba[from + 1] * alpha / 255);
            rgb[to++] = (byte)(rgba[from + 2] * alpha / 255);
        }

        return new(image.Width, image.Height, rgb);
    }

    /// <summary>A camera stores its picture as the sensor saw it, with tag 0112h saying which way is up. 1 means as stored.</summary>
    private static int ExifOrientation(ReadOnlySpan<byte> jpeg)
    {
        const int HeaderSearch = 1024, EntryLength = 12, OrientationTag = 0x0112;
        var marker = "Exif\0\0"u8;
        var at = jpeg[0] == 0xFF ? jpeg[..Math.Min(jpeg.Length, HeaderSearch)].IndexOf(marker) : -1;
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
