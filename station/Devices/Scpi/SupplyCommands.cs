namespace Station.Devices;

/// <summary>
/// The lines that a supply understands, with <c>{value}</c> and <c>{channel}</c> to be filled in. The defaults are the plain
/// dialect. In the others, setting volts, switching on and measuring current follow published drivers, and the rest is by
/// analogy: override any line with <c>with</c>.
/// </summary>
internal sealed record SupplyCommands
{
    public static SupplyCommands Plain { get; } = new();

    public static IReadOnlyDictionary<string, SupplyCommands> Dialects { get; } = new Dictionary<string, SupplyCommands>
    {
        ["plain"] = Plain,
        ["rigol"] = new()
        {
            SelectChannel = ":INST:NSEL {channel}",
            SetVolts = ":SOUR:VOLT {value}",
            SetAmps = ":SOUR:CURR {value}",
            ReadVolts = ":SOUR:VOLT?",
            ReadAmps = ":SOUR:CURR?",
            OutputOn = ":OUTP ON",
            OutputOff = ":OUTP OFF",
            ReadOutput = ":OUTP?",
            MeasureVolts = ":MEAS:VOLT?",
            MeasureAmps = ":MEAS:CURR?",
        },
        ["hp"] = new()
        {
            SelectChannel = null,
            SetVolts = ":SOUR:VOLT {value}",
            SetAmps = ":SOUR:CURR {value}",
            ReadVolts = ":SOUR:VOLT?",
            ReadAmps = ":SOUR:CURR?",
            OutputOn = "OUTP:STAT ON",
            OutputOff = "OUTP:STAT OFF",
            ReadOutput = "OUTP:STAT?",
            MeasureVolts = ":MEAS:VOLT?",
            MeasureAmps = ":MEAS:CURR?",
        },
        ["keysight"] = new()
        {
            SelectChannel = null,
            SetVolts = "VOLT {value}, (@{channel})",
            SetAmps = "CURR {value}, (@{channel})",
            ReadVolts = "VOLT? (@{channel})",
            ReadAmps = "CURR? (@{channel})",
            OutputOn = "OUTPut 1, (@{channel})",
            OutputOff = "OUTPut 0, (@{channel})",
            ReadOutput = "OUTPut? (@{channel})",
            MeasureVolts = "MEAS:VOLTage? (@{channel})",
            MeasureAmps = "MEAS:CURRent? (@{channel})",
        },
        ["siglent"] = new()
        {
            SelectChannel = null,
            SetVolts = "CH{channel}:VOLT {value}",
            SetAmps = "CH{channel}:CURR {value}",
            ReadVolts = "CH{channel}:VOLT?",
            ReadAmps = "CH{channel}:CURR?",
            OutputOn = "OUTP CH{channel},ON",
            OutputOff = "OUTP CH{channel},OFF",
            ReadOutput = "SYST:STAT?",
            FirstOutputBit = 4,
            MeasureVolts = "MEAS:VOLT? CH{channel}",
            MeasureAmps = "MEAS:CURR? CH{channel}",
        },
    };

    public string Identify { get; init; } = "*IDN?";

    /// <summary><c>SYST:REM</c>, for a supply that ignores its serial port without it.</summary>
    public string? Remote { get; init; }

    /// <summary>Sent only if the supply is given a channel.</summary>
    public string? SelectChannel { get; init; } = "INST:NSEL {channel}";

    public string SetVolts { get; init; } = "VOLT {value}";

    public string SetAmps { get; init; } = "CURR {value}";

    public string ReadVolts { get; init; } = "VOLT?";

    public string ReadAmps { get; init; } = "CURR?";

    public string OutputOn { get; init; } = "OUTP ON";

    public string OutputOff { get; init; } = "OUTP OFF";

    public string ReadOutput { get; init; } = "OUTP?";

    /// <summary>Set if <see cref="ReadOutput"/> gives a status word in hex: channel 1's bit, which the others follow.</summary>
    public int? FirstOutputBit { get; init; }

    public string MeasureVolts { get; init; } = "MEAS:VOLT?";

    public string MeasureAmps { get; init; } = "MEAS:CURR?";

    public string NextError { get; init; } = "SYST:ERR?";
}
