using Dapper;
using Microsoft.Data.Sqlite;

namespace Station.Db;

/// <param name="Kind">The record's table.</param>
/// <param name="Id">For a trace, its run's.</param>
internal sealed record OutboxEntry(long Position, string Kind, long Key, string Id)
{
    public const string Run = "runs", Trace = "traces";

    /// <summary>The kinds that are one row each.</summary>
    public static IReadOnlyList<string> Rows { get; } = ["repairs", "events", "audit"];
}

/// <summary>A record that the server would not take.</summary>
/// <param name="Serial">Of its unit, if it has one.</param>
internal sealed record Rejection(string Kind, string Id, string? Serial, string Cause);

/// <param name="Since">When the oldest of the waiting records was made.</param>
/// <param name="Rejections">The latest few of those that were set aside.</param>
internal sealed record Backlog(long Waiting, DateTimeOffset? Since, long SetAside, IReadOnlyList<Rejection> Rejections);

/// <summary>What waits for the server, and what became of it. Triggers add the entries.</summary>
internal sealed class Outbox(SqliteConnection connection)
{
    // A batch ends with the record that takes it to either of these. That bounds its memory, whatever the backlog.
    private const int BatchRecords = 200, BatchRows = 20_000;
    private const int ShownRejections = 20;

    private const string IdOfEntry =
        """
        CASE outbox.kind WHEN 'repairs' THEN (SELECT id FROM repairs WHERE key = outbox.key)
                         WHEN 'events' THEN (SELECT id FROM events WHERE key = outbox.key)
                         WHEN 'audit' THEN (SELECT id FROM audit WHERE key = outbox.key)
                         ELSE (SELECT id FROM runs WHERE key = outbox.key) END
        """;

    // A hundred bytes of a blob weigh as much as a row.
    private const string RowsOfEntry =
        """
        CASE WHEN kind IN ('runs', 'traces')
             THEN (SELECT count(*) FROM steps WHERE run = outbox.key) + (SELECT count(*) FROM measurements WHERE run = outbox.key)
                  + (SELECT coalesce(sum(length(bytes)), 0) / 100 FROM kept WHERE run = outbox.key)
                  + (SELECT coalesce(sum(length(gzip)), 0) / 100 FROM traces WHERE run = outbox.key)
             ELSE 1 END
        """;

    /// <summary>The name under which this folder's station last tested a unit, if it has.</summary>
    public Task<string?> StationAsync() => connection.ExecuteScalarAsync<string?>(
        "SELECT station FROM runs WHERE NOT EXISTS (SELECT 1 FROM imported WHERE run = runs.key) ORDER BY key DESC LIMIT 1");

    public async Task<Backlog> BacklogAsync()
    {
        var (waiting, since, setAside) = await connection.QuerySingleAsync<(long, long?, long)>(
            """
            SELECT coalesce((SELECT max(position) FROM outbox), 0) - position,
                   (SELECT queued FROM outbox WHERE outbox.position = delivered.position + 1), (SELECT count(*) FROM set_aside)
            FROM delivered
            """);
        var rejections = await connection.QueryAsync<(string Kind, string Id, string? Serial, string Cause)>(
            $"""
            SELECT kind, {IdOfEntry},
                   CASE WHEN kind IN ('runs', 'traces') THEN (SELECT serial FROM runs WHERE key = outbox.key)
                        WHEN kind = 'repairs' THEN (SELECT serial FROM repairs WHERE key = outbox.key) END,
                   cause
            FROM set_aside CROSS JOIN outbox USING (position) ORDER BY set_aside.position DESC LIMIT {ShownRejections}
            """);
        return new(
            waiting, since is { } queued ? StoredTime.Read(queued, 0) : null, setAside,
            [.. rejections.Select(row => new Rejection(row.Kind, row.Id, row.Serial, row.Cause))]);
    }

    public async Task<OutboxEntry> AtAsync(long position)
    {
        var (kind, key, id) = await connection.QuerySingleAsync<(string, long, string)>(
            $"SELECT kind, key, {IdOfEntry} FROM outbox WHERE position = @position", new { position });
        return new(position, kind, key, id);
    }

    /// <summary>The oldest of what waits. Empty when nothing does.</summary>
    public Task<List<OutboxEntry>> NextAsync() => BatchAsync("position > (SELECT position FROM delivered) ORDER BY position");

    /// <summary>The oldest of what was set aside after that position.</summary>
    public Task<List<OutboxEntry>> SetAsideAsync(long after) =>
        BatchAsync("position IN (SELECT position FROM set_aside WHERE position > @after) ORDER BY position", new { after });

    /// <summary>The last that the server said it had taken.</summary>
    public Task<List<OutboxEntry>> LastDeliveredAsync() => BatchAsync(
        "position <= (SELECT position FROM delivered) AND position NOT IN (SELECT position FROM set_aside) ORDER BY position DESC");

    /// <summary>Notes the server's answer to a batch. Losing this only means that the batch is sent again.</summary>
    /// <param name="rejected">The cause, by position.</param>
    public async Task SettleAsync(IReadOnlyList<OutboxEntry> batch, IReadOnlyDictionary<long, string> rejected)
    {
        // With no wait for the disk, a socket never waits long for the write lock.
        await connection.ExecuteAsync("PRAGMA synchronous = NORMAL");
        await using var transaction = connection.BeginTransaction(deferred: false);
        var range = new { first = batch[0].Position, last = batch[^1].Position };
        await connection.ExecuteAsync("DELETE FROM set_aside WHERE position BETWEEN @first AND @last", range);
        await connection.ExecuteAsync("INSERT INTO set_aside VALUES (@Key, @Value)", rejected.Select(each => new { each.Key, each.Value }));

        // Another process may have got further meanwhile, or begun again.
        await connection.ExecuteAsync("UPDATE delivered SET position = @last WHERE position BETWEEN @first - 1 AND @last", range);
        await transaction.CommitAsync();
    }

    /// <summary>Makes everything wait again.</summary>
    public async Task RewindAsync()
    {
        await using var transaction = connection.BeginTransaction(deferred: false);
        await connection.ExecuteAsync("UPDATE delivered SET position = 0; DELETE FROM set_aside");
        await transaction.CommitAsync();
    }

    private async Task<List<OutboxEntry>> BatchAsync(string which, object? parameters = null)
    {
        var (batch, rows) = (new List<OutboxEntry>(), 0L);
        await foreach (var row in connection.QueryUnbufferedAsync<(long Position, string Kind, long Key, string Id, long Rows)>(
            $"SELECT position, kind, key, {IdOfEntry}, {RowsOfEntry} FROM outbox WHERE {which} LIMIT {BatchRecords}", parameters))
        {
            batch.Add(new(row.Position, row.Kind, row.Key, row.Id));
            if ((rows += row.Rows) >= BatchRows)
            {
                break;
            }
        }

        return batch;
    }
}
