using Station.Sequences;

namespace Station.Hosting;

/// <summary>What becomes of a unit that cannot be checked against the other stations' records.</summary>
internal enum WhenAway
{
    Note,
    Refuse,
}

/// <summary>The station file's <c>server</c>. The connection is not among it, so that no password is in a file that gets copied.</summary>
/// <param name="Timeout">The longest that a unit waits for the server.</param>
internal sealed record ServerPolicy(TimeSpan Timeout, WhenAway WhenAway)
{
    public static ServerPolicy Usual { get; } = new(TimeSpan.FromSeconds(2), WhenAway.Note);

    public static ServerPolicy Read(Settings server) => new(
        server.Optional("timeout")?.Time(TimeSpan.FromMilliseconds(100), TimeSpan.FromMinutes(1)) ?? Usual.Timeout,
        server.Optional("when_away")?.Choice<WhenAway>() ?? Usual.WhenAway);
}
