using Dapper;
using Station.Domain;

namespace Station.Db;

/// <summary>
/// Runs for another system to follow. Its cursor is a run's id, so it cannot point at the wrong place in a restored file.
/// </summary>
internal sealed class RunFeed(DataFolder folder)
{
    /// <summary>The runs that ended after that one, or null if it has not ended here.</summary>
    public Task<List<RunRecord>?> AfterAsync(Guid? last, int count) => folder.UseAsync(async connection =>
    {
        var position = last is null ? 0 : await connection.ExecuteScalarAsync<long?>(
            "SELECT position FROM feed JOIN runs ON runs.key = feed.run WHERE id = @id", new { id = last.ToString() });
        return position is null ? null : await new RunReader(folder, connection).ReadAsync(await connection.QueryAsync<long>(
            "SELECT run FROM feed WHERE position > @position ORDER BY position LIMIT @count", new { position, count }));
    });

    public Task<RunRecord?> OneAsync(Guid id) => folder.UseAsync(async connection =>
        (await new RunReader(folder, connection).ReadAsync(
            await connection.QueryAsync<long>("SELECT key FROM runs WHERE id = @id", new { id = id.ToString() }))).SingleOrDefault());
}
