using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Shuts the module down and cuts its supply. The socket does so too after every run, whatever the sequence says.
/// </summary>
internal sealed class ShutDownLaser(Cxn0102Profile profile) : IStep
{
    public static readonly StepType Type =
        new("power.off", source => new ShutDownLaser(LaserModule.ProfileOf(source)), typeof(LaserPower));

    public TimeSpan Timeout => LaserPower.SwitchOffBound(profile);

    public async Task RunAsync(StepContext step)
    {
        var mishap = await step.Use<LaserPower>().SwitchOffAsync(step.Cancellation);
        if (step.Use<Cxn0102State>().UnraisedAlarm is { } alarm)
        {
            throw new UnitFailureException($"{alarm} {mishap}".TrimEnd());
        }

        if (mishap is not null)
        {
            throw new StationFaultException(mishap);
        }
    }
}
