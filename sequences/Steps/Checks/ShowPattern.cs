using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Puts one of the unit's own patterns on the screen, for an operator or a camera to judge.</summary>
internal sealed class ShowPattern(string pattern) : IStep
{
    public static readonly StepType Type = new(
        "pattern.show",
        source => new ShowPattern(source.With.Required("pattern").Choice(source.Sequence.Device!.Patterns) ?? ""),
        typeof(IPatternSource));

    public Task RunAsync(StepContext step) => step.Use<IPatternSource>().ShowPatternAsync(pattern, step.Cancellation);
}
