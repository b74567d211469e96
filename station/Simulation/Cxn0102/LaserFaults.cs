namespace Station.Simulation;

/// <summary>The defects of a simulated CXN0102 and its fixture.</summary>
internal static class LaserFaults
{
    public static readonly Fault NoAnswer = new("no-answer", "The module never boots: COM_REQ stays low and I2C is dead.", true);
    public static readonly Fault Locked = new("locked", "The module has locked itself after a laser fault.", true);
    public static readonly Fault BootFault = new("boot-fault", "The module reports a hardware fault when it boots.", true);
    public static readonly Fault Hot = new("hot", "The module runs at 57 °C, just under the point where it mutes.", true);
    public static readonly Fault Overheats = new("overheats", "The module passes both temperature thresholds on full white.", true);
    public static readonly Fault MemsFault = new("mems-fault", "The module reports an emergency after 2 s of full white.", true);
    public static readonly Fault LateEmergency =
        new("late-emergency", "The module reports an emergency only as it shuts down.", true);
    public static readonly Fault FlashError = new("flash-error", "Every update ends in a checksum error.", true);
    public static readonly Fault StaleFirmware = new("stale-firmware", "Updates are accepted, and the old versions stay.", true);
    public static readonly Fault Forgetful = new("forgetful", "Saves are accepted, and lost at the next boot.", true);
    public static readonly Fault Misaligned = new("misaligned", "The blue laser is stored 12 px off to one side.", true);
    public static readonly Fault BiphaseOff = new("biphase-off", "The stored biphase is near the end of its range.", true);
    public static readonly Fault DeadGreenLaser = new("dead-green-laser", "One of the two green lasers gives no light.", true);
    public static readonly Fault Dim = new("dim", "All lasers give 70 % of their light.", true);
    public static readonly Fault InterlockOpen = new("interlock-open", "The fixture's cover is open.", false);

    public static IReadOnlyList<Fault> All { get; } =
    [
        NoAnswer, Locked, BootFault, Hot, Overheats, Fault.NoThermistor, MemsFault, LateEmergency, FlashError, StaleFirmware,
        Forgetful, Misaligned, BiphaseOff, DeadGreenLaser, Dim, Fault.ShortCircuit, Fault.DarkCorner,
        InterlockOpen, Fault.ColorimeterSilent, Fault.SupplySilent, Fault.LightLeak,
    ];
}
