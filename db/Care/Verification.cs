using Dapper;
using Microsoft.Data.Sqlite;
using RunRow = (long Key, string Id, string? Serial, bool IsImported, bool IsAccountedFor);

namespace Station.Db;

internal enum ProblemKind
{
    Damage,

    /// <summary>A verdict that does not follow from what is stored under it.</summary>
    Verdict,
}

/// <param name="Run">Null for a fault of the file as a whole.</param>
internal sealed record Problem(ProblemKind Kind, string Message, string? Run = null, string? Serial = null);

/// <summary>What reading a whole database found. It changes nothing, and works beside a running station.</summary>
/// <param name="Runs">How many were read. None in a damaged file, or in one that is still to be migrated.</param>
/// <param name="Problems">The first hundred.</param>
internal sealed record Verification(string Database, long Runs, IReadOnlyList<Problem> Problems)
{
    private const int MostProblems = 100;

    public bool Ok => Problems is [];

    /// <param name="file">The folder's own database, or a backup.</param>
    public static Task<Verification> OfAsync(DataFolder folder, string file) => DatabaseFile.GuardAsync(file, async () =>
    {
        try
        {
            await using var connection = await DatabaseFile.OpenToReadAsync(file);
            var damage = await Damage.FindAsync(connection, folder.Schema, file);
            return damage is [] && await folder.Schema.VersionAsync(connection, file) == folder.Schema.Latest
                ? await OfRunsAsync(folder, connection, file)
                : new(file, 0, [.. damage.Select(fault => new Problem(ProblemKind.Damage, fault))]);
        }
        catch (Exception exception) when (DatabaseFile.IsDamage(exception))
        {
            return new Verification(file, 0, [new(ProblemKind.Damage, exception.Message)]);
        }
    });

    private static async Task<Verification> OfRunsAsync(DataFolder folder, SqliteConnection connection, string file)
    {
        var (reader, problems) = (new RunReader(folder, connection), new List<Problem>());
        var rows = (await connection.QueryAsync<RunRow>(
            """
            SELECT key, id, serial, key IN (SELECT run FROM imported),
                   key IN (SELECT run FROM open_runs) OR key IN (SELECT run FROM endings)
            FROM runs ORDER BY key
            """)).ToList();
        foreach (var row in rows.TakeWhile(_ => problems.Count < MostProblems))
        {
            problems.AddRange((await ProblemsOfAsync(row)).Select(problem => problem with { Run = row.Id, Serial = row.Serial }));
        }

        return new(file, rows.Count, [.. problems.Take(MostProblems)]);

        async Task<List<Problem>> ProblemsOfAsync(RunRow row)
        {
            try
            {
                var run = (await reader.ReadAsync([row.Key]))[0];
                var trace = await connection.ExecuteScalarAsync<byte[]?>("SELECT gzip FROM traces WHERE run = @Key", new { row.Key });
                _ = trace is null ? null : Gzip.Unpack(trace);

                // Another tester's verdict stands, by whatever rules it came about.
                return !row.IsAccountedFor ? [new(ProblemKind.Damage, "Its verdict is missing.")]
                    : row.IsImported ? []
                    : [.. Disagreements.In(run).Select(message => new Problem(ProblemKind.Verdict, message))];
            }
            catch (Exception exception) when (exception is not SqliteException)
            {
                return [new(ProblemKind.Damage, $"It cannot be read: {exception.Message}")];
            }
        }
    }
}
