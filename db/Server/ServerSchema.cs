using Dapper;
using Npgsql;
using Station.Domain;

namespace Station.Db;

/// <summary>Brings the server's schema up to date. A newer one is used as it is, since migrations only add.</summary>
internal static class ServerSchema
{
    // "station" in ASCII. Any number would do that no other program locks.
    private const long MigrationLock = 0x73_74_61_74_69_6F_6E;

    private const string Cure = "Run `station db migrate --server` as the database's owner.";

    private static int Latest => Migration.OfServer.Count;

    public static async Task RequireAsync(NpgsqlConnection connection, string server, bool migrate)
    {
        if (await VersionAsync(connection) is var version && version < Latest)
        {
            _ = migrate ? await MigrateAsync(connection, server) : throw new StationFaultException($"{Behind(server, version)}. {Cure}");
        }
    }

    /// <summary>All or nothing. Stations that start together take turns, and the later ones find nothing to do.</summary>
    public static async Task<int> MigrateAsync(NpgsqlConnection connection, string server)
    {
        if (connection.PostgresParameters["server_encoding"] is var encoding and not "UTF8")
        {
            throw new StationFaultException($"The server {server} stores text as {encoding}. Create the database with ENCODING 'UTF8'.");
        }

        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync($"SELECT pg_advisory_xact_lock({MigrationLock})");
        var from = await VersionAsync(connection);
        try
        {
            for (var version = from + 1; version <= Latest; version++)
            {
                await connection.ExecuteAsync(
                    "CREATE TABLE IF NOT EXISTS station_schema (version integer PRIMARY KEY, applied timestamptz NOT NULL DEFAULT now())");
                await Migration.OfServer[version - 1].ApplyAsync(connection);
                await connection.ExecuteAsync("INSERT INTO station_schema (version) VALUES (@version)", new { version });
            }
        }
        catch (PostgresException refusal) when (refusal.SqlState is PostgresErrorCodes.InsufficientPrivilege)
        {
            throw new StationFaultException($"{Behind(server, from)}, and this role may not change that. {Cure}", refusal);
        }
        catch (PostgresException clash) when (clash.SqlState is PostgresErrorCodes.DuplicateTable)
        {
            throw new StationFaultException(
                $"The server {server} is another program's database: {clash.MessageText}. Give Station one of its own.", clash);
        }

        await transaction.CommitAsync();
        return Math.Max(from, Latest);
    }

    private static string Behind(string server, int version) => version == 0
        ? $"The server {server} has none of Station's tables"
        : $"The server {server} has version {version} of the schema, where this program needs {Latest}";

    private static async Task<int> VersionAsync(NpgsqlConnection connection) => await connection.ExecuteScalarAsync<bool>(
        "SELECT EXISTS (SELECT FROM pg_class WHERE relname = 'station_schema' AND pg_table_is_visible(oid))")
        ? await connection.ExecuteScalarAsync<int>("SELECT coalesce(max(version), 0) FROM station_schema")
        : 0;
}
