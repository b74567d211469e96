using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>Exchanges with one projector on the chain. Each returns null for a NACK.</summary>
internal sealed class BarcoBus(IStreamLink link, Clock clock, BarcoProfile profile)
{
    private const int MostBytes = 4096;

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
        List<byte> heard = [];
        for (var attempt = 0; attempt <= (isRead ? profile.Resends : 0); attempt++)
        {
            heard.Clear();
            await link.DiscardAsync(cancellation);
            await link.WriteAsync(new BarcoFrame(profile.Address, request).ToBytes(), cancellation);
            var start = clock.GetTimestamp();
            while (heard.Count < MostBytes && profile.ReplyTimeout - clock.GetElapsedTime(start) is { Ticks: > 0 } left
                && await link.ReadAsync(left, cancellation) is [_, ..] piece)
            {
                heard.AddRange(piece);
                var frames = BarcoFrame.From(profile.Address, [.. heard]).SkipWhile(frame => !frame.IsAck && !frame.IsNack).ToList();
                if (frames is [{ IsNack: true }, ..])
                {
                    return null;
                }

                if (frames.Select(frame => isRead ? AnswerIn(frame, command) : []).FirstOrDefault(each => each is not null)
                    is { } answer)
                {
                    return answer;
                }
            }

            // An ACK does not say what it is for. One that is only late must arrive before the next discard, not after it.
            await clock.WaitAsync(profile.ReplyTimeout, cancellation);
        }

        throw new UnitFailureException($"The projector at address {profile.Address} " + (heard is []
            ? $"did not answer {command.Name} within {Duration.Format(profile.ReplyTimeout)}. "
                + "Check its mains and its cable, and the address and baud rate that are set on it."
            : $"gave no sound answer to {command.Name}; what came began {Convert.ToHexString([.. heard.Take(40)])}. "
                + "Check its cable and its baud rate, and that no other projector has its address."));
    }
}
