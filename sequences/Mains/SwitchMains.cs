using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Takes a mains unit out of stand-by and lets it warm up, or the reverse. The socket switches it off after every run.
/// </summary>
internal sealed class SwitchMains(MainsProduct product, bool on) : IStep
{
    public static readonly StepType On =
        new("power.on", source => new SwitchMains(MainsProduct.Of(source), true), typeof(IMainsDevice));
    public static readonly StepType Off =
        new("power.off", source => new SwitchMains(MainsProduct.Of(source), false), typeof(IMainsDevice));

    public TimeSpan Timeout => MainsProduct.Margin + (on ? product.LongestSwitchOn : product.LongestSwitchOff);

    public async Task RunAsync(StepContext step)
    {
        var (unit, power) = (step.Use<IMainsDevice>(), step.Use<MainsPower>());
        step.Report(on ? "warming up" : "cooling down");
        if (on)
        {
            await power.SwitchOnAsync(unit, step.Cancellation);
        }
        else if (await power.SwitchOffAsync(unit, step.Cancellation) is { } droppedOut)
        {
            throw new UnitFailureException(droppedOut);
        }
    }
}
