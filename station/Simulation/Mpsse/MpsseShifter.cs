namespace Station.Simulation;

/// <summary>The chip's output latches and its clock generator. A shift can stall in mid-bit and go on later.</summary>
internal sealed class MpsseShifter(MpsseBoard board, MpsseLog log, I2cHabits habits, List<byte> replies)
{
    public const int WriteOnFalling = 0x01;
    public const int CountsBits = 0x02;
    public const int ReadOnFalling = 0x04;
    public const int LsbFirst = 0x08;
    public const int Writes = 0x10;
    public const int Reads = 0x20;

    private const int Clock = 0x01;
    private const int DataOut = 0x02;
    private const int DataIn = 0x04;
    private const int Feedback = 0x80;

    private int value;
    private int direction;
    private int driveZero;
    private int opcode;
    private ArraySegment<byte> data;
    private int bitCount;
    private int bit;
    private int edgesMade;
    private int idleClock;
    private bool waited;
    private int readsAfterStretch;

    // Never cleared, so that a short read has earlier bits above its own, as on the chip.
    private byte incoming = 0xFF;

    public int Divisor { get; set; }

    public bool DividesByFive { get; set; } = true;

    public bool ThreePhase { get; set; }

    public bool Adaptive { get; set; }

    public bool Loopback { get; set; }

    /// <summary>The host gives up at this time, so a stretch that lasts beyond it leaves the chip waiting.</summary>
    public long Deadline { get; set; }

    public void SetPort(int shift, int levels, int outputs)
    {
        value = value & ~(0xFF << shift) | levels << shift;
        direction = direction & ~(0xFF << shift) | outputs << shift;
        Drive();
    }

    public void SetDriveZero(int lines)
    {
        driveZero = lines;
        Drive();
    }

    public void Load(int command, int bits, ArraySegment<byte> bytes) =>
        (opcode, bitCount, data, bit, idleClock) = (command, bits, bytes, 0, value & Clock);

    /// <summary>Clocks what was loaded. Returns false while the clock's feedback keeps it waiting.</summary>
    public bool Run()
    {
        var phase = (Divisor + 1) * (DividesByFive ? 5 : 1);
        var writesBeforeClock = ((opcode & WriteOnFalling) != 0) == (idleClock == 0);
        var readsOnLeadingEdge = ((opcode & ReadOnFalling) == 0) == (idleClock == 0);
        for (; bit < bitCount; bit++, edgesMade = 0)
        {
            if (edgesMade == 0)
            {
                Put(when: writesBeforeClock);
                Toggle(after: phase);
            }

            if (edgesMade == 1)
            {
                if (Adaptive && !FeedbackFollows())
                {
                    return false;
                }

                Sample(when: readsOnLeadingEdge);
                Put(when: !writesBeforeClock);
                Toggle(after: phase);
            }

            if (Adaptive && !FeedbackFollows())
            {
                return false;
            }

            Sample(when: !readsOnLeadingEdge);
            log.Now += ThreePhase ? phase : 0;
        }

        return true;
    }

    private void Drive() => board.Drive(direction & ~value, direction & value & ~driveZero);

    private void Toggle(int after)
    {
        log.Now += after;
        value ^= Clock;
        edgesMade++;
        waited = false;
        Drive();
    }

    private void Put(bool when)
    {
        if (when && (opcode & Writes) != 0)
        {
            var level = (data[bit / 8] >> ((opcode & LsbFirst) != 0 ? bit % 8 : 7 - bit % 8) & 1) * DataOut;
            if (level != (value & DataOut))
            {
                value ^= DataOut;
                Drive();
            }
        }
    }

    private void Sample(bool when)
    {
        if (!when || (opcode & Reads) == 0)
        {
            return;
        }

        var misread = waited && habits.MisreadEvery > 0 && ++readsAfterStretch % habits.MisreadEvery == 0;
        var level = !misread && (Loopback ? value & DataOut : board.Levels & DataIn) != 0 ? 1 : 0;
        incoming = (byte)((opcode & LsbFirst) != 0 ? incoming >> 1 | level << 7 : incoming << 1 | level);
        if (bit % 8 == 7 || bit == bitCount - 1)
        {
            replies.Add(incoming);
        }
    }

    private bool FeedbackFollows()
    {
        var wanted = (value & Clock) * Feedback;
        if ((board.Levels & Feedback) != wanted && board.ClockHeldUntil <= Deadline)
        {
            (log.Now, waited) = (Math.Max(log.Now, board.ClockHeldUntil), true);
            board.Settle();
        }

        return (board.Levels & Feedback) == wanted;
    }
}
