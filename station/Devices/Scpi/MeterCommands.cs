namespace Station.Devices;

/// <summary>
/// The lines that a multimeter understands, with <c>{range}</c> to be filled in. Volts follows a published driver for the
/// 34410A, and the rest is ordinary SCPI: override any line with <c>with</c>.
/// </summary>
internal sealed record MeterCommands
{
    public string Identify { get; init; } = "*IDN?";

    /// <summary><c>SYST:REM</c>, for a meter that ignores its serial port without it.</summary>
    public string? Remote { get; init; }

    public string MeasureVolts { get; init; } = "MEAS:VOLT:DC? {range},DEF";

    public string MeasureAmps { get; init; } = "MEAS:CURR:DC? {range},DEF";

    public string MeasureOhms { get; init; } = "MEAS:RES? {range},DEF";
}
