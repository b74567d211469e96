using System.Data.Common;
using Dapper;
using Station.Domain;

namespace Station.Db;

/// <summary>Reads whole runs a page at a time, so that no number of them fills the memory or keeps a transaction open.</summary>
internal sealed class RunStream(DbConnection connection, RunReader reader)
{
    private const int PageRuns = 100;

    /// <summary>Oldest first. A run in progress is left out, as it has no verdict yet.</summary>
    public async IAsyncEnumerable<RunRecord> ReadAsync(RunFilter filter)
    {
        var keys = await connection.QueryAsync<long>(
            $"SELECT runs.key FROM runs WHERE {filter.Sql} ORDER BY runs.started, runs.key", filter.Parameters);
        foreach (var page in keys.Chunk(PageRuns))
        {
            foreach (var run in (await reader.ReadAsync(page)).Where(run => run.Ended is not null))
            {
                yield return run;
            }
        }
    }
}
