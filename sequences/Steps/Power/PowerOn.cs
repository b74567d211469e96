using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Applies the supply, checks the current, raises PROJ_ON and waits for the controller to start.</summary>
/// <param name="boots">False leaves PROJ_ON low, for a unit that may be blank and is flashed over SPI next.</param>
internal sealed class PowerOn(PowerSettings settings, bool boots) : IStep
{
    public static readonly StepType Type =
        new("power.on", source => new PowerOn(Read(source.With), source.With.Optional("boot")?.Boolean() ?? true), typeof(EnginePower));

    private static readonly Quantity SupplyVoltage = new("supply_voltage", "V");
    private static readonly Quantity StandbyCurrent = new("standby_current", "A");
    private static readonly Quantity BootTime = new("boot_time", "s");
    private static readonly Quantity IdleCurrent = new("idle_current", "A");

    public PowerSettings Settings => settings;

    public bool Boots => boots;

    public IReadOnlyList<Quantity> Measures => boots ? [SupplyVoltage, StandbyCurrent, BootTime, IdleCurrent] : [SupplyVoltage, StandbyCurrent];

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
            step.Measure(BootTime, Math.Round((await power.BootAsync(step.Cancellation)).TotalSeconds, 3));
            await step.WaitAsync(settings.Settle);
            step.Measure(IdleCurrent, await power.ReadAmpsAsync(step.Cancellation));
        }
    }

    private static PowerSettings Read(Settings with)
    {
        var usual = new PowerSettings(with.Required("volts").Number(0.1, 60), with.Required("amps").Number(0.001, 60));
        return usual with
        {
            Settle = with.Optional("settle")?.Time() ?? usual.Settle,
            BootTimeout = with.Optional("boot_timeout")?.Time() ?? usual.BootTimeout,
        };
    }
}
