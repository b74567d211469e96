namespace Station.Devices;

/// <summary>The three gains, or the three offsets, of the white balance.</summary>
internal readonly record struct OrionLevels(int Red, int Green, int Blue)
{
    public const int Lowest = 0, Highest = 255;
}

/// <summary>The status block.</summary>
/// <param name="Fields">All of it, as <see cref="OrionCommands.Status"/> declares it.</param>
/// <param name="HasSignal">The set is on, and its resolution code is one of <see cref="OrionProfile.SignalCodes"/>.</param>
internal sealed record OrionStatus(FieldValues Fields, bool HasSignal)
{
    public bool IsOn => Fields.Flag("power");

    public string Input => Fields.Text("input");

    /// <summary>The raw code, whose meaning differs between models.</summary>
    public int Resolution => Fields.Integer("resolution");

    /// <summary>A date, such as 2012-12-29.</summary>
    public string Firmware => Fields.Text("firmware");

    public string Serial => Fields.Text("serial");

    /// <summary>In °C. Null if the sensor has failed.</summary>
    public double? Temperature => Fields["temperature"].Number;

    public bool FanIsGood => Fields.Text("fan") == "good";
}
