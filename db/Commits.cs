using System.Diagnostics;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Station.Db;

/// <summary>The many short transactions of a connection that writes runs. The driver's own compile two statements each.</summary>
/// <param name="rolledBack">Called when a transaction has failed, and nothing of it is stored.</param>
internal sealed class Commits(SqliteConnection connection, Action rolledBack)
{
    private const string Begin = "BEGIN IMMEDIATE";

    // An import holds the lock for under a millisecond at a time, which is the shortest sleep of SQLite's own wait.
    private static readonly TimeSpan Eagerness = TimeSpan.FromMilliseconds(2);

    private readonly Prepared begin = new(connection, Begin);
    private readonly Prepared commit = new(connection, "COMMIT");
    private readonly Prepared rollBack = new(connection, "ROLLBACK");

    private bool IsOpen => sqlite3_get_autocommit(connection.Handle) == 0;

    /// <summary>Stores all that <paramref name="write"/> writes, or none of it.</summary>
    public async Task RunAsync(Func<Task> write)
    {
        if (!TryBeginSoon())
        {
            begin.Run();
        }

        try
        {
            await write();
            commit.Run();
        }
        catch
        {
            rolledBack();

            // After a full disk and the like, SQLite has rolled back by itself.
            if (IsOpen)
            {
                rollBack.Run();
            }

            throw;
        }
    }

    /// <summary>Asks for the write lock again and again, without sleeping. Any failure is left for the patient attempt to report.</summary>
    private bool TryBeginSoon()
    {
        var began = Stopwatch.GetTimestamp();
        sqlite3_busy_timeout(connection.Handle, 0);
        int result;
        while ((result = sqlite3_exec(connection.Handle, Begin)) == SQLITE_BUSY && Stopwatch.GetElapsedTime(began) < Eagerness)
        {
            Thread.Yield();
        }

        sqlite3_busy_timeout(connection.Handle, DatabaseFile.BusyMilliseconds);
        return result == SQLITE_OK;
    }
}
