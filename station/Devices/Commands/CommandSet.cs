using Station.Domain;

namespace Station.Devices;

/// <summary>An exchange, explained.</summary>
/// <param name="Fields">The parameters, then the reply's fields if there was a reply.</param>
internal sealed record DecodedCommand(DeviceCommand Command, bool IsRead, FieldValues Fields);

/// <summary>The commands that one device understands.</summary>
internal sealed class CommandSet(string device, IReadOnlyList<DeviceCommand> commands)
{
    private readonly Dictionary<string, DeviceCommand> byName = commands.ToDictionary(command => command.Name);

    public string Device => device;

    public IReadOnlyList<DeviceCommand> All => commands;

    /// <exception cref="BadInputException">The device has no such command.</exception>
    public DeviceCommand this[string name] => byName.GetValueOrDefault(name) ?? throw new BadInputException(
        $"The {device} has no command '{name}'. Its commands are: {string.Join(", ", byName.Keys.Order(StringComparer.Ordinal))}.");

    /// <summary>Explains written bytes, and the reply to them if there is one.</summary>
    /// <exception cref="BadInputException">The bytes are not an exchange that the device knows.</exception>
    public DecodedCommand Decode(byte[] written, byte[]? read = null)
    {
        foreach (var command in commands)
        {
            if (command.Write?.Decode(written) is { } sent)
            {
                return read is [_, ..]
                    ? throw new BadInputException($"{written[0]:X2}h writes {command.Name}, and has no reply.")
                    : new DecodedCommand(command, IsRead: false, sent);
            }

            if (command.Read?.Decode(written) is { } fields)
            {
                var reply = read is [_, ..] ? command.Reply.Decode(read) : [];
                foreach (var (name, value) in reply ?? throw new BadInputException(
                    $"The reply to {command.Name} ({written[0]:X2}h) has {command.Reply.Length} bytes, not {read!.Length}."))
                {
                    fields[name] = value;
                }

                return new DecodedCommand(command, IsRead: true, fields);
            }
        }

        throw new BadInputException(written is not [var opcode, ..] ? "No bytes were written, so there is no command to decode."
            : WithOpcode(opcode) is { } known ? $"The parameters after {opcode:X2}h are not those of {known.Name}."
            : $"The {device} has no opcode {opcode:X2}h. Give the bytes without the I2C address.");
    }

    public DeviceCommand? WithOpcode(byte opcode) =>
        commands.FirstOrDefault(command => command.Write?.Opcode == opcode || command.Read?.Opcode == opcode);
}
