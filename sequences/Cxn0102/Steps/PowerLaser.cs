using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Checks the interlock, applies VBAT, checks the current, raises EN and waits for the module to report its boot.
/// </summary>
internal sealed class PowerLaser(Vbat settings, Cxn0102Profile profile) : IStep
{
    public static readonly StepType Type = new("power.on", Create, typeof(LaserPower));

    private static readonly Quantity Voltage = new("supply_voltage", "V"), Boot = new("boot_time", "s");
    private static readonly Quantity Standby = new("standby_current", "A"), Idle = new("idle_current", "A");

    public IReadOnlyList<Quantity> Measures => [Voltage, Standby, Boot, Idle];

    public TimeSpan Timeout => LaserPower.SwitchOffBound(profile) + 2 * settings.Settle + profile.BootTimeout;

    public async Task RunAsync(StepContext step)
    {
        var (power, cancellation) = (step.Use<LaserPower>(), step.Cancellation);
        var standby = await power.ApplySupplyAsync(settings, cancellation);
        step.Measure(Voltage, standby.Volts);
        if (step.Measure(Standby, standby.Amps).Verdict == Verdict.Fail)
        {
            throw new UnitFailureException(
                $"The unit draws {(Value)standby.Amps} A with EN low, which is out of limits, so it was not started.");
        }

        step.Report("waiting for the module to boot");
        step.Measure(Boot, Math.Round((await power.BootAsync(cancellation)).TotalSeconds, 3));
        await step.WaitAsync(settings.Settle);
        step.Measure(Idle, await power.ReadAmpsAsync(settings, cancellation));
    }

    private static PowerLaser Create(StepSource source)
    {
        var (with, profile) = (source.With, LaserModule.ProfileOf(source));
        var volts = with.Required("volts").Number(LaserPower.LeastVolts, LaserPower.MostVolts);
        var settle = with.Optional("settle")?.Time() ?? TimeSpan.FromMilliseconds(500);
        return new(new(volts, with.Required("amps").Number(0.1, 10), settle), profile);
    }
}
