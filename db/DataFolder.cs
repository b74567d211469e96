using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <summary>Where a station keeps its database, its reports and the lock files of running processes.</summary>
internal sealed class DataFolder(string path) : IRecordStore
{
    public string Path { get; } = path;

    public string Database => System.IO.Path.Combine(Path, "station.db");

    public string Reports => System.IO.Path.Combine(Path, "reports");

    public string Locks => System.IO.Path.Combine(Path, "locks");

    public string Backups => System.IO.Path.Combine(Path, "backups");

    public string Unwritten => System.IO.Path.Combine(Path, "unwritten");

    public Schema Schema { get; init; } = new(Migration.OfStation);

    /// <summary>Opens the database at the current schema, making it and the folder if need be.</summary>
    public Task<SqliteConnection> OpenAsync() => GuardAsync(async () =>
    {
        Directory.CreateDirectory(Path);
        Owner.RequireNoRestore(this);

        // Where no station has ever worked, an empty file is one that is just being made.
        if (Directory.Exists(Unwritten))
        {
            DatabaseFile.RequireContent(Database);
        }

        var connection = await DatabaseFile.OpenAsync(Database);
        try
        {
            await Schema.MigrateAsync(connection, this);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    });

    /// <summary>Does one piece of work on a connection of its own, whose commits wait for the disk.</summary>
    public Task<T> UseAsync<T>(Func<SqliteConnection, Task<T>> work) => GuardAsync(async () =>
    {
        await using var connection = await OpenAsync();
        return await work(connection);
    });

    /// <exception cref="BadInputException">The folder has no database.</exception>
    public void RequireRecords()
    {
        if (!File.Exists(Database))
        {
            throw new BadInputException($"There are no records in {Path}. Name the station's folder with --data, or try `station demo`.");
        }
    }

    /// <inheritdoc cref="DatabaseFile.GuardAsync"/>
    public Task<T> GuardAsync<T>(Func<Task<T>> work) => DatabaseFile.GuardAsync(Database, work);

    async Task<DbConnection> IRecordStore.ConnectAsync()
    {
        RequireRecords();
        try
        {
            return await OpenAsync();
        }
        catch (StationFaultException fault) when (DatabaseFile.IsUnwritable(fault.InnerException))
        {
            // A folder that cannot be written can still be asked, unless it has to be migrated first.
            var connection = await GuardAsync(() => DatabaseFile.OpenToReadAsync(Database));
            if (await Schema.VersionAsync(connection, Database) == Schema.Latest)
            {
                return connection;
            }

            await connection.DisposeAsync();
            throw;
        }
    }

    async Task<IReadOnlyList<long>> IRecordStore.DeadRunsAsync(DbConnection connection) =>
    [
        .. from open in await connection.QueryAsync<(long Run, string Owner)>("SELECT run, owner FROM open_runs")
           where !Owner.IsAlive(this, open.Owner)
           select open.Run,
    ];

    DbTransaction IRecordStore.Snapshot(DbConnection connection) => ((SqliteConnection)connection).BeginTransaction(deferred: true);
}
