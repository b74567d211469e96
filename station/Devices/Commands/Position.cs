namespace Station.Devices;

/// <summary>Where a field lies in a little-endian message. <c>U8(2).Bits(6, 4)</c> is a datasheet's "byte 2, b6:4".</summary>
/// <param name="First">The lowest bit, counted from bit 0 of the first byte after the opcode.</param>
internal readonly record struct Position(int First, int Width)
{
    /// <summary>For whole bytes that go most significant first.</summary>
    public bool IsBigEndian { get; init; }

    /// <summary>The length of the shortest message that holds the field.</summary>
    public int End => (First + Width + 7) / 8;

    public long Largest => (1L << Width) - 1;

    public Position Bit(int bit) => Bits(bit, bit);

    public Position Bits(int high, int low) => new(First + low, high - low + 1);

    public long Read(ReadOnlySpan<byte> message)
    {
        var raw = 0L;
        for (var bit = First + Width - 1; bit >= First; bit--)
        {
            raw = (raw << 1) | ((long)(message[ByteOf(bit)] >> (bit % 8)) & 1);
        }

        return raw;
    }

    /// <summary>Puts the low bits of <paramref name="raw"/> into a message that starts out as zeros.</summary>
    public void Write(long raw, Span<byte> message)
    {
        for (var bit = First; bit < First + Width; bit++, raw >>= 1)
        {
            message[ByteOf(bit)] |= (byte)((raw & 1) << (bit % 8));
        }
    }

    private int ByteOf(int bit) => IsBigEndian ? End - 1 - (bit - First) / 8 : bit / 8;
}
