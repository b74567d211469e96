using Station.Devices;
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

    public Task RunAsync(StepContext step)
    {
        var unit = step.Use<IMainsDevice>();
        step.Report(on ? "warming up" : "cooling down");
        return on ? unit.SwitchOnAsync(step.Cancellation) : unit.SwitchOffAsync(step.Cancellation);
    }
}
