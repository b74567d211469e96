using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Reads how long the projector and its lamp have run, and whatever else this model tells of its lamp.</summary>
internal sealed class ReadLamp : IStep
{
    public static readonly StepType Type = new("lamp.read", _ => new ReadLamp(), typeof(Barco));

    private static readonly Quantity RunTime = new("run_time", "h"), LampTime = new("lamp_run_time", "h");
    private static readonly Quantity LampLife = new("lamp_max_run_time", "h"), Strikes = new("lamp_strikes");
    private static readonly Quantity Serial = Quantity.Text("lamp_serial"), Power = Quantity.Text("lamp_power");

    public IReadOnlyList<Quantity> Measures => [RunTime, LampTime, LampLife, Strikes, Serial, Power];

    public async Task RunAsync(StepContext step)
    {
        var projector = step.Use<Barco>();
        step.Measure(RunTime, Math.Round((await projector.ReadRunTimeAsync(step.Cancellation)).TotalHours, 4));

        var lamp = await projector.ReadLampAsync(step.Cancellation);
        foreach (var (quantity, told) in new[] { (LampTime, lamp.Hours), (LampLife, lamp.MostHours), (Strikes, lamp.Strikes) })
        {
            if (told is { } number)
            {
                step.Measure(quantity, number);
            }
            else
            {
                step.Omit(quantity);
            }
        }

        ReadBarcoIdentity.Record(step, Serial, lamp.Serial);
        ReadBarcoIdentity.Record(step, Power, lamp.IsAtHighPower switch { true => "high", false => "low", null => null });
    }
}
