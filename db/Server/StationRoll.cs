using System.Data.Common;
using Dapper;
using Station.Domain;

namespace Station.Db;

/// <summary>A station as it last reported itself to the server.</summary>
/// <param name="Seen">By the server's clock.</param>
internal sealed record KnownStation(
    string Name, string Software, DateTimeOffset Seen, double ClockAheadSeconds, long Waiting, long SetAside)
{
    public bool ClockIsWrong => StationRoll.IsWrong(ClockAheadSeconds);
}

/// <summary>The server's list of the stations that deliver to it.</summary>
internal static class StationRoll
{
    private const double ToleratedSeconds = 60;

    public static bool IsWrong(double? clockAheadSeconds) => Math.Abs(clockAheadSeconds ?? 0) > ToleratedSeconds;

    /// <summary>How far a clock is ahead of the server's, which is taken to be read half way through the question.</summary>
    public static async Task<double> ClockAheadAsync(DbConnection connection, TimeProvider clock)
    {
        var asked = clock.GetUtcNow();
        var theirs = new DateTimeOffset(await connection.ExecuteScalarAsync<DateTime>("SELECT clock_timestamp()"));
        return Math.Round((asked + (clock.GetUtcNow() - asked) / 2 - theirs).TotalSeconds, 1) + 0.0;
    }

    public static Task CheckInAsync(DbConnection connection, string station, double clockAhead, Backlog backlog) => connection.ExecuteAsync(
        """
        INSERT INTO check_ins (name, software, clock_ahead_seconds, waiting, set_aside)
        VALUES (@station, @Version, @clockAhead, @Waiting, @SetAside)
        """,
        new { station, Software.Version, clockAhead, backlog.Waiting, backlog.SetAside });

    public static Task<IReadOnlyList<KnownStation>> ListAsync(FactoryServer server) =>
        server.GuardAsync<IReadOnlyList<KnownStation>>(async () =>
        {
            await using var connection = await server.ConnectAsync();
            var rows = await connection.QueryAsync<(string Name, string Software, DateTime Seen, double Ahead, long Waiting, long Aside)>(
                "SELECT name, software, seen, clock_ahead_seconds, waiting, set_aside FROM stations ORDER BY name");
            return [.. rows.Select(row => new KnownStation(row.Name, row.Software, row.Seen, row.Ahead, row.Waiting, row.Aside))];
        });
}
