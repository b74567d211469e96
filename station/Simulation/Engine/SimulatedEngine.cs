using Station.Domain;

namespace Station.Simulation;

/// <summary>
/// One light engine: what it was built from, and how it takes power. Its public properties are the simulator's own truth,
/// for tests to hold against what a station reports.
/// </summary>
internal sealed class SimulatedEngine
{
    private const double LockoutVolts = 12;
    private const double LowVolts = 16;
    private const double HighestVolts = 20;
    private const double StandbyOhms = 630;
    private const double ShortOhms = 0.2;
    private const double LogicWatts = 4;
    private const double LedDriverEfficiency = 0.9;
    private static readonly TimeSpan ParkingTime = TimeSpan.FromMilliseconds(400);

    private readonly List<Abuse> abuses = [];
    private readonly int seed;
    private readonly LedSet ledsAsBuilt;
    private readonly double idleCelsius;
    private readonly double railVolts;
    private readonly TimeSpan bootTime;
    private readonly ContestedBus contestedBus;
    private Clock clock;
    private IReadOnlyCollection<Fault> faults = [];
    private SimulatedController? controller;
    private Warmth warmth;
    private TimeSpan readyAt;
    private TimeSpan parkedAt;
    private TimeSpan switchedAt;
    private double volts;
    private bool projOn;
    private bool inReset;
    private bool spiIsDriven;
    private bool started;
    private bool running;
    private bool followerBooted;
    private bool lockedOut;

    internal SimulatedEngine(EngineDesign design, Clock clock, string serial, string? lot, int seed)
    {
        (Design, this.clock, this.seed, Serial, Lot) = (design, clock, seed, serial, lot);
        (Flash, FollowerFlash) = (new(design.FactoryImage), new(design.FactoryImage));
        Leds = ledsAsBuilt = LedSet.Draw(serial, lot, seed);

        var chance = new Chance(seed, "board", serial);
        idleCelsius = chance.Between(300, 325) / 10.0;
        bootTime = TimeSpan.FromMilliseconds(chance.Between(design.BootMilliseconds.Least, design.BootMilliseconds.Most));
        Flash.Program(SampleFirmware.Calibration.Address, chance.Bytes(SampleFirmware.Calibration.Size));
        railVolts = Math.Round(chance.Normal(3.3, 0.015), 4);
        Chips = [new(Flash, () => this.clock.Now()), new(FollowerFlash, () => this.clock.Now())];
        contestedBus = new ContestedBus(chance);
    }

    public EngineDesign Design { get; }

    public string Serial { get; }

    public string? Lot { get; }

    public FirmwareVariant Variant { get; set; } = new();

    /// <summary>This many of the next write jobs (E1h onward) each store one wrong bit. A retry mends it.</summary>
    public int WriteJobsToCorrupt { get; set; }

    /// <summary>The leader's flash, which is the only one that I2C reaches.</summary>
    public NorFlash Flash { get; }

    public NorFlash FollowerFlash { get; }

    /// <summary>The two flashes as SPI shows them, the leader's first.</summary>
    public IReadOnlyList<SpiNorChip> Chips { get; }

    public LedSet Leds { get; private set; }

    public IReadOnlyList<TrainedPair> Training { get; private set; } = [];

    /// <summary>For each head of the colorimeter, its share of the light at the picture's centre.</summary>
    public IReadOnlyList<double> Shares { get; private set; } = [];

    /// <summary>The 3.3 V rail, which the PMIC makes while PROJ_ON is high.</summary>
    public double RailVolts => started ? railVolts : 0;

    /// <summary>Each kind that has happened, in the order of first occurrence.</summary>
    public IReadOnlyList<Abuse> Abuses => abuses;

    /// <summary>The highest code that each LED has ever been lit at.</summary>
    public Rgb HighestCodes { get; private set; }

    public bool IsBooted => Ready is not null;

    /// <summary>The light leaving the lens now, in lumens.</summary>
    public Tristimulus Light => LightAt(warmth.RiseAt(clock.Now()));

    /// <summary>The light that the present settings give once the LEDs have settled, in lumens.</summary>
    public Tristimulus WarmLight => LightAt(warmth.Target);

    public double Celsius =>
        idleCelsius + 45 * (faults.FirstOrDefault(fault => fault.Name == Fault.Hot.Name)?.Degree ?? 0) + warmth.RiseAt(clock.Now());

    /// <summary>The splash picture on the screen, if that is what it shows.</summary>
    public SplashPicture? Splash => Ready?.Screen.Shown.Splash;

    /// <summary>Pulled up while there is power, and driven low once the controller has booted.</summary>
    internal bool HostIrq => IsPowered && !IsBooted;

    internal bool SupplyIsLow => volts < LowVolts;

    private bool IsPowered => volts >= LockoutVolts;

    private SimulatedController? Ready => clock.Now() >= readyAt ? controller : null;

    /// <summary>A follower that could not boot from its own flash is as silent as a broken one.</summary>
    internal bool Has(Fault fault) => faults.Any(each => each.Name == fault.Name) || (fault == Fault.FollowerSilent && !followerBooted);

    /// <summary>What a chip select reaches. The flashes have their power from the PMIC, so only while PROJ_ON is high.</summary>
    internal ISpiChip? FlashOnBus(int number)
    {
        if (running)
        {
            Suffer(Abuse.SpiContention);
            return contestedBus;
        }

        return started && !(number == 1 && Has(Fault.NoSecondFlash)) ? Chips[number] : null;
    }

    internal SimulatedController? Listening(byte address)
    {
        if (started && clock.Now() - switchedAt < Design.Quiet)
        {
            Suffer(Abuse.I2cTooEarly);
        }

        return address == Variant.Address ? Ready : null;
    }

    internal void Suffer(Abuse abuse)
    {
        if (!abuses.Contains(abuse))
        {
            abuses.Add(abuse);
        }
    }

    /// <summary>Goes into a socket, cold and unpowered.</summary>
    internal void Seat(Clock socketClock, IReadOnlyCollection<Fault> withFaults, bool projOnIsHigh)
    {
        SetVolts(0);
        (clock, faults, projOn) = (socketClock, withFaults, projOnIsHigh);
        (warmth, parkedAt) = (default, default);
        Flash.HasStuckBit = Has(Fault.FlashBitError);
        Chips[1].JedecId = [0xEF, (byte)(Has(Fault.WrongFlashChip) ? 0x60 : 0x40), 0x16];
        if (Has(Fault.BlankFlash))
        {
            Flash.Erase(new Block(0, NorFlash.Size));
            FollowerFlash.Erase(new Block(0, NorFlash.Size));
        }

        Training = TrainedPair.Draw(new Chance(seed, "training", Serial), Has(Fault.DmdTraining), Has(Fault.DmdTrainingHole));
        Shares = Vignetting.Draw(new Chance(seed, "lens", Serial), Has(Fault.DarkCorner));
        Leds = ledsAsBuilt with
        {
            Green = Has(Fault.WeakGreenLed) ? ledsAsBuilt.Green with { Strength = 0.4 } : ledsAsBuilt.Green,
            Blue = Has(Fault.DeadBlueLed) ? ledsAsBuilt.Blue with { Strength = 0 } : ledsAsBuilt.Blue,
        };
    }

    /// <summary>What the unit would draw at this voltage and time, if nothing changes before then.</summary>
    internal double Amps(double atVolts, TimeSpan at)
    {
        var ledWatts = controller is not null && at >= readyAt ? controller.Drive.Watts / LedDriverEfficiency : 0;
        return Has(Fault.ShortCircuit) ? atVolts / ShortOhms
            : started ? (LogicWatts + ledWatts) / Math.Max(atVolts, LockoutVolts)
            : atVolts / StandbyOhms;
    }

    internal void SetVolts(double value)
    {
        if (value > HighestVolts)
        {
            Suffer(Abuse.OverVoltage);
        }

        if (IsPowered && value < LockoutVolts && (started || clock.Now() < parkedAt))
        {
            Suffer(Abuse.SupplyCutBeforeParking);
        }

        // After a brown-out the PMIC stays off until PROJ_ON or the supply is cycled.
        lockedOut = value > 0 && (lockedOut || (started && value < LockoutVolts));
        Switch(value, projOn);
    }

    internal void SetProjOn(bool high)
    {
        if (started && !high)
        {
            parkedAt = clock.Now() + ParkingTime;
        }

        lockedOut &= high;
        Switch(volts, high);
    }

    internal void SetResetZ(bool high)
    {
        if (IsBooted && !high)
        {
            Suffer(Abuse.ResetBeforeParking);
        }

        inReset = !high;
        StartOrStop();
    }

    internal void DriveSpi(bool driven)
    {
        spiIsDriven = driven;
        if (running && driven)
        {
            Suffer(Abuse.SpiContention);
        }
    }

    /// <summary>Called whenever the controller changes how the LEDs are driven.</summary>
    internal void Follow(LedDrive drive)
    {
        var from = TimeSpan.FromTicks(Math.Max(clock.Now().Ticks, readyAt.Ticks));
        warmth = warmth.Towards(drive.Load, from);
        HighestCodes = Rgb.Each(colour => Math.Max(HighestCodes[colour], drive.Codes[colour]));
    }

    private void Switch(double toVolts, bool toProjOn)
    {
        var before = (IsPowered, projOn);
        (volts, projOn) = (toVolts, toProjOn);
        if (before != (IsPowered, projOn))
        {
            if (IsPowered && projOn && (before.IsPowered ? clock.Now() - switchedAt : TimeSpan.Zero) < Design.Standby)
            {
                Suffer(Abuse.StartedTooSoon);
            }

            switchedAt = clock.Now();
        }

        StartOrStop();
    }

    private void StartOrStop()
    {
        started = IsPowered && projOn && !lockedOut;
        if (!started)
        {
            CutFlashPower();
        }

        if (running == (started && !inReset))
        {
            return;
        }

        running = !running;
        DriveSpi(spiIsDriven);
        if (controller is { IsInFlashJob: true })
        {
            Suffer(Abuse.PowerLostInFlashJob);
        }

        readyAt = clock.Now();
        followerBooted = !Has(Fault.NoSecondFlash) && BootTable(Chips[1], FollowerFlash) is not null;
        controller = !Has(Fault.NoAnswer) && BootTable(Chips[0], Flash) is { } table
            ? new SimulatedController(clock, this, table) : null;
        if (controller is not null)
        {
            readyAt += bootTime;
            readyAt += controller.Initialise();
        }

        Follow(controller?.Drive ?? default);
    }

    private FlashTable? BootTable(SpiNorChip chip, NorFlash flash) =>
        running && !spiIsDriven && !chip.IsBusy ? FlashTable.ReadBootable(flash) : null;

    private void CutFlashPower()
    {
        foreach (var chip in Chips)
        {
            if (chip.IsBusy)
            {
                Suffer(Abuse.PowerLostInFlashJob);
            }

            chip.LosePower();
        }
    }

    private Tristimulus LightAt(double rise) => Ready is { } on ? Leds.Light(on.Drive, on.Screen.Shown.Mean, rise) : default;
}
