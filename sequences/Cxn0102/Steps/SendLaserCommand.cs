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

    public IReadOnlyList<Quantity> Measures { get; } =
        call is { IsRead: true } ? [.. call.Command.Reply.Named.Select(SendCommand.QuantityOf)] : [];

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

    private static CommandCall? Read(Settings with)
    {
        var (name, given) = (with.Required("command"), with.Optional("values"));
        if (name.Choice(Cxn0102Commands.Set.All.Select(each => each.Name)) is not { } known)
        {
            return null;
        }

        var (command, values) = (Cxn0102Commands.Set[known], given?.Map().All().ToList() ?? []);
        if (command == Cxn0102Commands.Unlock)
        {
            name.Refuse($"no sequence may unlock a module: {command.Danger}");
        }

        var request = CommandCall.RequestOf(command, values.Count > 0);
        var words = values.Select(value => SendCommand.Word(value, request.Parameters)).ToList();
        return words.Contains(null) ? null : (given ?? name).Check(
            () => new CommandCall(command, request == command.Read, request.Parameters.Parse(words!)));
    }
}
