namespace Station.Links;

/// <summary>Levels and directions of the 16 lines: AD0 is bit 0 and AC0 is bit 8. A direction of 1 is an output.</summary>
internal readonly record struct LineStates(int Value, int Direction);

/// <summary>The MPSSE commands of one USB round trip, and the count of reply bytes that they owe.</summary>
/// <param name="pins">The named pins. Command 80h sets all of AD, so they are merged into each one.</param>
internal sealed class MpsseBatch(FtdiChip chip, FtdiLines pins, LineStates bus)
{
    // How long command 80h takes is undocumented. Others assume 0.5 µs, and have seen START held too briefly.
    private const double SetMicroseconds = 0.15;

    private readonly List<byte> bytes = [];
    private LineStates? outputs;

    /// <summary>Whether the chip can make outputs float for a 1.</summary>
    public bool HasDriveZero => chip == FtdiChip.FT232H;

    /// <summary>How the commands so far leave the bus's lines.</summary>
    public LineStates Bus { get; private set; } = bus;

    public int Owed { get; private set; }

    /// <summary>Whether the chip may wait for the clock, which it does with no timeout.</summary>
    public bool IsPaced { get; private set; }

    private LineStates Outputs => outputs ??= pins.Outputs;

    /// <summary>Everything but the divisor and drive-zero: 60 MHz base, no adaptive clocking, no loopback.</summary>
    public void SetClocking(bool threePhase) => Add(0x8A, 0x97, threePhase ? (byte)0x8C : (byte)0x8D, 0x85);

    /// <summary>Picks the fastest rate that is not above the one asked for.</summary>
    public void SetRate(double kilohertz, double fastestKilohertz) =>
        AddCounted(0x86, (int)Math.Ceiling(fastestKilohertz / kilohertz));

    public void SetDriveZero(byte lines)
    {
        if (HasDriveZero)
        {
            Add(0x9E, lines, 0);
        }
    }

    /// <summary>Adds commands with adaptive clocking on. Left on, it would hang the pins whenever SCL is low.</summary>
    public void Pace(Action commands)
    {
        IsPaced = true;
        Add(0x96);
        commands();
        Add(0x97);
    }

    /// <summary>Sets the bus's lines, and repeats the command to hold them for a time.</summary>
    public void SetBus(LineStates lines, double microseconds = 0)
    {
        Bus = lines;
        ReadOnlySpan<byte> command = [0x80, (byte)(Outputs.Value | lines.Value), (byte)(Outputs.Direction | lines.Direction)];
        for (var repeats = Math.Max(1, Math.Ceiling(microseconds / SetMicroseconds)); repeats > 0; repeats--)
        {
            Add(command);
        }
    }

    public void SetAcPins() => Add(0x82, (byte)(Outputs.Value >> 8), (byte)(Outputs.Direction >> 8));

    public void ReadAd() => Ask(1, 0x81);

    public void ReadAc() => Ask(1, 0x83);

    // Bits go most significant first, change on the falling edge and are sampled on the rising one.
    public void WriteBytes(params ReadOnlySpan<byte> data)
    {
        AddCounted(0x11, data.Length);
        Add(data);
    }

    public void ReadBytes(int count)
    {
        AddCounted(0x20, count);
        Owed += count;
    }

    public void WriteBits(int count, byte bits) => Add(0x13, (byte)(count - 1), bits);

    public void WriteBit(bool high) => WriteBits(1, high ? (byte)0xFF : (byte)0);

    /// <summary>Only bit 0 of the reply means anything.</summary>
    public void ReadBit() => Ask(1, 0x22, 0);

    public byte[] ToArray() => [.. bytes];

    private void Add(params ReadOnlySpan<byte> command) => bytes.AddRange(command);

    private void AddCounted(byte opcode, int count) => Add(opcode, (byte)(count - 1), (byte)((count - 1) >> 8));

    private void Ask(int replies, params ReadOnlySpan<byte> command)
    {
        Add(command);
        Owed += replies;
    }
}
