namespace Station.Links;

/// <summary>The conditions, bytes and bits of one I2C transaction. Between bytes, SCL is low unless the clock is polled.</summary>
internal sealed class I2cSignals(FtdiChannel.Exchange exchange, FtdiI2cSettings settings, FtdiFaults faults, TimeProvider time)
{
    private const int Clock = 0x01;
    private const int DataOut = 0x02;
    private const int DataIn = 0x04;
    private const int ClockFeedback = 0x80;
    private const double ThreePhaseKilohertz = 20_000;

    // Half a clock, and no less than standard mode's longest set-up time, 4.7 µs.
    private readonly double hold = Math.Max(5, 500 / settings.Kilohertz);

    // Behind a diode, AD0 does not see the target pull SCL low.
    private readonly int clockSense = settings.Stretching == ClockStretching.Off ? Clock : Clock | ClockFeedback;

    private bool IsPolled => settings.Stretching == ClockStretching.Polled;

    public static void SetUp(MpsseBatch batch, FtdiI2cSettings settings)
    {
        batch.SetClocking(threePhase: true);
        batch.SetRate(settings.Kilohertz, ThreePhaseKilohertz);
        batch.SetDriveZero(Clock | DataOut | DataIn);
        Set(batch, clock: true, data: true);
    }

    /// <summary>Makes sure that both lines are high. A target left in mid-byte lets go of SDA within nine clocks.</summary>
    public async Task AwaitIdleAsync()
    {
        var free = await SampleAsync(batch => Set(batch, clock: true, data: true));
        for (var clocks = 0; !free; clocks++)
        {
            free = clocks < 9 ? await PollBitAsync(true) : throw faults.DataLow();
        }
    }

    /// <summary>START and the address byte. Returns whether it was acknowledged.</summary>
    public async Task<bool> StartAsync(byte address)
    {
        if (IsPolled)
        {
            await exchange(Start);
            return await WriteAsync([address]);
        }

        return AllAcknowledged(await exchange(batch =>
        {
            Start(batch);
            Clocked(batch, () => WriteByte(batch, address));
        }));
    }

    /// <summary>Returns whether every byte was acknowledged.</summary>
    public async Task<bool> WriteAsync(byte[] bytes)
    {
        if (!IsPolled)
        {
            var acks = await exchange(batch => Clocked(batch, () => Array.ForEach(bytes, each => WriteByte(batch, each))));
            return AllAcknowledged(acks);
        }

        foreach (var value in bytes)
        {
            await PollByteAsync(value);
            if (await PollBitAsync(true))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Acknowledges every byte, except the final one if this is the <paramref name="last"/> piece.</summary>
    public async Task<byte[]> ReadAsync(int count, bool last)
    {
        var refusals = Enumerable.Range(1, count).Select(number => last && number == count).ToList();
        if (!IsPolled)
        {
            return await exchange(batch => Clocked(batch, () => refusals.ForEach(refuse => ReadByte(batch, refuse))));
        }

        List<byte> bytes = [];
        foreach (var refuse in refusals)
        {
            bytes.Add(await PollByteAsync(0xFF));
            await PollBitAsync(refuse);
        }

        return [.. bytes];
    }

    /// <summary>
    /// Adaptive clocking does not pace command 80h, so the clock is always polled here. A stuck SDA reads as ACKs and zeros,
    /// and shows only now.
    /// </summary>
    public async Task StopAsync()
    {
        await PollBitAsync(false);
        var free = await SampleAsync(batch =>
        {
            Set(batch, clock: true, data: false, hold);
            Set(batch, clock: true, data: true, hold);
        });
        if (!free)
        {
            throw faults.DataLow();
        }
    }

    private static bool AllAcknowledged(byte[] replies) => Array.TrueForAll(replies, reply => (reply & 1) == 0);

    /// <summary>High means let go: by drive-zero where the chip has it, and otherwise by making the line an input.</summary>
    private static void Set(MpsseBatch batch, bool clock, bool data, double microseconds = 0)
    {
        var high = (clock ? Clock : 0) | (data ? DataOut : 0);
        batch.SetBus(batch.HasDriveZero ? new(high, Clock | DataOut) : new(0, (Clock | DataOut) & ~high), microseconds);
    }

    private static void WriteByte(MpsseBatch batch, byte value)
    {
        if (batch.HasDriveZero)
        {
            batch.WriteBytes(value);
        }
        else
        {
            // The target's ACK begins as the eighth clock falls, so a 1 in that bit must not be driven.
            var lastBit = (value & 1) != 0;
            Set(batch, clock: false, data: false);
            batch.WriteBits(7, value);
            Set(batch, clock: false, lastBit);
            batch.WriteBit(lastBit);
        }

        Set(batch, clock: false, data: true);
        batch.ReadBit();
    }

    private static void ReadByte(MpsseBatch batch, bool refuse)
    {
        batch.ReadBytes(1);
        if (!refuse && !batch.HasDriveZero)
        {
            Set(batch, clock: false, data: false);
        }

        batch.WriteBit(refuse);
        Set(batch, clock: false, data: true);
    }

    private void Start(MpsseBatch batch)
    {
        Set(batch, clock: true, data: true, hold);
        Set(batch, clock: true, data: false, hold);
        Set(batch, clock: false, data: false, hold);
    }

    private void Clocked(MpsseBatch batch, Action commands)
    {
        if (settings.Stretching == ClockStretching.Adaptive)
        {
            batch.Pace(commands);
        }
        else
        {
            commands();
        }
    }

    private async Task<byte> PollByteAsync(byte value)
    {
        var seen = 0;
        for (var bit = 7; bit >= 0; bit--)
        {
            seen |= await PollBitAsync((value & (1 << bit)) != 0) ? 1 << bit : 0;
        }

        return (byte)seen;
    }

    /// <summary>Ends the clock pulse before, if there is one, sets SDA and begins the next. Returns the level of SDA.</summary>
    private Task<bool> PollBitAsync(bool data) => SampleAsync(batch =>
    {
        var dataBefore = (batch.Bus.Direction & ~batch.Bus.Value & DataOut) == 0;
        batch.SetBus(batch.Bus, hold);
        Set(batch, clock: false, dataBefore, hold / 2);
        Set(batch, clock: false, data, hold / 2);
        Set(batch, clock: true, data, hold / 2);
    });

    /// <summary>Sends commands that let go of SCL, and returns the level of SDA once SCL is high.</summary>
    private async Task<bool> SampleAsync(Action<MpsseBatch> release)
    {
        var levels = await exchange(batch =>
        {
            release(batch);
            batch.ReadAd();
        });
        var start = time.GetTimestamp();
        while ((levels[0] & clockSense) != clockSense)
        {
            if (time.GetElapsedTime(start) > FtdiLimits.Reply)
            {
                await exchange(batch => Set(batch, clock: true, data: true));
                throw faults.ClockLow();
            }

            levels = await exchange(batch => batch.ReadAd());
        }

        return (levels[0] & DataIn) != 0;
    }
}
