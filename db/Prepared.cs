using Microsoft.Data.Sqlite;

namespace Station.Db;

/// <summary>A statement that is compiled once, for the rows that every step writes. Closing the connection frees it.</summary>
/// <param name="sql">Its parameters are <c>@1</c>, <c>@2</c> and so on.</param>
internal sealed class Prepared(SqliteConnection connection, string sql)
{
    private SqliteCommand? command;

    /// <summary>Runs it in the connection's present transaction.</summary>
    /// <returns>The whole number that it gives back, if it gives one.</returns>
    public long? Run(params ReadOnlySpan<object?> values)
    {
        if (command is null)
        {
            command = connection.CreateCommand();
            command.CommandText = sql;
            command.Parameters.AddRange(Enumerable.Range(1, values.Length).Select(number => new SqliteParameter($"@{number}", null)));
        }

        // Only a new command is told which transaction that is.
        using (var fresh = connection.CreateCommand())
        {
            command.Transaction = fresh.Transaction;
        }

        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters[index].Value = values[index] ?? DBNull.Value;
        }

        return command.ExecuteScalar() as long?;
    }
}
