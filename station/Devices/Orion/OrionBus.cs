using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>Exchanges with one set on the chain.</summary>
internal sealed class OrionBus(IStreamLink link, Clock clock, OrionProfile profile)
{
    private readonly SerialExchange exchange = new(link, clock, profile.ReplyTimeout);

    public async Task WriteAsync(byte[] request, TimeSpan pause, CancellationToken cancellation)
    {
        await link.WriteAsync(Frame(request).ToRequest(), cancellation);
        await clock.WaitAsync(pause, cancellation);
    }

    /// <exception cref="UnitFailureException">No sound answer came.</exception>
    /// <exception cref="StationFaultException">The answer's checksum follows the other rule.</exception>
    public async Task<FieldValues> AskAsync(DeviceCommand command, FieldValues parameters, CancellationToken cancellation)
    {
        var request = Frame(command.Read!.Encode(parameters));
        return await exchange.AskAsync(
            request.ToRequest(),
            profile.Resends,
            heard => Answer(command, parameters, request, heard),
            heard => NoAnswer(command, request, heard),
            cancellation);
    }

    private Exception NoAnswer(DeviceCommand command, OrionFrame request, byte[] heard)
    {
        var question = $"{command.Name} ({request.Code:X2}h)";
        return request.OtherRuleFits(heard, profile.Checksum) is { } cure
            ? new StationFaultException($"The reply of set {profile.Id} to {question} {cure}")
            : new UnitFailureException(heard is []
                ? $"Set {profile.Id} did not answer {question} within {Duration.Format(profile.ReplyTimeout)}. "
                    + "Check its mains, its ID and its cable, and that the port is at 115200 baud."
                : $"Set {profile.Id} gave no sound answer to {question}; what came began {Convert.ToHexString([.. heard.Take(40)])}. "
                    + "Check its cable, and that no other set has its ID.");
    }

    /// <summary>A reply that repeats a parameter, as that of a BIC register does, must repeat the one that was asked for.</summary>
    private FieldValues? Answer(DeviceCommand command, FieldValues parameters, OrionFrame request, byte[] heard) =>
        request.AnswersIn(heard, profile.Checksum).Select(data => command.Reply.Decode(data)).FirstOrDefault(values =>
            values is not null && parameters.All(asked => values.GetValueOrDefault(asked.Key, asked.Value) == asked.Value));

    private OrionFrame Frame(byte[] request) => new(request[0], profile.Id, request[1..]);
}
