namespace Station.Simulation;

/// <summary>A bench multimeter with its leads across a power rail. Nothing is wired to its current terminal.</summary>
/// <param name="railVolts">The rail's true voltage now.</param>
internal sealed class SimulatedMultimeter(Func<double> railVolts) : ScpiInstrument("Simulated multimeter")
{
    private const double Overload = 9.9e37;
    private const double OverRange = 1.2;
    private const double RailOhms = 4700;

    protected override string? Execute(string header, string? argument) => header switch
    {
        "MEAS:VOLT?" => Read(railVolts(), argument, highestRange: 1000),
        "MEAS:CURR?" => Read(0, argument, highestRange: 10),

        // A live rail swamps the test current.
        "MEAS:RES?" => Read(railVolts() > 0 ? double.PositiveInfinity : RailOhms, argument, highestRange: 1e9),
        _ => base.Execute(header, argument),
    };

    /// <summary>The first argument is the range, and the second, the resolution, makes no difference.</summary>
    private string? Read(double value, string? arguments, double highestRange)
    {
        var asked = arguments?.Split(',')[0].Trim().ToUpperInvariant();
        return asked is null or "DEF" or "AUTO" or "MAX" ? Show(highestRange) : WithNumber(asked, 0, highestRange, Show);

        string Show(double range) => Scientific(value > OverRange * range ? Overload : value);
    }
}
