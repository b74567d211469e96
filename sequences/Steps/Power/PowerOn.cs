using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Applies the supply, checks the current, raises PROJ_ON and waits for the controller to start.</summary>
/// <param name="boots">False leaves PROJ_ON low, for a unit that may be blank and is flashed over SPI next.</param>
internal sealed class PowerOn(LightEngine engine, PowerSettings settings, bool boots) : IStep
{
    public static readonly StepType Type = new("power.on", Create, typeof(EnginePower));

    private static readonly Quantity SupplyVoltage = new("supply_voltage", "V");
    private static readonly Quantity StandbyCurrent = new("standby_current", "A");
    private static readonly Quantity BootTime = new("boot_time", "s");
    private static readonly Quantity Address = Quantity.Text("i2c_address");
    private static readonly Quantity IdleCurrent = new("idle_current", "A");

    public PowerSettings Settings => settings;

    public bool Boots => boots;

    public IReadOnlyList<Quantity> Measures => boots
        ? [SupplyVoltage, StandbyCurrent, engine.Power.NeedsHostIrq ? BootTime : Address, IdleCurrent]
        : [SupplyVoltage, StandbyCurrent];

    public TimeSpan Timeout => TimeSpan.FromSeconds(60) + 2 * settings.Settle + settings.BootTimeout;

    public async Task RunAsync(StepContext step)
    {
        var power = step.Use<EnginePower>();
        var (volts, amps) = await power.ApplySupplyAsync(settings, step.Cancellation);
        step.Measure(SupplyVoltage, volts);
        if (step.Measure(StandbyCurrent, amps).Verdict == Verdict.Fail)
        {
            throw new UnitFailureException($"The unit draws {(Value)amps} A in standby, which is out of limits, so it was not started.");
        }

        if (boots)
        {
            var took = await power.BootAsync(step.Cancellation);
            if (engine.Power.NeedsHostIrq)
            {
                step.Measure(BootTime, Math.Round(took.TotalSeconds, 3));
            }
            else
            {
                // A start by time always takes the same, so there is only the address to learn from it.
                step.Measure(Address, $"{power.Address:X2}h");
            }

            await step.WaitAsync(settings.Settle);
            step.Measure(IdleCurrent, await power.ReadAmpsAsync(step.Cancellation));
        }
    }

    private static PowerOn Create(StepSource source)
    {
        var (with, engine) = (source.With, LightEngine.Of(source));
        var usual = new PowerSettings(with.Required("volts").Number(0.1, 60), with.Required("amps").Number(0.001, 60));
        var settings = usual with
        {
            Settle = with.Optional("settle")?.Time() ?? usual.Settle,
            BootTimeout = engine.Power.Quiet ?? with.Optional("boot_timeout")?.Time() ?? usual.BootTimeout,
        };
        return new(engine, settings, with.Optional("boot")?.Boolean() ?? true);
    }
}
