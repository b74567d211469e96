using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>Exchanges with one projector on the chain. Each returns null for a NACK.</summary>
internal sealed class BarcoBus(IStreamLink link, Clock clock, BarcoProfile profile)
{
    private readonly SerialExchange exchange = new(link, clock, profile.ReplyTimeout);

    /// <summary>The values that a frame gives in answer to a read. Null if it answers something else.</summary>
    public static FieldValues? AnswerIn(BarcoFrame frame, DeviceCommand command) =>
        frame.Body[0] == command.Read!.Opcode ? command.Reply.Decode(frame.Body.AsSpan(1)) : null;

    /// <exception cref="UnitFailureException">Neither ACK nor NACK came.</exception>
    public Task<FieldValues?> WriteAsync(DeviceCommand command, byte[] request, CancellationToken cancellation) =>
        ExchangeAsync(command, request, isRead: false, cancellation);

    /// <exception cref="UnitFailureException">No sound answer came.</exception>
    public Task<FieldValues?> ReadAsync(DeviceCommand command, byte[] request, CancellationToken cancellation) =>
        ExchangeAsync(command, request, isRead: true, cancellation);

    private async Task<FieldValues?> ExchangeAsync(DeviceCommand command, byte[] request, bool isRead, CancellationToken cancellation)
    {
        var frame = new BarcoFrame(profile.Address, request).ToBytes();
        var reply = await exchange.AskAsync(
            frame, isRead ? profile.Resends : 0, heard => ReplyIn(heard, command, isRead), heard => NoAnswer(command, heard), cancellation);
        return reply.Values;
    }

    private Reply? ReplyIn(byte[] heard, DeviceCommand command, bool isRead)
    {
        var frames = BarcoFrame.From(profile.Address, heard).SkipWhile(frame => !frame.IsAck && !frame.IsNack).ToList();
        var answer = frames.Select(frame => isRead ? AnswerIn(frame, command) : []).FirstOrDefault(each => each is not null);
        return frames is [{ IsNack: true }, ..] ? new(Values: null) : answer is null ? null : new(answer);
    }

    private UnitFailureException NoAnswer(DeviceCommand command, byte[] heard) =>
        new($"The projector at address {profile.Address} " + (heard is []
            ? $"did not answer {command.Name} within {Duration.Format(profile.ReplyTimeout)}. "
                + "Check its mains and its cable, and the address and baud rate that are set on it."
            : $"gave no sound answer to {command.Name}; what came began {Convert.ToHexString([.. heard.Take(40)])}. "
                + "Check its cable and its baud rate, and that no other projector has its address."));

    private sealed record Reply(FieldValues? Values);
}
