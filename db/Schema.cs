using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <summary>Brings a database up to date. The number of migrations applied is its <c>user_version</c>.</summary>
internal sealed class Schema(IReadOnlyList<Migration> migrations)
{
    // "STAT" in ASCII, in the place of a SQLite file's header that says whose it is.
    private const int ApplicationId = 0x53_54_41_54;

    public int Latest => migrations.Count;

    /// <summary>All or nothing, and where there are records already, only once they are backed up.</summary>
    public async Task MigrateAsync(SqliteConnection connection, DataFolder folder)
    {
        if (await VersionAsync(connection, folder.Database) == Latest)
        {
            return;
        }

        await connection.ExecuteAsync("PRAGMA journal_mode = WAL");

        // The version is read again under the write lock, since another process may be starting too.
        await using var transaction = connection.BeginTransaction(deferred: false);
        var version = await VersionAsync(connection, folder.Database);
        if (version > 0 && version < Latest)
        {
            await BackUpAsync(folder, version);
        }

        await ApplyAsync(connection, migrations.Skip(version));
        await connection.ExecuteAsync($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Latest}");
        await transaction.CommitAsync();
    }

    /// <param name="name">What messages call the file.</param>
    /// <returns>0 for a database with nothing in it.</returns>
    /// <exception cref="StationFaultException">It is a newer Station's, or another program's.</exception>
    public async Task<int> VersionAsync(SqliteConnection connection, string name) =>
        await connection.QuerySingleAsync<(int Application, int Version, int Tables)>(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version")
            switch
        {
            (0, 0, 0) => 0,
            (not ApplicationId, _, _) => throw new StationFaultException($"{name} is another program's database. Name one of Station's."),
            var (_, version, _) when version > Latest => throw new StationFaultException(
                $"{name} was written by a newer Station: its schema is version {version}, and this program knows up to {Latest}. "
                + "Update Station. The file was not changed."),
            var (_, version, _) => version,
        };

    /// <summary>The tables, indexes and triggers that a database of its version should have, and lacks.</summary>
    public async Task<IEnumerable<string>> MissingAsync(SqliteConnection connection, int version)
    {
        const string Sql = "SELECT type || ' ' || name FROM sqlite_schema";
        await using var model = new SqliteConnection("Data Source=:memory:");
        await model.OpenAsync();
        await ApplyAsync(model, migrations.Take(version));
        return (await model.QueryAsync<string>(Sql)).Except(await connection.QueryAsync<string>(Sql));
    }

    private static async Task ApplyAsync(SqliteConnection connection, IEnumerable<Migration> migrations)
    {
        foreach (var migration in migrations)
        {
            await migration.ApplyAsync(connection);
        }
    }

    private async Task BackUpAsync(DataFolder folder, int version)
    {
        var unchanged = $"{folder.Database} needs version {Latest} of the schema, and was left at version {version}.";
        if (Owner.Living(folder).Any())
        {
            throw new StationFaultException($"{unchanged} An older Station is using it. End that one first.");
        }

        try
        {
            await new Backups(folder, folder.Backups, TimeProvider.System).MakeBeforeVersionAsync(Latest);
        }
        catch (StationFaultException fault)
        {
            throw new StationFaultException($"{unchanged} It is never migrated without a backup. {fault.Message}", fault);
        }
    }
}
