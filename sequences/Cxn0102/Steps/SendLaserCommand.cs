using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Sends any of the module's commands but the unlock. Every field of a reply is a measurement, under its own name.
/// </summary>
/// <param name="call">Null only in a sequence that was refused.</param>
internal sealed class SendLaserCommand(CommandCall? call) : IStep
{
    public static readonly StepType Type =
        new("device.command", source => new SendLaserCommand(Read(source.With)), typeof(Cxn0102));

    public IReadOnlyList<Quantity> Measures { get; } = StatedCommand.Measures(call);

    public async Task RunAsync(StepContext step)
    {
        var (unit, command) = (step.Use<Cxn0102>(), call!.Command);
        if (call.IsRead)
        {
            var fields = await unit.ReadAsync(command, step.Cancellation);
            Measures.ToList().ForEach(quantity => step.Measure(quantity, fields[quantity.Name]));
            return;
        }

        await (Cxn0102Commands.WritesFlash(command.Write!.Opcode)
            ? step.UncutAsync($"'{command.Name}'", unit.SaveBound, WriteAsync)
            : WriteAsync());

        Task WriteAsync() => unit.WriteAsync(command, call.Values, step.Cancellation);
    }

    private static CommandCall? Read(Settings with) => StatedCommand.Read(
        with,
        Cxn0102Commands.Set,
        CommandCall.Parse,
        name => name == Cxn0102Commands.Unlock.Name ? $"no sequence may unlock a module: {Cxn0102Commands.Unlock.Danger}" : null);
}
