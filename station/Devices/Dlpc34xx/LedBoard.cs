using Station.Domain;

namespace Station.Devices;

/// <summary>The three LED currents, as 10-bit codes for the PMIC.</summary>
internal readonly record struct LedCodes(int Red, int Green, int Blue)
{
    public static LedCodes From(FieldValues values) => new(values.Integer("red"), values.Integer("green"), values.Integer("blue"));

    public FieldValues ToFields() => new() { ["red"] = Red, ["green"] = Green, ["blue"] = Blue };

    public override string ToString() => $"{Red}, {Green}, {Blue}";
}

internal enum Pmic
{
    Dlpa2000,
    Dlpa2005,
    Dlpa3000,
    Dlpa3005,
}

/// <summary>What drives the LEDs. The same code can be ten times the current on another board, so nothing here has a default.</summary>
/// <param name="Ceiling">The highest codes that the product's LEDs can take.</param>
internal sealed record LedBoard(Pmic Pmic, double SenseOhms, LedCodes Ceiling)
{
    /// <summary>The highest code that the PMIC itself allows.</summary>
    public int HighestCode => Pmic == Pmic.Dlpa2000 ? 0x307 : 0x3FF;

    /// <summary>The highest codes that may be sent: the ceiling, within what the PMIC allows.</summary>
    public LedCodes Highest =>
        new(Math.Min(Ceiling.Red, HighestCode), Math.Min(Ceiling.Green, HighestCode), Math.Min(Ceiling.Blue, HighestCode));

    /// <summary>The nominal current. Only the DLPA2000's line is fitted to a datasheet table; the others are unconfirmed.</summary>
    public double Milliamps(int code) => (code, Pmic) switch
    {
        (0, _) => 0,
        (_, Pmic.Dlpa2000 or Pmic.Dlpa2005) => (13.6 + 0.95 * code) * 0.1 / SenseOhms,
        _ => (code + 1) / 1024.0 * 150 / SenseOhms,
    };

    /// <exception cref="BadInputException">A code is above the ceiling, or beyond the PMIC.</exception>
    public void Require(LedCodes codes)
    {
        if (codes.Red > Highest.Red || codes.Green > Highest.Green || codes.Blue > Highest.Blue)
        {
            throw new BadInputException($"The LED codes {codes} were not sent: the ceiling for red, green and blue is {Highest}.");
        }
    }
}
