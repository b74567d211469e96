using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>The thermistor on the LEDs, through the multimeter. With the engine off it gives a false value that looks real.</summary>
internal sealed class MeteredThermistor(ScpiMultimeter meter, ThermistorDivider divider, Dlpc34xx unit, PowerState power) : IThermometer
{
    public async Task<double> ReadTemperatureAsync(CancellationToken cancellation)
    {
        if (!power.IsRunning)
        {
            throw new StationFaultException(
                "The thermistor can be read only while the engine is on. Put this step after a 'power.on' that starts the unit.");
        }

        var volts = await meter.MeasureAsync(MeterFunction.Volts, range: null, cancellation);
        try
        {
            // An engine can also switch itself off. One that still answers was on during the reading.
            await unit.ReadAsync(LedCommands.Method, cancellation);
        }
        catch (UnitFailureException silence)
        {
            throw new UnitFailureException($"The engine has stopped, so its thermistor means nothing. {silence.Message}", silence);
        }

        return Math.Round(divider.Celsius(volts), 1);
    }
}
