using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Confirms through the status block that a signal arrives on an input, having selected it if its code is known.</summary>
internal sealed class CheckVideo(OrionProfile profile, string input) : IStep
{
    public static readonly StepType Type = new(
        "video.check",
        source => new CheckVideo(
            OrionProduct.ProfileOf(source),
            source.With.Required("input").Choice(OrionCommands.Inputs.Select(each => each.Name)) ?? ""),
        typeof(Orion));

    private static readonly Quantity Resolution = new("resolution_code");

    public string Input => input;

    public IReadOnlyList<Quantity> Measures => [Resolution];

    public TimeSpan Timeout => MainsProduct.Margin + 2 * profile.StartTimeout;

    public async Task RunAsync(StepContext step)
    {
        var set = step.Use<Orion>();
        if (profile.InputCodes.ContainsKey(input))
        {
            await set.SelectInputAsync(input, step.Cancellation);
        }
        else if ((await set.ReadStatusAsync(step.Cancellation)).Input is var present && present != input)
        {
            throw new StationFaultException(
                $"Set {profile.Id} is on its {present} input, not {input}. Select it by hand, or give its code in 'input_codes'.");
        }

        step.Measure(Resolution, (await set.RequireSignalAsync(step.Cancellation)).Resolution);
    }
}
