using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Parks the mirrors and cuts the supply. The socket does so too after every run, whatever the sequence says.</summary>
internal sealed class PowerOff : IStep
{
    public static readonly StepType Type = new("power.off", _ => new PowerOff(), typeof(EnginePower));

    public async Task RunAsync(StepContext step)
    {
        if (await step.Use<EnginePower>().SwitchOffAsync(step.Cancellation) is { } notParked)
        {
            throw new StationFaultException(notParked);
        }
    }
}
