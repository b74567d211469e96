namespace Station.Simulation;

/// <summary>The voltage across an OPD2x's thermistor, under a 10 kΩ pull-up.</summary>
internal static class ThermistorPin
{
    private const double Kelvin = 273.15;

    // A real engine that was off gave 168 of 1023, which passes for 74 °C.
    private const double VoltsWhileOff = 3.3 * 168 / 1023;

    public static double Volts(SimulatedEngine engine)
    {
        // Murata's B constant grows with the temperature: it is 3380 K from 25 to 50 °C, and 3434 K from 25 to 85 °C.
        var b = 3380 + (engine.Celsius - 50) * (3434 - 3380) / (85 - 50);
        var ofPullUp = Math.Exp(b * (1 / (engine.Celsius + Kelvin) - 1 / (25 + Kelvin)));
        return engine.Has(Opd2xFaults.ThermistorShort) ? 0.002
            : engine.RailVolts == 0 ? VoltsWhileOff
            : engine.Has(Opd2xFaults.ThermistorOpen) ? engine.RailVolts
            : engine.RailVolts * ofPullUp / (1 + ofPullUp);
    }
}
