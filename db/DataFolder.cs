using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <summary>Where a station keeps its database, its reports and the lock files of running processes.</summary>
internal sealed class DataFolder(string path) : IRecordStore
{
    // How long a write waits for another process's transaction. A unit may be powered meanwhile.
    private const int BusySeconds = 5;

    public string Path { get; } = path;

    public string Database => System.IO.Path.Combine(Path, "station.db");

    public string Reports => System.IO.Path.Combine(Path, "reports");

    public string Locks => System.IO.Path.Combine(Path, "locks");

    /// <summary>Opens the database at the current schema, making it and the folder if need be.</summary>
    public Task<SqliteConnection> OpenAsync() => GuardAsync(async () =>
    {
        Directory.CreateDirectory(Path);
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = System.IO.Path.GetFullPath(Database),
            Pooling = false,
            DefaultTimeout = BusySeconds,
        };
        var connection = new SqliteConnection(settings.ToString());
        try
        {
            await connection.OpenAsync();

            // SQLite's own wait tries again within milliseconds, and so finds the gaps that an import leaves. The driver's sleeps for 150.
            await connection.ExecuteAsync($"PRAGMA busy_timeout = {BusySeconds * 1000}");
            await Schema.MigrateAsync(connection);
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

    async Task<DbConnection> IRecordStore.ConnectAsync()
    {
        RequireRecords();
        return await OpenAsync();
    }

    async Task<IReadOnlyList<long>> IRecordStore.DeadRunsAsync(DbConnection connection) =>
    [
        .. from open in await connection.QueryAsync<(long Run, string Owner)>("SELECT run, owner FROM open_runs")
           where !Owner.IsAlive(this, open.Owner)
           select open.Run,
    ];

    DbTransaction IRecordStore.Snapshot(DbConnection connection) => ((SqliteConnection)connection).BeginTransaction(deferred: true);

    /// <summary>Turns a failure of the disk or the database into a fault that names the file and the cure.</summary>
    public async Task<T> GuardAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception exception) when (exception is SqliteException or IOException or UnauthorizedAccessException)
        {
            var cure = (exception as SqliteException)?.SqliteErrorCode switch
            {
                SQLitePCL.raw.SQLITE_BUSY => "Close the program that holds it locked.",
                SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB => "It is damaged: keep it, and restore a backup.",
                _ => "Check that its folder can be written and that the disk is not full.",
            };
            throw new StationFaultException($"{Database}: {exception.Message} {cure}", exception);
        }
    }
}
