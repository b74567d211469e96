using Station.Domain;

namespace Station.Devices;

/// <summary>Explains a Barco projector's frames.</summary>
internal static class BarcoDecoder
{
    /// <summary>The fields start with the <c>address</c>, and end with the <c>reply</c>, ack or nack, if there was one.</summary>
    /// <param name="read">Empty if there was no reply. An answer may be given without its ACK.</param>
    /// <exception cref="BadInputException">The bytes are not an exchange that the projector knows.</exception>
    public static Explanation Explain(byte[] written, byte[] read)
    {
        var request = BarcoFrame.Scan(written).ToList() switch
        {
            [({ } frame, _)] => frame,
            [(_, var damage)] => throw new BadInputException($"The request {damage}, so a projector ignores it."),
            _ => throw new BadInputException("The request is not one Barco frame: FE, an address, a command, data, a checksum and FF."),
        };
        if (!BarcoCommands.Set.All.Any(each => (each.Write?.Decode(request.Body) ?? each.Read?.Decode(request.Body)) is not null))
        {
            throw new BadInputException($"No known Barco command has the bytes {Convert.ToHexString(request.Body)}.");
        }

        var (command, isRead, fields) = BarcoCommands.Set.Decode(request.Body);
        fields.Insert(0, "address", request.Address);
        if (read is not [])
        {
            AddReply(fields, isRead ? command : null, request.Address, read);
        }

        return Explanation.Of(command, isRead, fields) with { ExpectsReply = true };
    }

    private static void AddReply(FieldValues fields, DeviceCommand? asked, byte address, byte[] read)
    {
        var frames = BarcoFrame.From(address, read).ToList();
        var answer = asked is null ? null
            : frames.Select(frame => BarcoBus.AnswerIn(frame, asked)).FirstOrDefault(each => each is not null);
        var isRefused = frames is [{ IsNack: true }, ..];
        if (!isRefused && (asked is null ? !frames.Any(frame => frame.IsAck) : answer is null))
        {
            throw new BadInputException(
                BarcoFrame.Scan(read).Select(found => found.Damage).FirstOrDefault(each => each is not null) is { } damage
                ? $"A frame of the reply {damage}."
                : $"The reply has no {(asked is null ? "ACK" : $"answer to {asked.Name}")} from address {address}, and no NACK.");
        }

        foreach (var (name, value) in answer ?? [])
        {
            fields[name] = value;
        }

        fields["reply"] = isRefused ? "nack" : "ack";
    }
}
