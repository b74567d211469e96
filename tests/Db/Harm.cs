using Dapper;
using Microsoft.Data.Sqlite;

namespace Station.Tests.Db;

/// <summary>What a failing disk, or a person with a database browser, does to a file that is not in use.</summary>
internal static class Harm
{
    public const int Page = 4096;

    public static TheoryData<string> All => ["truncated", "emptied", "garbage header", "bad page"];

    /// <param name="harm">One of <see cref="All"/>, or else SQL.</param>
    /// <returns>The file as it then is.</returns>
    public static byte[] Do(string harm, string file)
    {
        var bytes = File.ReadAllBytes(file);
        var harmed = harm switch
        {
            "truncated" => bytes[..(bytes.Length / 2)],
            "emptied" => [],
            "garbage header" => WithNoise(bytes, from: 0),
            "bad page" => WithNoise(bytes, StartOf("runs")),
            "bad page of users" => WithNoise(bytes, StartOf("users")),
            _ => null,
        };
        if (harmed is null)
        {
            Sql(file, harm);
            return File.ReadAllBytes(file);
        }

        File.WriteAllBytes(file, harmed);
        return harmed;

        int StartOf(string table) => (Sql(file, $"SELECT rootpage FROM sqlite_schema WHERE name = '{table}'") - 1) * Page;
    }

    public static byte[] WithNoise(byte[] bytes, int from)
    {
        new Random(1).NextBytes(bytes.AsSpan(from, Page));
        return bytes;
    }

    private static int Sql(string file, string sql)
    {
        using var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = file, Pooling = false, ForeignKeys = false }.ToString());
        return connection.ExecuteScalar<int>(sql);
    }
}
