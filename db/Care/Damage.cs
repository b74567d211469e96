using Dapper;
using Microsoft.Data.Sqlite;

namespace Station.Db;

/// <summary>What is wrong with a database as a file, whatever its records say. It reads every page.</summary>
internal static class Damage
{
    /// <param name="name">What messages call the file.</param>
    /// <returns>A sentence for each fault.</returns>
    public static async Task<IReadOnlyList<string>> FindAsync(SqliteConnection connection, Schema schema, string name)
    {
        var version = await schema.VersionAsync(connection, name);
        if (version == 0)
        {
            return ["It has no tables."];
        }

        if ((await connection.QueryAsync<string>("PRAGMA integrity_check(20)")).ToList() is var faults and not ["ok"])
        {
            return [.. faults.SelectMany(fault => fault.Split('\n')).Where(line => !line.StartsWith('*')).Select(line => $"{line}.")];
        }

        var orphans = await connection.QueryAsync<(string Table, string Parent, long Rows)>(
            """SELECT "table", parent, count(*) FROM pragma_foreign_key_check GROUP BY 1, 2""");
        return
        [
            .. (await schema.MissingAsync(connection, version)).Select(part => $"The {part} is missing."),
            .. orphans.Select(each => $"Rows of {each.Table} whose row in {each.Parent} is missing: {each.Rows}."),
        ];
    }
}
