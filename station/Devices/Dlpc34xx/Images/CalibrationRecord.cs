using System.Diagnostics.CodeAnalysis;
using System.Text;
using Station.Domain;
using static System.Buffers.Binary.BinaryPrimitives;
using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>One calibrated white. The target is stored to four decimals, and the lumens to two.</summary>
internal sealed record StoredWhite(int Look, LedCodes Codes, Chromaticity Target, double Lumens);

/// <summary>What the station leaves in a scratchpad for the product's host. docs/calibration-record.md is the contract.</summary>
internal sealed record CalibrationRecord(string Serial, IReadOnlyList<StoredWhite> Whites)
{
    public const int MaxWhites = 16;

    /// <summary>Reading this much of a scratchpad is sure to get the whole record.</summary>
    public const int MaxLength = HeaderLength + MaxWhites * WhiteLength + 4 * MaxSerialCharacters + 4 + CrcLength;

    private const int Version = 1;
    private const int MaxSerialCharacters = 64;
    private const int HeaderLength = 12;
    private const int WhiteLength = 16;
    private const int CrcLength = 4;

    private static readonly Layout Header = new(
        Constant(U32(1), ReadUInt32LittleEndian("WCAL"u8)),
        Number("version", U16(5)),
        Number("length", U16(7)),
        Number("white_count", U16(9)),
        Number("serial_length", U16(11)));

    private static readonly Layout White = new(
        Number("look", U8(1)),
        Number("red", U16(3), max: 1023),
        Number("green", U16(5), max: 1023),
        Number("blue", U16(7), max: 1023),
        Number("x", U16(9), step: 0.0001m, max: 1),
        Number("y", U16(11), step: 0.0001m, max: 1),
        Number("lumens", U32(13), step: 0.01m));

    /// <exception cref="BadInputException">Something is beyond what the format holds.</exception>
    public byte[] ToBytes()
    {
        if (Whites.Count is 0 or > MaxWhites || Serial.EnumerateRunes().Count() is 0 or > MaxSerialCharacters)
        {
            throw new BadInputException(
                $"A calibration record holds 1 to {MaxWhites} white points and a serial of 1 to {MaxSerialCharacters} characters, "
                + $"not {Whites.Count} and '{Serial}'.");
        }

        var serial = Encoding.UTF8.GetBytes(Serial);
        var record = new byte[LengthFor(Whites.Count, serial.Length)];
        var header = Header.Encode(new()
        {
            ["version"] = Version,
            ["length"] = record.Length,
            ["white_count"] = Whites.Count,
            ["serial_length"] = serial.Length,
        });
        byte[] content = [.. header, .. Whites.SelectMany(Encode), .. serial];
        content.CopyTo(record, 0);
        WriteUInt32LittleEndian(record.AsSpan(^CrcLength), Crc32(record.AsSpan(..^CrcLength)));
        return record;
    }

    /// <summary>Reads the record at the start of a scratchpad.</summary>
    /// <param name="whyNot">A clause, such as "its checksum is wrong".</param>
    public static bool TryParse(
        byte[] bytes, [NotNullWhen(true)] out CalibrationRecord? record, [NotNullWhen(false)] out string? whyNot)
    {
        record = null;
        if (Header.DecodeStart(bytes)?.Values is not { } header)
        {
            whyNot = "it does not start with 'WCAL'";
            return false;
        }

        var (length, count, serialLength) = (header.Integer("length"), header.Integer("white_count"), header.Integer("serial_length"));
        whyNot = header.Integer("version") != Version ? $"it has format version {header["version"]}, not {Version}"
            : count is 0 or > MaxWhites || length != LengthFor(count, serialLength) || length > bytes.Length
                ? "its lengths do not add up"
            : ReadUInt32LittleEndian(bytes.AsSpan(length - CrcLength)) != Crc32(bytes.AsSpan(0, length - CrcLength))
                ? "its checksum is wrong"
            : null;
        if (whyNot is not null)
        {
            return false;
        }

        var serialAt = HeaderLength + count * WhiteLength;
        record = new CalibrationRecord(
            Encoding.UTF8.GetString(bytes, serialAt, serialLength),
            [.. bytes[HeaderLength..serialAt].Chunk(WhiteLength).Select(Decode)]);
        return true;
    }

    /// <summary>The serial is followed by at least one zero, so that it is a C string where it lies.</summary>
    private static int LengthFor(int whites, int serialLength) =>
        HeaderLength + whites * WhiteLength + Alignment.Up(serialLength + 1, 4) + CrcLength;

    private static byte[] Encode(StoredWhite white)
    {
        var values = white.Codes.ToFields();
        (values["look"], values["x"], values["y"], values["lumens"]) = (white.Look, white.Target.X, white.Target.Y, white.Lumens);
        return White.Encode(values);
    }

    private static StoredWhite Decode(byte[] bytes)
    {
        var values = White.Decode(bytes)!;
        return new StoredWhite(
            values.Integer("look"), LedCodes.From(values),
            new Chromaticity(values.Number("x"), values.Number("y")), values.Number("lumens"));
    }

    /// <summary>The CRC-32 of zlib and Ethernet.</summary>
    private static uint Crc32(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        foreach (var next in bytes)
        {
            crc ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return ~crc;
    }
}
