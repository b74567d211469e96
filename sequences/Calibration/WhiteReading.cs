using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>What every step that reads a white records, whatever the unit.</summary>
internal static class WhiteReading
{
    public static readonly Quantity Dark = new("dark_lux", "lx");
    public static readonly Quantity Correction = Quantity.Text("colour_correction");
    public static readonly Quantity X = new("x"), Y = new("y"), Lumens = new("lumens", "lm");

    /// <summary>Records its colour, and its Y as <paramref name="level"/>.</summary>
    /// <param name="area">What Y is divided by, for a level in lux.</param>
    public static void Record(StepContext step, Tristimulus light, Quantity level, double area = 1)
    {
        // Rounding takes away only the noise of floating point: the meter gives four digits.
        step.Measure(X, Math.Round(light.Chromaticity.X, 6));
        step.Measure(Y, Math.Round(light.Chromaticity.Y, 6));
        step.Measure(level, Math.Round(light.Y / area, 4));
    }
}
