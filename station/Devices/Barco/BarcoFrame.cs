namespace Station.Devices;

/// <summary>
/// <c>FE address command data SUM FF</c>, both ways. All between FE and FF is escaped, the address and the sum included.
/// </summary>
/// <param name="Body">The command's bytes, then its data.</param>
internal sealed record BarcoFrame(byte Address, byte[] Body)
{
    private const byte Start = 0xFE, Stop = 0xFF, Escape = 0x80;

    public bool IsAck => Body is [0x00, 0x06];

    public bool IsNack => Body is [0x00, 0x15];

    private byte Sum => (byte)(Address + Body.Sum(each => each));

    public byte[] ToBytes() => [Start, .. Body.Prepend(Address).Append(Sum).SelectMany(Escaped), Stop];

    /// <summary>Each stretch from an FE to an FF, in order: a frame, or what is wrong with it. Other bytes are noise.</summary>
    public static IEnumerable<(BarcoFrame? Frame, string? Damage)> Scan(byte[] bytes)
    {
        int? start = null;
        for (var at = 0; at < bytes.Length; at++)
        {
            if (bytes[at] == Stop && start is { } first)
            {
                yield return Unwrap(bytes.AsSpan(first..at));
            }

            start = bytes[at] switch { Start => at + 1, Stop => null, _ => start };
        }
    }

    /// <summary>The sound frames among the bytes that have this address.</summary>
    public static IEnumerable<BarcoFrame> From(byte address, byte[] bytes) =>
        Scan(bytes).Select(found => found.Frame).OfType<BarcoFrame>().Where(frame => frame.Address == address);

    private static byte[] Escaped(byte plain) => plain is Escape or Start or Stop ? [Escape, (byte)(plain - Escape)] : [plain];

    private static (BarcoFrame?, string?) Unwrap(ReadOnlySpan<byte> inside)
    {
        List<byte> plain = [];
        for (; !inside.IsEmpty; inside = inside[(inside[0] == Escape ? 2 : 1)..])
        {
            if (inside is [Escape] or [Escape, not (0x00 or 0x7E or 0x7F), ..])
            {
                return (null, "has an 80 that is not followed by 00, 7E or 7F");
            }

            plain.Add(inside is [Escape, var offset, ..] ? (byte)(Escape + offset) : inside[0]);
        }

        if (plain is not [var address, .. { Count: > 0 } body, var sum])
        {
            return (null, "is too short for an address, a command and a checksum");
        }

        var frame = new BarcoFrame(address, [.. body]);
        return frame.Sum == sum ? (frame, null) : (null, $"has the checksum {sum:X2}h, but its bytes give {frame.Sum:X2}h");
    }
}
