using Station.Domain;

namespace Station.Executive;

/// <summary>What a socket is made of.</summary>
/// <param name="Publish">Must return at once and never throw: hand the event to a queue.</param>
internal sealed record SocketParts(
    string Station, string Name, bool Simulated, IFixture Fixture, IJournal Journal, IUnitHistory History, Clock Clock,
    Action<SocketEvent> Publish)
{
    public Queueing Queueing { get; init; } = new(Clock);

    public TimeSheet TimeSheet { get; } = new(Clock);

    /// <summary>For steps and drivers. A simulator keeps to <see cref="Clock"/>, since its waits are not the socket's.</summary>
    public Clock BookedClock => field ??= new BookedClock(Clock, TimeSheet);

    public void Announce(string message) => Publish(new Announced(message));

    /// <summary>Adds to the event log. A log that cannot be written is said, and stops nothing.</summary>
    public async Task LogAsync(EventKind kind, string message)
    {
        var entry = new StationEvent(Clock.GetLocalNow(), Station, Name, kind, message);
        Publish(new EventLogged(entry));
        try
        {
            await Journal.LogAsync(entry);
        }
        catch (Exception exception)
        {
            Announce($"Socket {Name}: the event log cannot be written. {Outcome.Of(exception).Message}");
        }
    }
}
