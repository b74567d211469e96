using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <summary>What a step left in a product's newest passing runs, for the next run to learn from.</summary>
internal static class RecentFigures
{
    // Only the newest 5,000 runs are looked through, so that a new product does not search all history for every unit.
    public const string Sql =
        """
        SELECT steps.figures FROM runs CROSS JOIN endings CROSS JOIN steps
        WHERE runs.key > (SELECT max(key) FROM runs) - 5000 AND +runs.product = @Product AND +runs.operation = @Operation
          AND runs.reference = 0 AND endings.run = runs.key AND endings.verdict = 'pass'
          AND steps.run = runs.key AND steps.name = @step AND steps.verdict = 'pass' AND steps.figures IS NOT NULL
        ORDER BY runs.key DESC LIMIT @runs
        """;

    public static async Task<IReadOnlyList<Figure>> ReadAsync(SqliteConnection connection, RunRecord run, string step, int runs) =>
    [
        .. (await connection.QueryAsync<string>(Sql, new { run.Product, run.Operation, step, runs })).SelectMany(RecordJson.Read<Figure[]>),
    ];
}
