namespace Station.Devices;

/// <summary>Explains the exchanges with one controller, in the order that they happened.</summary>
internal sealed class Dlpc34xxDecoder(CommandSet commands)
{
    private byte[] lastSummary = [];

    /// <inheritdoc cref="Decoder"/>
    public Explanation Explain(byte[] written, byte[] read)
    {
        var (command, isRead, fields) = commands.Decode(written, read);
        if (command == StatusCommands.TrainingProfile && read.Length == command.Reply.Length && !read.AsSpan().StartsWith(lastSummary))
        {
            // The driver reads enough for firmware that puts the summary first. This firmware does not, so the end is padding.
            fields = commands.Decode(written, read[..^lastSummary.Length]).Fields;
        }

        lastSummary = command == StatusCommands.Training ? read : command == StatusCommands.ShortStatus ? lastSummary : [];
        return Explanation.Of(command, isRead, fields);
    }
}
