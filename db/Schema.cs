using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <summary>Brings a database up to date. The number of migrations applied is its <c>user_version</c>.</summary>
internal static class Schema
{
    private static IReadOnlyList<Migration> Migrations => Migration.OfStation;

    public static async Task MigrateAsync(SqliteConnection connection)
    {
        if (await VersionAsync(connection) == Migrations.Count)
        {
            return;
        }

        await connection.ExecuteAsync("PRAGMA journal_mode = WAL");

        // The version is read again under the write lock, since another process may be starting too.
        await using var transaction = connection.BeginTransaction(deferred: false);
        foreach (var migration in Migrations.Skip(await VersionAsync(connection)))
        {
            await migration.ApplyAsync(connection);
        }

        await connection.ExecuteAsync($"PRAGMA user_version = {Migrations.Count}");
        await transaction.CommitAsync();
    }

    public static async Task<int> VersionAsync(SqliteConnection connection) =>
        await connection.QuerySingleAsync<(int Version, int Tables)>(
            "SELECT user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version") switch
        {
            var (version, _) when version > Migrations.Count => throw new StationFaultException(
                $"{connection.DataSource} was written by a newer Station: its schema is version {version}, and this program knows "
                + $"up to {Migrations.Count}. Update Station. The file was not changed."),
            (0, > 0) => throw new StationFaultException(
                $"{connection.DataSource} is another program's database. Choose a different folder with --data."),
            var (version, _) => version,
        };
}
