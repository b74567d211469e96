using Station.Domain;

namespace Station.Devices;

/// <summary>A command that a user asked for by name, checked and ready to send.</summary>
internal sealed record CommandCall(DeviceCommand Command, bool IsRead, FieldValues Values)
{
    /// <summary>With values a command is written, and without them read, as far as it can be.</summary>
    public static Request RequestOf(DeviceCommand command, bool hasValues) =>
        (hasValues ? command.Write ?? command.Read : command.Read ?? command.Write)!;

    /// <param name="words">Values in order, or as <c>name=value</c>.</param>
    /// <exception cref="BadInputException">A value is missing, unknown or out of range.</exception>
    public static CommandCall Parse(DeviceCommand command, IReadOnlyList<string> words)
    {
        var request = RequestOf(command, words.Count > 0);
        return new(command, request == command.Read, request.Parameters.Parse(words));
    }

    /// <summary>The same, refusing a current above the LED ceiling too.</summary>
    public static CommandCall Parse(DeviceCommand command, IReadOnlyList<string> words, Dlpc34xxProfile profile)
    {
        var call = Parse(command, words);
        profile.RequireWithinCeiling(RequestOf(command, words.Count > 0), call.Values);
        return call;
    }

    /// <summary>How it can damage the unit, if it can. A read never does.</summary>
    public string? Danger => IsRead ? null : Command.Danger;

    /// <returns>What was sent, then what came back.</returns>
    public async Task<FieldValues> SendAsync(Dlpc34xx unit, CancellationToken cancellation)
    {
        if (!IsRead)
        {
            await unit.WriteAsync(Command, Values, cancellation);
            return Values;
        }

        var fields = new FieldValues();
        foreach (var (name, value) in Values.Concat(await unit.ReadAsync(Command, Values, cancellation)))
        {
            fields[name] = value;
        }

        return fields;
    }
}
