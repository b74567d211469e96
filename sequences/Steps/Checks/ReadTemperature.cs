using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

internal sealed class ReadTemperature : IStep
{
    public static readonly StepType Type = new("temperature.read", _ => new ReadTemperature(), typeof(IThermometer));

    private static readonly Quantity Temperature = new("temperature", "°C");

    public IReadOnlyList<Quantity> Measures => [Temperature];

    public async Task RunAsync(StepContext step) =>
        step.Measure(Temperature, await Steady.NumberAsync(() => step.Use<IThermometer>().ReadTemperatureAsync(step.Cancellation)));
}
