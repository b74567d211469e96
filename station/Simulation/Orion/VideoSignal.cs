namespace Station.Simulation;

/// <summary>What a video source sends to the set.</summary>
/// <param name="Resolution">The code by which the set reports it.</param>
/// <param name="Field">The picture's red, green and blue where the colorimeter is, from 0 to 1.</param>
/// <param name="HasColourBars">The picture holds the eight colours at 100 %, which auto-calibration needs.</param>
internal sealed record VideoSignal(OrionInput Input, byte Resolution, Rgb Field, bool HasColourBars)
{
    /// <summary>Colour bars around a white window, at 1024 × 768 on the PC input. It serves both calibrations.</summary>
    public static VideoSignal BarsAndWhite { get; } = new(OrionInput.Pc, 0x07, new(1, 1, 1), HasColourBars: true);

    public static VideoSignal Flat(double red, double green, double blue) =>
        BarsAndWhite with { Field = new(red, green, blue), HasColourBars = false };
}
