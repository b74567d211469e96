namespace Station.Simulation;

/// <summary>A defect that the simulator can show.</summary>
/// <param name="IsUnits">The unit is bad, so a run should fail. Otherwise the station is, and a run should be an error.</param>
internal sealed record Fault(string Name, string Description, bool IsUnits)
{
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
    public static readonly Fault ColorimeterSilent = new("colorimeter-silent", "The colorimeter does not answer.", false);
    public static readonly Fault SupplySilent = new("supply-silent", "The supply neither obeys nor answers.", false);
    public static readonly Fault LightLeak = new("light-leak", "40 lx of room light reaches the colorimeter.", false);
}
