using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Takes one reading from the multimeter, as a measurement named after the step.</summary>
internal sealed class ReadMeter : IStep
{
    public static readonly StepType Type = new("meter.read", source => new ReadMeter(source), typeof(ScpiMultimeter));

    private readonly MeterFunction function;
    private readonly double? range;
    private readonly Quantity reading;

    private ReadMeter(StepSource source)
    {
        function = source.With.Required("function").Choice<MeterFunction>();
        range = source.With.Optional("range")?.Number(1e-6, 1e9);
        reading = new(source.Name, function switch { MeterFunction.Volts => "V", MeterFunction.Amps => "A", _ => "Ω" });
    }

    public IReadOnlyList<Quantity> Measures => [reading];

    public async Task RunAsync(StepContext step) =>
        step.Measure(reading, await Steady.NumberAsync(() => step.Use<ScpiMultimeter>().MeasureAsync(function, range, step.Cancellation)));
}
