namespace Station.Simulation;

/// <summary>The defects of an OPD2x. Which side of the fixture's connector the controller is on decides whose some of them are.</summary>
internal static class Opd2xFaults
{
    public static readonly Fault ThermistorOpen = new("thermistor-open", "The thermistor is not connected.", true);
    public static readonly Fault ThermistorShort = new("thermistor-short", "The thermistor is shorted to ground.", true);
    public static readonly Fault No3dLook = new("no-3d-look", "The firmware has no look 8.", true);
    public static readonly Fault CaicStuck = new("caic-stuck", "The controller ignores the command that switches CAIC off.", true);
    public static readonly Fault MeterSilent = new("meter-silent", "The multimeter does not answer.", false);

    private static readonly Fault[] OfEither =
    [
        Fault.NoAnswer with { Description = "The unit never starts: I2C is dead at both addresses." },
        Fault.Hot, Fault.ShortCircuit, Fault.DeadBlueLed, Fault.WeakGreenLed, ThermistorOpen, ThermistorShort,
        Fault.WrongDmd with { Description = "A WVGA DMD is fitted." },
        Fault.DmdTraining, Fault.DmdTrainingHole, Fault.LedDriverError, Fault.DarkCorner,
    ];

    private static readonly Fault[] OfStation = [Fault.ColorimeterSilent, Fault.SupplySilent, MeterSilent, Fault.LightLeak];

    public static IReadOnlyList<Fault> OfModule { get; } =
        [.. OfEither, No3dLook, CaicStuck, Fault.WrongController, Fault.FlashBitError, .. OfStation];

    public static IReadOnlyList<Fault> OfBareEngine { get; } =
        [.. OfEither, No3dLook with { Description = "The fixture's controller board has no look 8.", IsUnits = false }, .. OfStation];
}
