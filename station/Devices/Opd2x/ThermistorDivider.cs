using Station.Domain;

namespace Station.Devices;

/// <summary>A Murata NCP15XH103F03RC as the lower leg of a divider, so that hotter is lower.</summary>
internal sealed record ThermistorDivider(double PullUpOhms = 10_000, double RailVolts = 3.3)
{
    private const int Coldest = -40, Step = 5;

    // The share of the rail by which a reading may lie outside it and still come from the divider.
    private const double Slack = 0.1;

    // Murata's table, from -40 to 125 °C. One B constant would read 2 °C high at 100 °C.
    private static readonly double[] Ohms =
    [
        195652, 148171, 113347, 87559, 68237, 53650, 42506, 33892, 27219, 22021, 17926, 14674, 12081, 10000, 8315, 6948, 5834,
        4917, 4161, 3535, 3014, 2586, 2228, 1925, 1669, 1452, 1268, 1110, 974, 858, 758, 672, 596, 531,
    ];

    /// <exception cref="UnitFailureException">The thermistor is open or shorted.</exception>
    /// <exception cref="StationFaultException">The divider cannot give such a voltage.</exception>
    public double Celsius(double volts)
    {
        var reading = $"{(Value)Math.Round(volts, 3)} V of {(Value)RailVolts} V";
        if (!(volts >= -Slack * RailVolts && volts <= (1 + Slack) * RailVolts))
        {
            throw new StationFaultException(
                $"The multimeter reads {reading} on the thermistor, which its divider cannot give. Check the leads, and 'rail_volts'.");
        }

        var ohms = volts < RailVolts ? PullUpOhms * volts / (RailVolts - volts) : double.PositiveInfinity;
        if (ohms > Ohms[0] || ohms < Ohms[^1])
        {
            throw new UnitFailureException(ohms > Ohms[0]
                ? $"The thermistor is open: it reads {reading}. Check the LED flex and its connector."
                : $"The thermistor is shorted, or over 125 °C: it reads {reading}. If every unit fails so, check the multimeter's leads.");
        }

        var hotter = Array.FindIndex(Ohms, startIndex: 1, row => row <= ohms);
        var part = Math.Log(Ohms[hotter - 1] / ohms) / Math.Log(Ohms[hotter - 1] / Ohms[hotter]);
        return Coldest + Step * (hotter - 1 + part);
    }
}
