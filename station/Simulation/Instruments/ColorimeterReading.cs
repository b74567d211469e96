using System.Globalization;
using Station.Domain;

namespace Station.Simulation;

/// <summary>One measurement of the CL-200A, and how it is put into a reply.</summary>
/// <param name="Error">The ERR character.</param>
/// <param name="Range">The RNG character.</param>
internal sealed record ColorimeterReading(double Lux, Chromaticity Colour, char Error, char Range)
{
    public const char RangeChanging = '6';
    private const char NoError = ' ';
    private const char OverRange = '5';
    private const char TooDark = '6';
    private const char NoColourTemperature = '7';
    private const double MostLux = 99_990;
    private const double LeastLuxForColour = 5;

    /// <summary>What the meter holds before its first measurement.</summary>
    public static ColorimeterReading None { get; } = new(0, default, NoError, '0');

    public static ColorimeterReading Of(double lux, Chromaticity colour) => new(
        Math.Min(lux, MostLux),
        colour,
        lux switch { > MostLux => OverRange, < LeastLuxForColour => TooDark, _ => NoError },
        lux switch { < 100 => '1', < 3000 => '2', < 30_000 => '3', _ => '4' });

    /// <summary>The four status characters and three values that answer command 01, 02, 03 or 08.</summary>
    public string Report(string command, bool batteryIsLow = false)
    {
        var light = Lux > 0 ? Colour.At(Lux) : default;
        var (error, values) = command switch
        {
            "01" => (Error, Level(light.X) + Level(light.Y) + Level(light.Z)),
            "02" => (Error, Level(Lux) + Fraction(Colour.X) + Fraction(Colour.Y)),
            "03" => (Error, Level(Lux) + Fraction(Colour.U) + Fraction(Colour.V)),
            _ when PlanckianLocus.Nearest(Colour) is var (kelvin, duv) => (Error, Level(Lux) + Level(kelvin) + Fraction(duv)),
            _ => (Error == NoError ? NoColourTemperature : Error, Level(Lux) + Level(0) + Fraction(0)),
        };
        return $"1{error}{Range}{(batteryIsLow ? '1' : '0')}{values}";
    }

    // Levels resolve 0.1 at best, and have leading spaces; fractions have leading zeros.
    private static string Level(double value) => Field(value, leastExponent: 3, padding: ' ');

    private static string Fraction(double value) => Field(value, leastExponent: 0, padding: '0');

    /// <summary>A sign, four digits and an exponent: digits × 10^(exponent − 4).</summary>
    private static string Field(double value, int leastExponent, char padding)
    {
        var digits = (int)Math.Round(Math.Abs(value) * Math.Pow(10, 4 - leastExponent));
        if (digits > 9999)
        {
            return Field(value, leastExponent + 1, padding);
        }

        var sign = digits == 0 ? '=' : value < 0 ? '-' : '+';
        return $"{sign}{digits.ToString(CultureInfo.InvariantCulture).PadLeft(4, padding)}{(char)('0' + leastExponent)}";
    }
}
