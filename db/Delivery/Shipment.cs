using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;
using Station.Domain;

namespace Station.Db;

/// <summary>
/// Copies records to the server. Each is added unless its id is there, and a run with all its rows in one transaction, so sending
/// anything again is harmless.
/// </summary>
internal sealed class Shipment(SqliteConnection station, NpgsqlConnection server)
{
    /// <summary>Whether the server has every one of these.</summary>
    public async Task<bool> HasArrivedAsync(IEnumerable<OutboxEntry> entries)
    {
        foreach (var kind in entries.GroupBy(entry => entry.Kind, entry => entry.Id))
        {
            var (ids, table) = (kind.Distinct().ToArray(), kind.Key is OutboxEntry.Trace ? "runs JOIN traces ON run = key" : kind.Key);
            if (await server.ExecuteScalarAsync<int>($"SELECT count(*) FROM {table} WHERE id = ANY (@ids)", new { ids }) < ids.Length)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A batch that is rejected is sent in halves, until the records at fault stand alone.</summary>
    /// <returns>Why each of those was rejected, by its position.</returns>
    public async Task<Dictionary<long, string>> SendAsync(List<OutboxEntry> batch)
    {
        if (await WhyRejectedAsync(batch) is not { } cause)
        {
            return [];
        }

        var half = batch.Count / 2;
        return half == 0
            ? new() { [batch[0].Position] = cause }
            : new([.. await SendAsync(batch[..half]), .. await SendAsync(batch[half..])]);
    }

    private async Task<string?> WhyRejectedAsync(List<OutboxEntry> batch)
    {
        try
        {
            await using var transaction = await server.BeginTransactionAsync();
            if (await AddRunsAsync([.. batch.Where(entry => entry.Kind is OutboxEntry.Run or OutboxEntry.Trace)]) is { } clash)
            {
                return clash;
            }

            foreach (var kind in OutboxEntry.Rows)
            {
                var keys = batch.Where(entry => entry.Kind == kind).Select(entry => entry.Key);
                await (await ReadAsync(kind, "key", keys)).InsertAsync(server, unlessThere: true);
            }

            await transaction.CommitAsync();
            return null;
        }
        catch (PostgresException refusal) when (refusal.SqlState[..2] is "22" or "23" or "54" or "P0")
        {
            // Bad data, a constraint, a limit or a trigger's own refusal. Any other error is no record's fault, and is tried again.
            return refusal.MessageText;
        }
    }

    /// <returns>Why one of them is not the run that the server has under its id, or null.</returns>
    private async Task<string?> AddRunsAsync(List<OutboxEntry> entries)
    {
        if (entries is [])
        {
            return null;
        }

        var (keys, ids) = (entries.ConvertAll(entry => entry.Key), entries.Select(entry => entry.Id).ToArray());
        var runs = await ReadAsync("runs", "key", keys.Order());
        var added = await (await WithSharedAsync(runs, "sequence", "sequences")).InsertAsync(server, unlessThere: true, returnIds: true);
        var stored = (await server.QueryAsync<(string Id, long Key)>("SELECT id, key FROM runs WHERE id = ANY (@ids)", new { ids }))
            .ToDictionary();
        var onServer = entries.DistinctBy(entry => entry.Key).ToDictionary(entry => entry.Key, entry => stored[entry.Id]);
        var isNew = entries.ToLookup(entry => added.Contains(entry.Id), entry => entry.Key);
        foreach (var key in isNew[false])
        {
            if (await ClashAsync(key, onServer[key]) is { } clash)
            {
                return clash;
            }
        }

        await (await PartsAsync("endings")).InsertAsync(server);
        await (await PartsAsync("steps")).InsertAsync(server);
        await (await WithSharedAsync(await PartsAsync("measurements"), "quantity", "quantities")).InsertAsync(server);
        await (await WithSharedAsync(await PartsAsync("run_facts"), "fact", "facts")).InsertAsync(server);
        await (await PartsAsync("kept")).InsertAsync(server);
        await (await ReadAsync("traces", "run", keys)).Rekey("run", onServer).InsertAsync(server, unlessThere: true);
        return null;

        async Task<TableRows> PartsAsync(string table) => (await ReadAsync(table, "run", isNew[true])).Rekey("run", onServer);
    }

    /// <summary>A restored station may close as interrupted a run that it had finished and sent. That is no clash.</summary>
    private async Task<string?> ClashAsync(long ourKey, long theirKey)
    {
        const string Sql = "SELECT serial, verdict, ended FROM runs JOIN endings ON run = key WHERE key = @key";
        var ours = await station.QuerySingleAsync<(string? Serial, string Verdict, string Ended)>(Sql, new { key = ourKey });
        var theirs = await server.QuerySingleOrDefaultAsync<(string? Serial, string? Verdict, string? Ended)>(Sql, new { key = theirKey });
        return ours.Serial == theirs.Serial && (ours.Verdict == theirs.Verdict || ours.Ended == Ending.Interrupted.Name())
            ? null
            : $"the server has another run under this id, of '{theirs.Serial}' with the verdict '{theirs.Verdict}'";
    }

    /// <summary>Sees that the server has the rows of another table that a column refers to.</summary>
    private async Task<TableRows> WithSharedAsync(TableRows rows, string column, string table) =>
        rows.Rekey(column, await (await ReadAsync(table, "key", rows.Column<long>(column))).ShareAsync(server));

    private Task<TableRows> ReadAsync(string table, string column, IEnumerable<long> keys) =>
        TableRows.ReadAsync(station, table, column, keys);
}
