namespace Station.Simulation;

/// <summary>A point in the I2C or SPI traffic to come, counted from now.</summary>
internal sealed record Moment
{
    private Moment(int sign, int count) => (Sign, Count) = (sign, count);

    /// <summary>An opcode, <see cref="MpsseLog.TransferSign"/> or <see cref="MpsseLog.ByteSign"/>.</summary>
    internal int Sign { get; }

    internal int Count { get; }

    /// <summary>As the next transfer after these begins.</summary>
    public static Moment AfterTransfers(int count) => new(MpsseLog.TransferSign, count + 1);

    /// <summary>After this many data bytes in either direction, before the last one's ACK.</summary>
    public static Moment AfterBytes(int count) => new(MpsseLog.ByteSign, count);

    /// <summary>When this is the first byte written in a transfer.</summary>
    public static Moment AtOpcode(byte opcode, int occurrence = 1) => new(opcode, occurrence);
}
