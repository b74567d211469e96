using Station.Executive;

namespace Station.Sequences;

internal sealed class Wait(TimeSpan time) : IStep
{
    public static readonly StepType Type = new("wait", source => new Wait(source.With.Required("time").Time()));

    public TimeSpan Timeout => time + TimeSpan.FromSeconds(60);

    public Task RunAsync(StepContext step) => step.WaitAsync(time);
}
