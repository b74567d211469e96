using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <summary>Brings a database up to date. The number of migrations applied is its <c>user_version</c>.</summary>
internal static class Schema
{
    /// <summary>The files that share a number make one migration.</summary>
    private static readonly IGrouping<string, string>[] Migrations =
        [.. typeof(Schema).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal).GroupBy(name => name[..3])];

    public static async Task MigrateAsync(SqliteConnection connection)
    {
        if (await VersionAsync(connection) == Migrations.Length)
        {
            return;
        }

        await connection.ExecuteAsync("PRAGMA journal_mode = WAL");

        // The version is read again under the write lock, since another process may be starting too.
        await using var transaction = connection.BeginTransaction(deferred: false);
        foreach (var name in Migrations.Skip(await VersionAsync(connection)).SelectMany(files => files))
        {
            using var script = new StreamReader(typeof(Schema).Assembly.GetManifestResourceStream(name)!);
            await connection.ExecuteAsync(await script.ReadToEndAsync());
        }

        await connection.ExecuteAsync($"PRAGMA user_version = {Migrations.Length}");
        await transaction.CommitAsync();
    }

    private static async Task<int> VersionAsync(SqliteConnection connection) =>
        await connection.QuerySingleAsync<(int Version, int Tables)>(
            "SELECT user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version") switch
        {
            var (version, _) when version > Migrations.Length => throw new StationFaultException(
                $"{connection.DataSource} was written by a newer Station: its schema is version {version}, and this program knows "
                + $"up to {Migrations.Length}. Update Station. The file was not changed."),
            (0, > 0) => throw new StationFaultException(
                $"{connection.DataSource} is another program's database. Choose a different folder with --data."),
            var (version, _) => version,
        };
}
