using Dapper;
using Microsoft.Data.Sqlite;

namespace Station.Db;

/// <summary>
/// Adds to a restored backup the records that came after it, as far as the replaced database still gives them up. Otherwise a unit
/// that has failed since would stand as passed. Each record is read by itself, so a bad page costs only those that are on it.
/// </summary>
internal sealed class Salvage(DataFolder folder, SqliteConnection replaced, SqliteConnection restored)
{
    private readonly RunReader reader = new(folder, replaced);
    private readonly RunWriter writer = new(restored);
    private long runs, lost;

    /// <summary>In the order of the outbox, by which a socket's counts go.</summary>
    /// <returns>How many runs were added, and how many records could not be read or trusted.</returns>
    public async Task<(long Runs, long Lost)> CarryOverAsync()
    {
        // No page holds 500 entries, so a damaged position cannot make this endless.
        var last = await replaced.ExecuteScalarAsync<long>(
            "SELECT min(coalesce((SELECT max(position) FROM outbox), 0), 500 * page_count) FROM pragma_page_count");
        await using var transaction = restored.BeginTransaction(deferred: false);
        for (var position = 1L; position <= last; position++)
        {
            await TryAsync(async () =>
            {
                var entry = await new Outbox(replaced).AtAsync(position);
                await (entry.Kind switch
                {
                    OutboxEntry.Run => AddRunAsync(entry.Key, entry.Id),
                    OutboxEntry.Trace => AddTraceAsync(entry.Key, entry.Id),
                    _ => AddRowAsync(entry),
                });
            });
        }

        // A run that was cut off may have the only copy of its unit's calibration.
        await TryAsync(async () =>
        {
            foreach (var (key, id) in await replaced.QueryAsync<(long, string)>("SELECT key, id FROM open_runs JOIN runs ON key = run"))
            {
                await TryAsync(() => AddRunAsync(key, id));
            }
        });
        await transaction.CommitAsync();
        return (runs, lost);
    }

    private async Task TryAsync(Func<Task> add)
    {
        await restored.ExecuteAsync("SAVEPOINT record");
        try
        {
            await add();
        }
        catch (Exception exception) when (exception is not SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL })
        {
            await restored.ExecuteAsync("ROLLBACK TO record");
            writer.ForgetKeys();
            lost++;
        }

        await restored.ExecuteAsync("RELEASE record");
    }

    private async Task AddRunAsync(long key, string id)
    {
        const string OfRun = "run = (SELECT key FROM runs WHERE id = @id)";
        const string HasEnded = $"SELECT EXISTS (SELECT 1 FROM endings WHERE {OfRun})";
        if (await restored.ExecuteScalarAsync<bool>(HasEnded, new { id }))
        {
            return;
        }

        var run = (await reader.ReadAsync([key]))[0];
        var isImported = await replaced.ExecuteScalarAsync<bool>("SELECT @key IN (SELECT run FROM imported)", new { key });
        if (!isImported && Disagreements.In(run).FirstOrDefault() is { } disagreement)
        {
            throw new InvalidDataException(disagreement);
        }

        writer.Complete(run, owner: "replaced");
        var kept = await replaced.QueryAsync<(string Name, byte[] Bytes)>(
            "SELECT name, bytes FROM kept WHERE run = @key ORDER BY key", new { key });
        var have = await restored.ExecuteScalarAsync<int>($"SELECT count(*) FROM kept WHERE {OfRun}", new { id });
        kept.Skip(have).ToList().ForEach(each => writer.Keep(run.Id, each.Name, each.Bytes));
        if (isImported)
        {
            writer.MarkImported(run.Id);
        }

        // One that had not ended is left so, for its socket to close once it has switched off.
        if (await replaced.ExecuteScalarAsync<bool>(HasEnded, new { id }))
        {
            writer.End(run);
        }

        await AddTraceAsync(key, id);
        runs++;
    }

    private async Task AddTraceAsync(long key, string id)
    {
        if (await replaced.ExecuteScalarAsync<byte[]?>("SELECT gzip FROM traces WHERE run = @key", new { key }) is { } gzip)
        {
            await restored.ExecuteAsync(
                "INSERT INTO traces (run, gzip) SELECT key, @gzip FROM runs WHERE id = @id ON CONFLICT DO NOTHING", new { id, gzip });
        }
    }

    private async Task AddRowAsync(OutboxEntry entry)
    {
        // The table's name is taken from our own list, and not from a file that may be damaged.
        var table = OutboxEntry.Rows.Single(kind => kind == entry.Kind);
        var row = (IDictionary<string, object?>)await replaced.QuerySingleAsync($"SELECT * FROM {table} WHERE key = @Key", entry);
        var columns = row.Where(column => column.Key != "key").ToDictionary();
        await restored.ExecuteAsync(
            $"INSERT INTO {table} ({string.Join(", ", columns.Keys)}) VALUES (@{string.Join(", @", columns.Keys)}) ON CONFLICT DO NOTHING",
            columns);
    }
}
