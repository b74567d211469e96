namespace Station.Simulation;

/// <summary>Which sequences should catch a fault. A check of their coverage leaves out the others.</summary>
internal enum FaultScope
{
    EverySequence,

    /// <summary>Those that flash over SPI.</summary>
    Spi,

    /// <summary>Those that measure uniformity.</summary>
    Uniformity,

    /// <summary>None: it is a condition and not a defect, and a sequence that mends it rightly passes.</summary>
    Condition,
}

/// <summary>A defect that the simulator can show.</summary>
/// <param name="IsUnits">The unit is bad, so a run should fail. Otherwise the station is, and a run should be an error.</param>
internal sealed record Fault(string Name, string Description, bool IsUnits, FaultScope Scope = FaultScope.EverySequence)
{
    /// <summary>How much of it a unit has, where it can have part: half of <see cref="Hot"/> is half the extra heat.</summary>
    public double Degree { get; init; } = 1;

    public static readonly Fault NoAnswer = new("no-answer", "The unit never boots: HOST_IRQ stays high and I2C is dead.", true);
    public static readonly Fault Hot = new("hot", "The unit runs at over 70 °C.", true);
    public static readonly Fault DmdTraining = new("dmd-training", "One DMD pair has a training window under 20 wide.", true);
    public static readonly Fault DeadBlueLed = new("dead-blue-led", "The blue LED gives no light; no status bit says so.", true);
    public static readonly Fault FlashBitError = new("flash-bit-error", "One bit of the flash is stuck at 0.", true);
    public static readonly Fault WrongDmd = new("wrong-dmd", "A 720p DMD is fitted.", true);
    public static readonly Fault ShortCircuit = new("short-circuit", "The unit's supply input is shorted.", true);
    public static readonly Fault WeakGreenLed = new("weak-green-led", "The green LED gives 40 % of its nominal light.", true);
    public static readonly Fault WrongController = new("wrong-controller", "A DLPC3436 is fitted.", true);
    public static readonly Fault FollowerSilent = new("follower-silent", "The second controller does not answer the first.", true);
    public static readonly Fault LedDriverError = new("led-driver-error", "The LED driver reports an error on green.", true);
    public static readonly Fault DmdTrainingHole =
        new("dmd-training-hole", "One DMD pair fails at its chosen value, inside a window that looks good.", true);
    public static readonly Fault NoThermistor = new("no-thermistor", "The unit cannot measure its temperature.", true);
    public static readonly Fault BlankFlash =
        new("blank-flash", "Both flashes are blank, as from assembly. Only SPI can program them.", true, FaultScope.Condition);
    public static readonly Fault WrongFlashChip =
        new("wrong-flash-chip", "The second flash is a 1.8 V part, with another JEDEC ID.", true, FaultScope.Spi);
    public static readonly Fault NoSecondFlash = new("no-second-flash", "The second flash is not fitted.", true, FaultScope.Spi);
    public static readonly Fault DarkCorner =
        new("dark-corner", "One corner of the picture has half its light.", true, FaultScope.Uniformity);
    public static readonly Fault ColorimeterSilent = new("colorimeter-silent", "The colorimeter does not answer.", false);
    public static readonly Fault SupplySilent = new("supply-silent", "The supply neither obeys nor answers.", false);
    public static readonly Fault LightLeak = new("light-leak", "40 lx of room light reaches the colorimeter.", false);
}
