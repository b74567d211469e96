namespace Station.Devices;

/// <summary>A unit that can tell its own temperature.</summary>
public interface IThermometer
{
    /// <summary>In °C.</summary>
    Task<double> ReadTemperatureAsync(CancellationToken cancellation);
}
