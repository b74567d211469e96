using System.Data.Common;
using Dapper;
using Station.Domain;

namespace Station.Db;

/// <summary>
/// Runs for another system to follow. Its cursor is a run's id, so it cannot point at the wrong place in a restored file.
/// </summary>
internal sealed class RunFeed(IRecordStore store)
{
    /// <summary>The runs that ended, or reached the server, after that one. Null if that one has not.</summary>
    public Task<List<RunRecord>?> AfterAsync(Guid? last, int count) => store.AskAsync(async connection =>
    {
        var position = last is null ? 0 : await connection.ExecuteScalarAsync<long?>(
            "SELECT position FROM feed JOIN runs ON runs.key = feed.run WHERE id = @id", new { id = last.ToString() });
        return position is null ? null : await ReadAsync(
            connection, "SELECT run FROM feed WHERE position > @position ORDER BY position LIMIT @count", new { position, count });
    });

    public Task<RunRecord?> OneAsync(Guid id) => store.AskAsync(async connection =>
        (await ReadAsync(connection, "SELECT key FROM runs WHERE id = @id", new { id = id.ToString() })).SingleOrDefault());

    private async Task<List<RunRecord>> ReadAsync(DbConnection connection, string keys, object parameters) =>
        await new RunReader(store, connection).ReadAsync(await connection.QueryAsync<long>(keys, parameters));
}
