using System.Globalization;
using Station.Domain;

namespace Station.Devices;

/// <summary>What a flash chip answers to 9Fh.</summary>
internal readonly record struct JedecId(byte Maker, byte Family, byte Capacity)
{
    /// <summary>The most that addresses of three bytes can reach.</summary>
    private const int MostAddressBits = 24;

    /// <summary>A data line that nothing drives reads as all ones or all zeros, and neither is a maker's code.</summary>
    public bool IsChip => Maker is not (0x00 or 0xFF);

    /// <summary>The bytes that can be reached, or null for a maker with a code of its own. Most give a power of two.</summary>
    public int? Size => (Maker, Family, Capacity) switch
    {
        (_, _, >= 0x10 and <= 0x19) => 1 << Math.Min((int)Capacity, MostAddressBits),

        // Macronix's 1.8 V parts count from 20h.
        (0xC2, 0x25, >= 0x30 and <= 0x39) => 1 << Math.Min(Capacity - 0x20, MostAddressBits),
        _ => null,
    };

    /// <summary>Three bytes in hex, with or without spaces.</summary>
    public static JedecId Parse(string text) =>
        text.Replace(" ", "", StringComparison.Ordinal) is { Length: 6 } digits
        && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var id)
            ? new((byte)(id >> 16), (byte)(id >> 8), (byte)id)
            : throw new BadInputException($"'{text}' is not a JEDEC ID. Give three bytes in hex, such as 'EF 40 16'.");

    public override string ToString() => $"{Maker:X2} {Family:X2} {Capacity:X2}";
}
