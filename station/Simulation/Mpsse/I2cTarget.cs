namespace Station.Simulation;

/// <summary>The controller's I2C port, edge by edge. It holds the host to standard mode's timing.</summary>
internal sealed class I2cTarget(LightEngineBench bench, MpsseLog log, I2cHabits habits)
{
    private const int ShortestPeriod = 10 * MpsseLog.TicksPerMicrosecond;
    private const int StartHold = 4 * MpsseLog.TicksPerMicrosecond;
    private const int StopSetUp = 4 * MpsseLog.TicksPerMicrosecond;
    private const int StartSetUp = 47 * MpsseLog.TicksPerMicrosecond / 10;

    private readonly List<byte> written = [];
    private SimulatedController? controller;
    private Phase phase;
    private byte address;
    private bool reading;
    private int bits;
    private int incoming;
    private int outgoing;
    private int sent;
    private bool acknowledged;
    private bool pullsData;
    private bool hostPulledClock;
    private bool hostPulledData;
    private long stretchedUntil;
    private long owedStretch;
    private long roseAt;
    private long fellAt = -1;
    private long startedAt;
    private long stoppedAt;

    private enum Phase
    {
        Idle,
        Address,
        Data,
    }

    public bool Clock { get; private set; } = true;

    public bool Data { get; private set; } = true;

    /// <summary>When the target lets go of SCL.</summary>
    public long HeldUntil => log.Has(AdapterFault.HoldClock) ? long.MaxValue : stretchedUntil;

    /// <summary>Works out both lines from what the host does now.</summary>
    public void Follow(bool hostPullsClock, bool hostPullsData)
    {
        if (hostPullsClock && !hostPulledClock && !Clock)
        {
            log.Violate("The host ignored a stretch, so the target missed a clock.");
        }

        if (Clock != (!hostPullsClock && log.Now >= HeldUntil))
        {
            Clock = !Clock;
            if (Clock)
            {
                Rise();
            }
            else
            {
                Fall();
            }
        }

        if (hostPullsData != hostPulledData && log.Now == fellAt)
        {
            log.Violate("SDA changed as SCL fell, with no hold time. Three-phase clocking gives one.");
        }

        (hostPulledClock, hostPulledData) = (hostPullsClock, hostPullsData);
        if (Data == (hostPullsData || pullsData || log.Has(AdapterFault.HoldData)))
        {
            Data = !Data;
            if (Clock)
            {
                StartOrStop();
            }
        }
    }

    /// <summary>A controller that has stopped lets go of the bus.</summary>
    public void CheckPower()
    {
        if (controller is not null && bench.Engine?.Listening(address) != controller)
        {
            (controller, phase, pullsData, stretchedUntil, owedStretch) = (null, Phase.Idle, false, 0, 0);
        }
    }

    private void StartOrStop()
    {
        if (Data ? log.Now - roseAt < StopSetUp : log.Now - Math.Max(roseAt, stoppedAt) < StartSetUp)
        {
            log.Violate(Data ? "STOP was set up for less than 4 µs." : "The bus was high for less than 4.7 µs before START.");
        }

        EndTransaction();
        (phase, bits) = (Data ? Phase.Idle : Phase.Address, 0);
        (startedAt, stoppedAt) = Data ? (startedAt, log.Now) : (log.Now, stoppedAt);
    }

    private void EndTransaction()
    {
        CheckPower();
        if (controller is { } addressed)
        {
            owedStretch = MpsseLog.Ticks(bench.Act(() => Deliver(addressed)));
        }

        (controller, sent) = (null, 0);
        written.Clear();
    }

    /// <summary>Returns how long the controller is busy. It can hold SCL for that only once the next transaction has begun.</summary>
    private TimeSpan Deliver(SimulatedController addressed)
    {
        if (!reading)
        {
            return addressed.Write([.. written]);
        }

        addressed.EndRead(sent);
        return TimeSpan.Zero;
    }

    private void Rise()
    {
        if (phase != Phase.Idle && log.Now - roseAt < ShortestPeriod)
        {
            log.Violate("SCL ran faster than 100 kHz.");
        }

        roseAt = log.Now;
        bits++;
        incoming = (incoming << 1) | (Data ? 1 : 0);
        acknowledged = !Data;
    }

    private void Fall()
    {
        fellAt = log.Now;
        if (phase == Phase.Idle)
        {
            return;
        }

        if (log.Now - startedAt < StartHold)
        {
            log.Violate("START was held for less than 4 µs.");
        }

        if (bits == 8)
        {
            EndByte();
        }
        else if (bits == 9)
        {
            BeginByte();
        }
        else if (reading && phase == Phase.Data)
        {
            pullsData = (outgoing & (0x80 >> bits)) == 0;
        }
    }

    private void EndByte()
    {
        var sending = reading && phase == Phase.Data;
        log.Note(phase == Phase.Address ? MpsseLog.TransferSign : MpsseLog.ByteSign);
        if (phase == Phase.Address)
        {
            (address, reading) = ((byte)((incoming >> 1) & 0x7F), (incoming & 1) != 0);
            controller = bench.Engine?.Listening(address);
        }
        else if (sending)
        {
            sent++;
        }
        else
        {
            written.Add((byte)incoming);
            if (written is [var opcode])
            {
                log.Note(opcode);
            }
        }

        controller = !sending && log.Has(AdapterFault.Nack) ? null : controller;
        pullsData = !sending && controller is not null;
        stretchedUntil = controller is null ? 0 : log.Now + MpsseLog.Ticks(habits.StretchBeforeAck);
    }

    private void BeginByte()
    {
        (bits, pullsData) = (0, false);
        if (!acknowledged || controller is null)
        {
            stretchedUntil = reading && controller is not null ? log.Now + MpsseLog.Ticks(habits.StretchAfterNack) : stretchedUntil;
            phase = Phase.Idle;
            return;
        }

        phase = Phase.Data;
        stretchedUntil = log.Now + owedStretch + MpsseLog.Ticks(log.Take(AdapterFault.Stretch) ? habits.LongStretch : habits.Stretch);
        owedStretch = 0;
        if (reading)
        {
            outgoing = controller.ReplyByte(sent);
            pullsData = outgoing < 0x80;
        }
    }
}
