using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>The settings of <c>device.command</c>, which are the same for every family.</summary>
internal static class StatedCommand
{
    /// <param name="parse">Takes the values as they would be typed.</param>
    /// <param name="whyNot">Why the command of this name may not be sent at all, or null if it may.</param>
    /// <returns>Null if it has been refused.</returns>
    public static CommandCall? Read(
        Settings with, CommandSet commands, Func<DeviceCommand, IReadOnlyList<string>, CommandCall> parse,
        Func<string, string?>? whyNot = null)
    {
        var (name, given) = (with.Required("command"), with.Optional("values"));
        var isForced = with.Optional("force")?.Boolean() == true;
        if (whyNot?.Invoke(name.Text()) is { } reason)
        {
            name.Refuse(reason);
            return null;
        }

        if (name.Choice(commands.All.Select(each => each.Name)) is not { } known)
        {
            return null;
        }

        var words = given?.Map().All().Select(value => Word(value, commands[known])).ToList() ?? [];
        var call = words.Contains(null) ? null : (given ?? name).Check(() => parse(commands[known], words!));
        if (call?.Danger is { } danger && !isForced)
        {
            name.Refuse($"'{known}' can damage the unit: {danger} Add 'force: true' to send it all the same.");
        }

        return call;
    }

    /// <summary>Every field of the reply, under its own name. A write has none.</summary>
    public static IReadOnlyList<Quantity> Measures(CommandCall? call) =>
        call is { IsRead: true } ? [.. call.Command.Reply.Named.Select(QuantityOf)] : [];

    public static Quantity QuantityOf(Field field) => new(field.Name, field.Unit, field switch
    {
        { Condition: not null } => ValueKind.Any,
        NumberField => ValueKind.Number,
        FlagField => ValueKind.Boolean,
        _ => ValueKind.Text,
    });

    /// <summary>Null if it has been refused.</summary>
    private static string? Word(Setting value, DeviceCommand command)
    {
        var names = CommandCall.RequestOf(command, hasValues: true).Parameters.Named.Select(field => field.Name).ToList();
        if (!names.Contains(value.Key))
        {
            value.Refuse($"this command takes no value '{value.Key}'. {Spelling.Suggest(value.Key, names)}");
            return null;
        }

        return value.Text() is [_, ..] text ? $"{value.Key}={text}" : null;
    }
}
