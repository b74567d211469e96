using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Sends any command that the device declares. Every field of a reply is a measurement, under the field's own name.</summary>
/// <param name="call">Null only in a sequence that was refused.</param>
internal sealed class SendCommand(CommandCall? call) : IStep
{
    public static readonly StepType Type = new("device.command", Create, typeof(Dlpc34xx), typeof(UnitHealth));

    /// <summary>Stands for a field that this reply does not have, such as a grid's gap when the pattern is solid.</summary>
    private const string Absent = "none";

    public IReadOnlyList<Quantity> Measures { get; } = StatedCommand.Measures(call);

    public async Task RunAsync(StepContext step)
    {
        var fields = await call!.SendAsync(step.Use<Dlpc34xx>(), step.Cancellation);
        foreach (var quantity in Measures)
        {
            step.Measure(quantity, fields.GetValueOrDefault(quantity.Name, Absent));
        }

        await step.Use<UnitHealth>().RequireAsync($"after {call.Command.Name}", step.Cancellation);
    }

    private static SendCommand Create(StepSource source)
    {
        var engine = LightEngine.Of(source);
        return new(StatedCommand.Read(
            source.With,
            engine.Profile.Commands,
            (command, words) => CommandCall.Parse(command, words, engine.Profile),
            name => Opd2xCommands.CapabilityOf(name) is { } capability && engine.WhyNot(capability) is { } reason
                ? $"this {engine.Name} cannot be sent '{name}': {reason}"
                : null));
    }
}
