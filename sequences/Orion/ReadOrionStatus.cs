using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Judges the fan, and reads how long the set has run.</summary>
internal sealed class ReadOrionStatus : IStep
{
    public static readonly StepType Type = new("status.read", _ => new ReadOrionStatus(), typeof(Orion));

    private static readonly Quantity Fan = Quantity.Check("fan_good");

    // No unit, since hours are only a guess.
    private static readonly Quantity Elapsed = new("elapsed_time");

    public IReadOnlyList<Quantity> Measures => [Fan, Elapsed];

    public async Task RunAsync(StepContext step)
    {
        var set = step.Use<Orion>();
        step.Measure(Fan, (await set.ReadStatusAsync(step.Cancellation)).FanIsGood);
        step.Measure(Elapsed, await set.ReadElapsedAsync(step.Cancellation));
    }
}
