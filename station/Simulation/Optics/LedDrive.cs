namespace Station.Simulation;

/// <summary>What the PMIC, a DLPA3000 with a 25 mΩ sense resistor, does to the LEDs.</summary>
/// <param name="Codes">0 for an LED that is off.</param>
/// <param name="Duty">Each colour's share of a frame, from 0 to 1.</param>
internal readonly record struct LedDrive(Rgb Codes, Rgb Duty)
{
    public const double NominalCode = 430;
    public static readonly Rgb NominalDuty = new(0.31, 0.48, 0.21);

    private const double AmpsPerCode = 0.150 / 0.025 / 1023;

    // Two dies in series for each colour.
    private static readonly Rgb ForwardVolts = new(4.0, 5.8, 5.4);

    /// <summary>The mean current, as a multiple of the nominal one.</summary>
    public double Load { get; } = (Codes * Duty).Sum / NominalCode;

    public double Watts { get; } = (Codes * Duty * ForwardVolts).Sum * AmpsPerCode;
}
