using System.Buffers.Binary;
using System.Runtime.InteropServices;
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
        CheckedSize(bytes, name);
        var picture = Guarded(name, () => Pixels(bytes));
        return Exif.Orientation(bytes) is > 1 and <= 8 and var orientation ? picture.Upright(orientation) : picture;
    }

    /// <summary>Refuses what can be refused without making any pixels.</summary>
    /// <inheritdoc cref="Decode"/>
    public static (int Width, int Height) CheckedSize(byte[] bytes, string name)
    {
        // The decoder would fill the rest of a cut-off JPEG or BMP with grey or black, and say nothing.
        var isWhole = bytes switch
        {
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => bytes.AsSpan().LastIndexOf("IEND"u8) >= 0,
            [0xFF, 0xD8, ..] => bytes.AsSpan().LastIndexOf<byte>([0xFF, 0xD9]) > bytes.AsSpan().LastIndexOf<byte>([0xFF, 0xDA]),
            [(byte)'B', (byte)'M', _, _, _, _, ..] => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(2)) <= bytes.Length,
            _ => throw new BadInputException($"{name} is not a PNG, JPEG or BMP picture, whatever its name says. Save it as one of those."),
        };

        var size = Guarded(name, () => isWhole ? ImageInfo.FromStream(new ClampedStream(bytes)) : throw Damaged(name, "it is cut off"))
            ?? throw Damaged(name, "its header is damaged, or it is over the limit of 64 megapixels");
        var pixels = Math.Abs((long)size.Width * size.Height);
        if (pixels > MaxPixels)
        {
            throw new BadInputException($"{name} is {size.Width} x {size.Height}, which is over the limit of 64 megapixels.");
        }

        if (pixels == 0 || (bytes[0] == 0x89 && Guarded(name, () => PngData.OutgrowsItsSize(bytes, size.Width, size.Height))))
        {
            throw Damaged(name, pixels == 0 ? "it has no pixels" : $"its data is past the limit for {size.Width} x {size.Height} pixels");
        }

        return (size.Width, Math.Abs(size.Height));
    }

    /// <summary>Scaled down where the decoder left them, since a copy of 64 megapixels would take 244 MiB more.</summary>
    private static unsafe Picture Pixels(byte[] bytes)
    {
        int width, height, channels;
        var decoded = StbImage.stbi__load_and_postprocess_8bit(new(new ClampedStream(bytes)), &width, &height, &channels, 4);
        if (decoded is null)
        {
            throw new NotSupportedException(StbImage.stbi__g_failure_reason ?? "");
        }

        try
        {
            var rgb = OnBlack(new(decoded, 4 * width * height));
            return Math.Max(width, height) > Picture.MaxWidth
                ? Picture.Fitted(rgb, width, height, Picture.MaxWidth, Picture.MaxWidth)
                : new(width, height, rgb.ToArray());
        }
        finally
        {
            Marshal.FreeHGlobal((nint)decoded);
        }
    }

    /// <summary>The decoders throw whatever the damage happens to cause. Only their own reasons mean anything to a user.</summary>
    private static T Guarded<T>(string name, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception exception) when (exception is not BadInputException)
        {
            throw Damaged(name, exception is NotSupportedException { Message: [> ' ', ..] reason } ? reason : "it is damaged");
        }
    }

    private static BadInputException Damaged(string name, string cause) =>
        new($"{name} cannot be read as a picture ({cause}). Save it again as a PNG.");

    /// <summary>Packs four bytes a pixel into three, in place.</summary>
    private static Span<byte> OnBlack(Span<byte> rgba)
    {
        var to = 0;
        for (var from = 0; from < rgba.Length; from += 4)
        {
            int alpha = rgba[from + 3];
            rgba[to++] = (byte)(rgba[from] * alpha / 255);
            rgba[to++] = (byte)(rgba[from + 1] * alpha / 255);
            rgba[to++] = (byte)(rgba[from + 2] * alpha / 255);
        }

        return rgba[..to];
    }
}
