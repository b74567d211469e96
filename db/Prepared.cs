using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace Station.Db;

/// <summary>
/// One statement that is compiled once, for the rows that every run writes. It goes below the driver, whose commands look up each
/// parameter by name at each use. Closing the connection frees it.
/// </summary>
/// <param name="sql">Its parameters are <c>?1</c>, <c>?2</c> and so on.</param>
internal sealed class Prepared(SqliteConnection connection, string sql)
{
    private sqlite3_stmt? statement;

    /// <summary>Runs it in the connection's present transaction.</summary>
    /// <returns>The whole number or text that it gives back first, if it gives any.</returns>
    public object? Run(params ReadOnlySpan<object?> values)
    {
        statement ??= Compile();
        try
        {
            for (var index = 0; index < values.Length; index++)
            {
                Check(Bind(statement, index + 1, values[index]));
            }

            object? first = null;
            while (Check(sqlite3_step(statement)) == SQLITE_ROW)
            {
                first ??= sqlite3_column_type(statement, 0) == SQLITE_INTEGER
                    ? sqlite3_column_int64(statement, 0)
                    : sqlite3_column_text(statement, 0).utf8_to_string();
            }

            return first;
        }
        finally
        {
            sqlite3_reset(statement);
            sqlite3_clear_bindings(statement);
        }
    }

    private static int Bind(sqlite3_stmt statement, int number, object? value) => value switch
    {
        null => sqlite3_bind_null(statement, number),
        string text => sqlite3_bind_text(statement, number, text),
        long whole => sqlite3_bind_int64(statement, number, whole),
        int whole => sqlite3_bind_int64(statement, number, whole),
        bool truth => sqlite3_bind_int64(statement, number, truth ? 1 : 0),
        double real => sqlite3_bind_double(statement, number, real),
        byte[] bytes => sqlite3_bind_blob(statement, number, bytes),
        _ => throw new ArgumentException($"SQLite has no type for a {value.GetType().Name}.", nameof(value)),
    };

    private sqlite3_stmt Compile()
    {
        Check(sqlite3_prepare_v2(connection.Handle, sql, out var compiled));

        // SQLite keeps the file open for as long as any of its statements lives.
        connection.StateChange += (_, _) => compiled.Dispose();
        return compiled;
    }

    private int Check(int result)
    {
        SqliteException.ThrowExceptionForRC(result, connection.Handle);
        return result;
    }
}
