using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;
using static SQLitePCL.raw;

namespace Station.Db;

/// <summary>A SQLite file, whether in use or a backup: how it is opened, and what its failures mean.</summary>
internal static class DatabaseFile
{
    /// <summary>How long a write waits for another process's transaction. A unit may be powered meanwhile.</summary>
    public const int BusyMilliseconds = 5000;

    /// <summary>What SQLite adds to the name for the files that it keeps beside a database. The log holds the latest commits.</summary>
    public const string Log = "-wal", LogIndex = "-shm";

    /// <summary>Makes the file if there is none.</summary>
    public static Task<SqliteConnection> OpenAsync(string path) => OpenAsync(Path.GetFullPath(path), SqliteOpenMode.ReadWriteCreate);

    /// <summary>Changes nothing, and works in a folder that is read-only or full.</summary>
    public static async Task<SqliteConnection> OpenToReadAsync(string path)
    {
        RequireContent(path);
        try
        {
            return await OpenAsync(Path.GetFullPath(path), SqliteOpenMode.ReadOnly);
        }
        catch (SqliteException refusal) when (IsUnwritable(refusal) && new FileInfo(path + Log) is not { Exists: true, Length: > 0 })
        {
            // Even a reader makes files beside the database, unless it is told that nobody is writing. A writer would have made them.
            var escaped = Uri.EscapeDataString(Path.GetFullPath(path));
            return await OpenAsync($"file:{escaped}?immutable=1", SqliteOpenMode.ReadOnly);
        }
    }

    /// <summary>SQLite takes a file that was cut to nothing for a new database, and deletes its log.</summary>
    public static void RequireContent(string path)
    {
        if (new FileInfo(path) is { Exists: true, Length: 0 })
        {
            throw new InvalidDataException("The file is empty.");
        }
    }

    public static bool IsDamage(Exception exception) =>
        exception is SqliteException { SqliteErrorCode: SQLITE_CORRUPT or SQLITE_NOTADB } or InvalidDataException or JsonException;

    public static bool IsUnwritable(Exception? exception) =>
        exception is SqliteException { SqliteErrorCode: SQLITE_READONLY or SQLITE_CANTOPEN or SQLITE_IOERR };

    public static bool IsFailure(Exception exception) =>
        IsDamage(exception) || exception is SqliteException or IOException or UnauthorizedAccessException;

    /// <summary>Turns a failure of the disk or the database into a fault that names the file and the cure.</summary>
    public static async Task<T> GuardAsync<T>(string path, Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception exception) when (IsFailure(exception))
        {
            throw new StationFaultException($"{path}: {exception.Message.TrimEnd('.')}. {CureFor(exception, path)}", exception);
        }
    }

    private static string CureFor(Exception exception, string path) => exception switch
    {
        _ when IsDamage(exception) => "It is damaged. End Station, and give its newest backup to `station db restore`.",
        SqliteException { SqliteErrorCode: SQLITE_BUSY } => "Close the program that holds it locked, such as a database browser.",
        _ when exception is SqliteException { SqliteErrorCode: SQLITE_FULL } || DiskSpace.FreeMegabytesAt(path) == 0 =>
            "Its disk is full. Make room there.",
        SqliteException { SqliteErrorCode: SQLITE_READONLY } or UnauthorizedAccessException =>
            "Let this user write to the folder and to all that is in it.",
        _ => "Check that its folder can be written and that the disk is not full.",
    };

    private static async Task<SqliteConnection> OpenAsync(string source, SqliteOpenMode mode)
    {
        SqliteConnectionStringBuilder settings =
            new() { DataSource = source, Mode = mode, Pooling = false, DefaultTimeout = BusyMilliseconds / 1000 };
        var connection = new SqliteConnection(settings.ToString());
        try
        {
            await connection.OpenAsync();

            // SQLite's own wait tries again within milliseconds, and so finds the gaps that an import leaves. The driver's sleeps for 150.
            await connection.ExecuteAsync($"PRAGMA busy_timeout = {BusyMilliseconds}");

            // Nothing is really opened before the first read.
            await connection.ExecuteScalarAsync<int>("PRAGMA user_version");
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
