using Station.Domain;

namespace Station.Simulation;

/// <summary>
/// A Sony CXN0102: its power, its two queues and what it says by itself. Nothing ticks: <see cref="CatchUp"/> plays out whatever
/// has fallen due since it was last looked at.
/// </summary>
internal sealed partial class SimulatedLaser
{
    private const int QueueLength = 3;
    private const double LeastVolts = 3, MostVolts = 5.5;

    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ComReqLag = TimeSpan.FromMicroseconds(400);

    private readonly Clock clock;
    private readonly LaserOptics optics;
    private readonly LaserSettings factory;
    private readonly byte[] serialAndLot;
    private readonly int usualCelsius;
    private readonly HashSet<Abuse> abuses = [];
    private readonly Queue<byte[]> notifies = [];
    private readonly List<(TimeSpan Due, Action Happen)> events = [];
    private IReadOnlyCollection<Fault> faults = [];
    private Stage stage;
    private TimeSpan now, busyUntil, enabledAt, ran, readAt = TimeSpan.MinValue, disabledAt = TimeSpan.MinValue;
    private int commandsWaiting, flashWrites;
    private int? celsius;
    private double volts;
    private bool isEnabled, isJammed, isInterlockOpen;

    public SimulatedLaser(Clock clock, string label, int seed)
    {
        var chance = new Chance(seed, "cxn0102", label);
        (this.clock, optics, usualCelsius) = (clock, new(chance), chance.Between(34, 44));
        Live = Stored = factory = LaserSettings.FromFactory(chance);
        ran = TimeSpan.FromSeconds(chance.Between(600, 2400));

        // A label names the same module whatever the seed.
        serialAndLot = [.. new Chance(0, "cxn0102 serial", label).Bytes(8), 0x09, 0x02, 0x15, 0x20, 0x17, 0, 0, 0, 0x02, 0x01, 0, 0];
    }

    private enum Stage
    {
        Off,
        Booting,
        Ready,
        Active,
        EasyAlignment,
        EasyBiphase,
        SafetyStop,
        ShutDown,
    }

    public LaserVariant Variant { get; init; } = new();

    public LaserSettings Live { get; private set; }

    public LaserSettings Stored { get; private set; }

    public bool IsLocked { get; private set; }

    /// <summary>Power was lost in a flash write, and it will never boot again.</summary>
    public bool IsBricked { get; private set; }

    public bool IsWritingFlash => flashWrites > 0 || transfer is not null;

    public IReadOnlyCollection<Abuse> Abuses => abuses;

    public bool Acknowledges => stage is not (Stage.Off or Stage.Booting);

    public bool ComReq => notifies.Count > 0 || now < readAt + ComReqLag;

    private int Celsius => celsius ?? (faults.Contains(LaserFaults.Hot) ? 57 : usualCelsius);

    /// <summary>The mean level of each colour on the screen, from 0 to 1.</summary>
    private Rgb Levels => Celsius > 60 ? default : (stage, mute) switch
    {
        (Stage.Ready or Stage.Active, 1) or (Stage.Active, 0 or 4) => default,
        (Stage.Ready, 0 or 4) when pattern is [3, _, var red, var green, var blue, ..] =>
            new Rgb(red, green, blue) * (PatternGain / 255),
        (Stage.Ready or Stage.Active or Stage.EasyAlignment or Stage.EasyBiphase, _) => new(0.3, 0.3, 0.3),
        _ => default,
    };

    private double PatternGain => Variant.PictureQualityAffectsPatterns
        ? Math.Clamp(1 + (sbyte)Live.Picture[0] / 16.0 + (sbyte)Live.Picture[1] / 255.0, 0, 1)
        : 1;

    /// <summary>These faults replace its earlier ones.</summary>
    public void Seat(IReadOnlyCollection<Fault> defects)
    {
        faults = defects;
        IsLocked |= faults.Contains(LaserFaults.Locked);
        Stored = Stored with
        {
            Alignment = faults.Contains(LaserFaults.Misaligned)
                ? [.. Stored.Alignment[..4], 96, .. Stored.Alignment[5..]]
                : Stored.Alignment,
            Biphase = faults.Contains(LaserFaults.BiphaseOff) ? -93 : Stored.Biphase,
        };
    }

    public void CatchUp()
    {
        var end = clock.Now();
        while (events.Count > 0 && events.MinBy(each => each.Due) is var next && next.Due <= end)
        {
            events.Remove(next);
            now = next.Due;
            next.Happen();
        }

        now = end;
    }

    public Tristimulus Light(int head) => optics.Light(Levels, head, faults);

    public double Amps(double at) => faults.Contains(Fault.ShortCircuit) ? at / 0.05
        : stage is Stage.Off ? 0.002
        : (1.5 + 1.2 * Levels.Sum) / Math.Max(at, LeastVolts);

    public void SetVolts(double supply)
    {
        Note(Abuse.OverVoltage, supply > MostVolts);
        Note(Abuse.PowerCutBeforeShutDown, isEnabled && volts >= LeastVolts && supply < LeastVolts && !isInterlockOpen);
        volts = supply;
        if (supply < LeastVolts)
        {
            LosePower();
        }
    }

    public void SetEnable(bool high)
    {
        if (high && !isEnabled)
        {
            Note(Abuse.EnabledOutOfOrder, volts < LeastVolts || now < disabledAt + TimeSpan.FromMilliseconds(10));
            Note(Abuse.EmissionWithInterlockOpen, isInterlockOpen);
            enabledAt = now;
            if (volts >= LeastVolts)
            {
                Boot();
            }
        }
        else if (!high && isEnabled)
        {
            disabledAt = now;
            LosePower();
        }

        isEnabled = high;
    }

    /// <summary>The module cannot see the interlock. This only tells an emergency stop from an abuse.</summary>
    public void SetInterlock(bool closed) => isInterlockOpen = !closed;

    /// <summary>80h to 82h stop the module, and 83h does not.</summary>
    public void RaiseEmergency(byte result)
    {
        stage = result == 0x83 || stage == Stage.ShutDown ? stage : Stage.SafetyStop;
        Post(0x10, result, 0, 0);
    }

    /// <summary>Each threshold that is crossed gives a Notify of its own.</summary>
    public void SetTemperature(int degrees)
    {
        (int Threshold, byte Code)[] thresholds = degrees > Celsius ? [(60, 0x80), (65, 0x81)] : [(65, 0x01), (60, 0x00)];
        foreach (var (_, code) in thresholds.Where(each => (degrees > each.Threshold) != (Celsius > each.Threshold)))
        {
            Post(0x11, code);
        }

        celsius = degrees;
    }

    /// <summary>One I2C write, from START to STOP.</summary>
    public void Write(byte[] request)
    {
        if (isJammed || request is [])
        {
            return;
        }

        if (commandsWaiting == QueueLength)
        {
            (isJammed, _) = (true, abuses.Add(Abuse.CommandQueueOverflow));
            Post(0x12, 0xFB, request[0]);
        }
        else if (request[0] is 0x82 or 0x84 or 0x92 or 0x94 or 0x9F)
        {
            ReceiveUpdate(request);
        }
        else
        {
            Note(Abuse.EmissionWithInterlockOpen, isInterlockOpen && request is [0x01 or 0x32 or 0x36 or 0xA3, ..] or [0x0B, 1, 1]);
            var saves = request is [0x07 or 0x09 or 0xCB, ..] or [0x35 or 0x39, 1, 1] || IsLastCall(request[0]);
            var writesFlash = saves || request[0] is 0x32 or 0x35 or 0x36 or 0x39;
            Work(saves ? Variant.SaveTime : TimeSpan.FromMilliseconds(2), writesFlash, () => Obey(request));
        }
    }

    /// <summary>One I2C read, which takes one Notify however long it is. Null if it is not acknowledged.</summary>
    public byte[]? Read(int count)
    {
        if (!notifies.TryDequeue(out var notify))
        {
            return Variant.IdleByte is { } idle ? [.. Enumerable.Repeat(idle, count)] : null;
        }

        readAt = now;
        return [.. notify.Concat(Enumerable.Repeat<byte>(0xFF, count)).Take(count)];
    }

    private void Boot()
    {
        (stage, mute, pattern, Live) = (Stage.Booting, 0, [], Stored);
        if (IsBricked || faults.Contains(LaserFaults.NoAnswer))
        {
            return;
        }

        After(BootTime, () =>
        {
            byte result = IsLocked ? (byte)0x80 : faults.Contains(LaserFaults.BootFault) ? (byte)0x82 : (byte)0;
            (stage, running) = (result == 0 ? Stage.Ready : Stage.SafetyStop, (FirmwareVersion, SplashVersion));
            Post(0x00, result);
        });
    }

    private void LosePower()
    {
        IsBricked |= flashWrites > 0;
        Note(Abuse.PowerLostInFlashJob, IsWritingFlash && !isInterlockOpen);
        Note(Abuse.PowerCutBeforeShutDown, stage is >= Stage.Ready and <= Stage.EasyBiphase && !isJammed && !isInterlockOpen);
        ran += stage == Stage.Off ? TimeSpan.Zero : now - enabledAt;
        (stage, commandsWaiting, flashWrites, isJammed, transfer, celsius, busyUntil) = (Stage.Off, 0, 0, false, null, null, now);
        events.Clear();
        notifies.Clear();
    }

    /// <summary>Commands are carried out one at a time, in order.</summary>
    private void Work(TimeSpan takes, bool writesFlash, Action finish)
    {
        var writes = writesFlash ? 1 : 0;
        (commandsWaiting, flashWrites, busyUntil) =
            (commandsWaiting + 1, flashWrites + writes, (busyUntil > now ? busyUntil : now) + takes);
        After(busyUntil - now, () =>
        {
            (commandsWaiting, flashWrites) = (commandsWaiting - 1, flashWrites - writes);
            finish();
        });
    }

    private void After(TimeSpan time, Action happen) => events.Add((now + time, happen));

    /// <summary>A fourth Notify is lost without a word.</summary>
    private void Post(byte command, params byte[] resultAndData)
    {
        if (notifies.Count < QueueLength)
        {
            notifies.Enqueue([command, (byte)resultAndData.Length, .. resultAndData]);
        }
    }

    private void Note(Abuse abuse, bool happened) => abuses.UnionWith(happened ? [abuse] : []);
}
