using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Station.Domain;

namespace Station.Devices;

/// <summary>What a splash file says of its picture, which it puts in the middle of the screen.</summary>
/// <param name="Version">Four ASCII characters.</param>
/// <param name="Fill">The colour around the picture.</param>
internal sealed record SplashLabel(string Version, DateOnly Date, (byte Red, byte Green, byte Blue) Fill);

/// <summary>The two kinds of file that the module takes. The order of bytes in their headers is a guess.</summary>
internal static class Cxn0102Files
{
    public const int HeaderLength = 64, MaxSplash = 20 << 10, MaxFirmware = HeaderLength + ((384 + 96 + 20) << 10);

    private const uint FirmwareSignature = 0xF1, SplashSignature = 0xF3;

    public static uint Sum(IEnumerable<byte> bytes) => bytes.Aggregate(0u, (sum, each) => sum + each);

    /// <summary>Four characters, or eight hex digits if they cannot be printed.</summary>
    public static string VersionOf(ReadOnlySpan<byte> four) =>
        four.ContainsAnyExceptInRange((byte)' ', (byte)'~') ? Convert.ToHexString(four) : Encoding.ASCII.GetString(four);

    /// <exception cref="BadInputException">It is not a firmware file.</exception>
    public static string FirmwareVersion(byte[] file, bool bigEndian) =>
        file.Length > HeaderLength && file.AsSpan().StartsWith(Word(FirmwareSignature, bigEndian))
            ? VersionOf(file.AsSpan(4, 4))
            : throw new BadInputException(
                file.Length > HeaderLength && file.AsSpan().StartsWith(Word(FirmwareSignature, !bigEndian))
                    ? "its header is in the other byte order. Change 'header_order' under 'module'."
                    : "it does not start with the header of a CXN0102 firmware file. Use the file as Sony supplied it.");

    /// <summary>A header, and the BMP file after it.</summary>
    public static byte[] Splash(byte[] bmp, SplashLabel label, bool bigEndian)
    {
        byte[] header =
        [
            .. Word(SplashSignature, bigEndian),
            .. Encoding.ASCII.GetBytes(label.Version),
            .. Convert.FromHexString(label.Date.ToString("yyyyMMdd", CultureInfo.InvariantCulture)),

            // Anchored at the centre, with no offset.
            0, label.Fill.Blue, label.Fill.Green, label.Fill.Red, .. new byte[20],
            .. Word(HeaderLength, bigEndian), .. Word((uint)bmp.Length, bigEndian), .. Word(Sum(bmp), bigEndian), .. new byte[12],
        ];
        return [.. header, .. Word(Sum(header), bigEndian), .. bmp];
    }

    private static byte[] Word(uint value, bool bigEndian)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes, bigEndian ? BinaryPrimitives.ReverseEndianness(value) : value);
        return bytes;
    }
}
