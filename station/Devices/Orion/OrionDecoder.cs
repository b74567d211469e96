using Station.Domain;

namespace Station.Devices;

/// <summary>Explains the frames of an Orion chain.</summary>
internal sealed class OrionDecoder(OrionProfile profile)
{
    private readonly CommandSet commands = profile.Commands;

    /// <summary>The fields start with the <c>id</c> of the set. Noise around the reply is passed over.</summary>
    /// <param name="read">Empty if there was no reply.</param>
    /// <exception cref="BadInputException">The bytes are not an exchange that the set knows.</exception>
    public Explanation Explain(byte[] written, byte[] read)
    {
        var request = OrionFrame.OfRequest(written);
        if (commands.WithOpcode(request.Code) is null)
        {
            throw new BadInputException($"The {commands.Device} has no known command {request.Code:X2}h.");
        }

        byte[] sent = [request.Code, .. request.Data];
        var decoded = commands.Decode(sent);
        if (decoded.IsRead && read is not [])
        {
            decoded = commands.Decode(sent, AnswerTo(request, read));
        }

        decoded.Fields.Insert(0, "id", request.Id);
        return Explanation.Of(decoded.Command, decoded.IsRead, decoded.Fields);
    }

    private byte[] AnswerTo(OrionFrame request, byte[] read) =>
        request.AnswersIn(read, profile.Checksum).FirstOrDefault(data => data is not []) ?? throw new BadInputException(
            request.OtherRuleFits(read, profile.Checksum) is { } cure ? $"The reply {cure}"
            : OrionFrame.RepliesIn(read, profile.Checksum).FirstOrDefault() is { } other
            ? $"The reply has {other.Data.Length} bytes from set {other.Id} for command {other.Code:X2}h, which is not what was asked."
            : "The reply is cut short or its checksum is wrong. It must be 02, command, length, ID, data, checksum and 03.");
}
