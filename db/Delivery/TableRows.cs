using System.Security.Cryptography;
using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;
using NpgsqlTypes;

namespace Station.Db;

/// <summary>
/// Rows on their way from a station's table to the server's of the same name. They are copied column for column, and never made into
/// records and back, so nothing can be lost in between. Columns are named, so a newer server's further ones get their defaults.
/// </summary>
internal sealed class TableRows
{
    private const string LocalKey = "key";

    private readonly string table;
    private readonly List<(string Name, string Type)> columns;
    private readonly List<object?[]> rows;

    private TableRows(string table, List<(string Name, string Type)> columns, List<object?[]> rows) =>
        (this.table, this.columns, this.rows) = (table, columns, rows);

    /// <summary>The rows whose column holds one of these keys, in the order of the keys.</summary>
    public static async Task<TableRows> ReadAsync(SqliteConnection station, string table, string column, IEnumerable<long> keys)
    {
        await using var reader = await station.ExecuteReaderAsync(
            $"SELECT {table}.* FROM json_each(@keys) wanted CROSS JOIN {table} WHERE {table}.{column} = wanted.value",
            new { keys = JsonSerializer.Serialize(keys.Distinct()) });
        List<(string, string)> columns =
            [.. Enumerable.Range(0, reader.FieldCount).Select(i => (reader.GetName(i), reader.GetDataTypeName(i)))];
        List<object?[]> rows = [];
        while (await reader.ReadAsync())
        {
            rows.Add(new object?[columns.Count]);
            reader.GetValues(rows[^1]!);
        }

        return new(table, columns, rows);
    }

    public IEnumerable<T?> Column<T>(string name)
    {
        var index = IndexOf(name);
        return rows.Select(row => row[index] is T value ? value : default);
    }

    /// <summary>Puts the server's keys in place of the station's.</summary>
    public TableRows Rekey(string column, IReadOnlyDictionary<long, long> keys)
    {
        var index = IndexOf(column);
        rows.ForEach(row => row[index] = keys[(long)row[index]!]);
        return this;
    }

    /// <summary>One statement, however many rows.</summary>
    /// <param name="unlessThere">Whether to leave out the rows that the server has already.</param>
    /// <returns>The new rows' ids, if they are asked for.</returns>
    public async Task<HashSet<string>> InsertAsync(NpgsqlConnection server, bool unlessThere = false, bool returnIds = false)
    {
        HashSet<string> ids = [];
        if (rows.Count == 0)
        {
            return ids;
        }

        var sent = columns.Where(column => column.Name != LocalKey).ToList();
        await using var command = new NpgsqlCommand(
            $"INSERT INTO {table} ({string.Join(", ", sent.Select(column => column.Name))})"
            + $" SELECT * FROM unnest({string.Join(", ", sent.Select((_, index) => $"${index + 1}"))})"
            + (unlessThere ? " ON CONFLICT DO NOTHING" : "") + (returnIds ? " RETURNING id" : ""),
            server);
        sent.ForEach(column => command.Parameters.Add(ArrayOf(column.Name, column.Type)));
        await using var reader = await command.ExecuteReaderAsync();
        while (await reader.ReadAsync())
        {
            ids.Add(reader.GetString(0));
        }

        return ids;
    }

    /// <summary>For a table that holds each distinct row once: adds those that the server lacks.</summary>
    /// <returns>The server's key for each of the station's.</returns>
    public async Task<Dictionary<long, long>> ShareAsync(NpgsqlConnection server)
    {
        var key = IndexOf(LocalKey);
        var digests = rows.ConvertAll(row => SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(row.Where((_, index) => index != key))));
        var known = await KnownAsync();

        // All stations add theirs in one order, so that no two can wait for each other.
        List<object?[]> missing =
        [
            .. rows.Zip(digests, (row, digest) => (Row: row, Digest: digest, Hex: Convert.ToHexString(digest)))
                .Where(each => !known.ContainsKey(each.Hex)).OrderBy(each => each.Hex, StringComparer.Ordinal)
                .Select(each => (object?[])[.. each.Row, each.Digest]),
        ];
        if (missing.Count > 0)
        {
            await new TableRows(table, [.. columns, ("digest", "BLOB")], missing).InsertAsync(server, unlessThere: true);
            known = await KnownAsync();
        }

        return Column<long>(LocalKey).Zip(digests.Select(digest => known[Convert.ToHexString(digest)])).ToDictionary();

        async Task<Dictionary<string, long>> KnownAsync() => rows.Count == 0 ? [] : (await server.QueryAsync<(byte[] Digest, long Key)>(
                $"SELECT digest, key FROM {table} WHERE digest = ANY (@digests)", new { digests = digests.ToArray() }))
            .ToDictionary(row => Convert.ToHexString(row.Digest), row => row.Key);
    }

    private int IndexOf(string column) => columns.FindIndex(each => each.Name == column);

    private NpgsqlParameter ArrayOf(string column, string type) => type switch
    {
        "INTEGER" => ArrayOf<long?>(column, NpgsqlDbType.Bigint),
        "REAL" => ArrayOf<double?>(column, NpgsqlDbType.Double),
        "BLOB" => ArrayOf<byte[]>(column, NpgsqlDbType.Bytea),
        _ => ArrayOf<string>(column, NpgsqlDbType.Text),
    };

    private NpgsqlParameter ArrayOf<T>(string column, NpgsqlDbType type) =>
        new() { NpgsqlDbType = NpgsqlDbType.Array | type, Value = Column<T>(column).ToArray() };
}
