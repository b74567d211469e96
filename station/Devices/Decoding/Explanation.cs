using System.Text.Json.Serialization;

namespace Station.Devices;

/// <summary>One exchange with a device, in words and numbers.</summary>
/// <param name="Fields">What was sent, then what came back. Numbers are in the device's own units.</param>
internal sealed record Explanation(string Command, FieldValues Fields)
{
    /// <summary>The symbols of the fields that have one, for showing to people.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    [JsonIgnore]
    public bool ExpectsReply { get; init; }

    /// <summary>A field's value with its unit.</summary>
    public string Show(string field) =>
        Fields[field].Number is not null && Units.TryGetValue(field, out var unit) ? $"{Fields[field]} {unit}" : $"{Fields[field]}";

    public static Explanation Of(DeviceCommand command, bool isRead, FieldValues fields) => new(command.Name, fields)
    {
        ExpectsReply = isRead,
        Units = (isRead ? command.Read!.Parameters.Named.Concat(command.Reply.Named) : command.Write!.Parameters.Named)
            .Where(field => field.Unit is not null).DistinctBy(field => field.Name)
            .ToDictionary(field => field.Name, field => field.Unit!),
    };
}

/// <summary>Explains written bytes and the reply to them, which is empty if there was none.</summary>
/// <exception cref="Domain.BadInputException">The bytes are not an exchange that the device knows.</exception>
internal delegate Explanation Decoder(byte[] written, byte[] read);
