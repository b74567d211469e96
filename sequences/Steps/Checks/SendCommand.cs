using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Sends any command that the device declares. Every field of a reply is a measurement, under the field's own name.</summary>
/// <param name="call">Null only in a sequence that was refused.</param>
internal sealed class SendCommand(CommandCall? call, IReadOnlyList<Quantity> measures) : IStep
{
    public static readonly StepType Type = new("device.command", Create, typeof(Dlpc34xx), typeof(UnitHealth));

    /// <summary>Stands for a field that this reply does not have, such as a grid's gap when the pattern is solid.</summary>
    private const string Absent = "none";

    public IReadOnlyList<Quantity> Measures => measures;

    public async Task RunAsync(StepContext step)
    {
        var fields = await call!.SendAsync(step.Use<Dlpc34xx>(), step.Cancellation);
        foreach (var quantity in measures)
        {
            step.Measure(quantity, fields.GetValueOrDefault(quantity.Name, Absent));
        }

        await step.Use<UnitHealth>().RequireAsync($"after {call.Command.Name}", step.Cancellation);
    }

    private static SendCommand Create(StepSource source)
    {
        var profile = LightEngine.Of(source).Profile;
        var (name, given) = (source.With.Required("command"), source.With.Optional("values"));
        var isForced = source.With.Optional("force")?.Boolean() == true;
        if (Known(name, LightEngine.Of(source)) is not { } known)
        {
            return new(null, []);
        }

        var command = profile.Commands[known];
        var values = given?.Map().All().ToList() ?? [];
        var request = CommandCall.RequestOf(command, values.Count > 0);
        var words = values.Select(value => Word(value, request.Parameters)).ToList();
        var call = words.Contains(null) ? null : (given ?? name).Check(() => CommandCall.Parse(command, words!, profile));
        if (call?.Danger is { } danger && !isForced)
        {
            name.Refuse($"'{known}' can damage the unit: {danger} Add 'force: true' to send it all the same.");
        }

        return new(call, request == command.Read ? [.. command.Reply.Named.Select(QuantityOf)] : []);
    }

    /// <summary>The command's name. Null if it has been refused.</summary>
    private static string? Known(Setting name, LightEngine engine)
    {
        var text = name.Text();
        if (Opd2xCommands.CapabilityOf(text) is { } capability && engine.WhyNot(capability) is { } reason)
        {
            name.Refuse($"this {engine.Name} cannot be sent '{text}': {reason}");
            return null;
        }

        return name.Choice(engine.Profile.Commands.All.Select(each => each.Name));
    }

    /// <summary>A value as it would be typed. Null if it has been refused.</summary>
    public static string? Word(Setting value, Layout parameters)
    {
        if (parameters.Named.All(field => field.Name != value.Key))
        {
            value.Refuse(
                $"this command takes no value '{value.Key}'. {Spelling.Suggest(value.Key, parameters.Named.Select(field => field.Name))}");
            return null;
        }

        return value.Text() is [_, ..] text ? $"{value.Key}={text}" : null;
    }

    public static Quantity QuantityOf(Field field) => new(field.Name, field.Unit, field switch
    {
        { Condition: not null } => ValueKind.Any,
        NumberField => ValueKind.Number,
        FlagField => ValueKind.Boolean,
        _ => ValueKind.Text,
    });
}
