namespace Station.Links;

/// <summary>
/// The conditions, bytes and bits of a write, a read or both. Between bytes, SCL is low unless the clock is polled. Whatever can
/// waits in the queue, so its outcome shows here only once that has been sent.
/// </summary>
internal sealed class I2cSignals(MpsseQueue queue, FtdiI2cSettings settings, FtdiFaults faults, TimeProvider time)
{
    private const int Clock = 0x01;
    private const int DataOut = 0x02;
    private const int DataIn = 0x04;
    private const int ClockFeedback = 0x80;
    private const double ThreePhaseKilohertz = 20_000;

    // A target that stretches its last ACK for no longer than this costs no further round trip.
    private const double ShortStretchMicroseconds = 40;

    // Half a clock, and no less than standard mode's longest set-up time, 4.7 µs.
    private readonly double hold = Math.Max(5, 500 / settings.Kilohertz);

    // Behind a diode, AD0 does not see the target pull SCL low.
    private readonly int clockSense = settings.Stretching == ClockStretching.Off ? Clock : Clock | ClockFeedback;

    // Null unless a STOP met a low clock and has not been made again.
    private bool? soundUntilMissedStop;

    public List<byte> Received { get; } = [];

    /// <summary>Whether any byte so far was not acknowledged.</summary>
    public bool WasRefused { get; private set; }

    /// <summary>Whether the target held the clock at the end of any read so far.</summary>
    public bool WasHeldAfterNack { get; private set; }

    /// <summary>Set once a line was low that should have been free. Nothing that was read may then be used.</summary>
    public LinkException? Fault { get; private set; }

    public bool IsSound => !WasRefused && Fault is null;

    private bool IsPolled => settings.Stretching == ClockStretching.Polled;

    public static void SetUp(MpsseBatch batch, FtdiI2cSettings settings)
    {
        batch.SetClocking(threePhase: true);
        batch.SetRate(settings.Kilohertz, ThreePhaseKilohertz);
        batch.SetDriveZero(Clock | DataOut | DataIn);
        Set(batch, clock: true, data: true);
    }

    /// <summary>Makes sure that both lines are high. A target left in mid-byte lets go of SDA within nine clocks.</summary>
    /// <param name="wasFree">They were a moment ago, so they are only checked on the way.</param>
    public async Task AwaitIdleAsync(bool wasFree)
    {
        if (wasFree && !IsPolled)
        {
            queue.Add(batch => batch.ReadAd(), RequireFree);
            return;
        }

        var free = await SampleAsync(batch => Set(batch, clock: true, data: true));
        for (var clocks = 0; !free; clocks++)
        {
            free = clocks < 9 ? await PollBitAsync(true) : throw faults.DataLow();
        }
    }

    /// <summary>START and the address byte.</summary>
    public Task StartAsync(byte address)
    {
        queue.Add(Start, _ => { });
        return WriteAsync([address]);
    }

    public async Task WriteAsync(byte[] bytes)
    {
        if (!IsPolled)
        {
            queue.Add(
                batch => Clocked(batch, () => Array.ForEach(bytes, each => WriteByte(batch, each))),
                acks => WasRefused |= Array.Exists(acks, ack => (ack & 1) != 0));
            return;
        }

        foreach (var value in bytes.TakeWhile(_ => !WasRefused))
        {
            await PollByteAsync(value);
            WasRefused = await PollBitAsync(true);
        }
    }

    /// <summary>Acknowledges every byte, except the final one if this is the <paramref name="last"/> piece.</summary>
    public async Task ReadAsync(int count, bool last)
    {
        var refusals = Enumerable.Range(1, count).Select(number => last && number == count).ToList();
        if (!IsPolled)
        {
            queue.Add(batch => Clocked(batch, () => refusals.ForEach(refuse => ReadByte(batch, refuse))), Received.AddRange);
            return;
        }

        foreach (var refuse in refusals)
        {
            Received.Add(await PollByteAsync(0xFF));
            await PollBitAsync(refuse);
        }
    }

    /// <summary>
    /// Adaptive clocking does not pace command 80h, so SCL must be seen high first. The STOP itself goes with whatever follows.
    /// A stuck SDA reads as ACKs and zeros, and shows only then.
    /// </summary>
    public async Task StopAsync()
    {
        await SampleAsync(batch =>
        {
            BeginBit(batch, data: false);
            batch.SetBus(batch.Bus, ShortStretchMicroseconds);
        });
        queue.Add(Stop, RequireFree);
    }

    /// <summary>The target has let go, so a STOP that meets a low clock does no harm. It goes with whatever follows.</summary>
    public void StopAfterNack() => queue.Add(
        batch =>
        {
            BeginBit(batch, data: false);
            batch.ReadAd();
            Stop(batch);
        },
        levels =>
        {
            if (IsClockHigh(levels[0]))
            {
                RequireFree(levels[1..]);
                return;
            }

            (WasHeldAfterNack, soundUntilMissedStop) = (true, IsSound);
        });

    /// <summary>Sends what is waiting, and makes a STOP again that met a low clock.</summary>
    public async Task MakeSureOfStopAsync()
    {
        await queue.FlushAsync();
        if (soundUntilMissedStop is not null)
        {
            soundUntilMissedStop = null;
            await SampleAsync(_ => { });
            await StopAsync();
            await queue.FlushAsync();
        }
    }

    /// <summary>
    /// For a write that went with such a STOP. The target either saw its START, or ignored it all and acknowledged nothing.
    /// </summary>
    /// <returns>Whether the write must be sent again.</returns>
    public bool ExcuseUnseenStart()
    {
        var wasUnseen = soundUntilMissedStop is true && WasRefused;
        (WasRefused, soundUntilMissedStop) = (WasRefused && !wasUnseen, null);
        return wasUnseen;
    }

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

    /// <summary>From SCL high and SDA low. It then reads the lines.</summary>
    private void Stop(MpsseBatch batch)
    {
        Set(batch, clock: true, data: false, hold);
        Set(batch, clock: true, data: true, hold);
        batch.ReadAd();
    }

    private bool IsClockHigh(byte levels) => (levels & clockSense) == clockSense;

    private void RequireFree(byte[] levels) =>
        Fault ??= !IsClockHigh(levels[0]) ? faults.ClockLow() : (levels[0] & DataIn) == 0 ? faults.DataLow() : null;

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

    /// <summary>Returns the level of SDA.</summary>
    private Task<bool> PollBitAsync(bool data) => SampleAsync(batch => BeginBit(batch, data));

    /// <summary>Ends the clock pulse before, if there is one, sets SDA and begins the next.</summary>
    private void BeginBit(MpsseBatch batch, bool data)
    {
        var dataBefore = (batch.Bus.Direction & ~batch.Bus.Value & DataOut) == 0;
        batch.SetBus(batch.Bus, hold);
        Set(batch, clock: false, dataBefore, hold / 2);
        Set(batch, clock: false, data, hold / 2);
        Set(batch, clock: true, data, hold / 2);
    }

    /// <summary>Sends commands that let go of SCL, and returns the level of SDA once SCL is high.</summary>
    private async Task<bool> SampleAsync(Action<MpsseBatch> release)
    {
        var levels = await queue.SendAsync(batch =>
        {
            release(batch);
            batch.ReadAd();
        });
        var start = time.GetTimestamp();
        while (!IsClockHigh(levels[0]))
        {
            if (time.GetElapsedTime(start) > FtdiLimits.Reply)
            {
                await queue.SendAsync(batch => Set(batch, clock: true, data: true));
                throw faults.ClockLow();
            }

            levels = await queue.SendAsync(batch => batch.ReadAd());
        }

        return (levels[0] & DataIn) != 0;
    }
}
