using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <summary>Questions put to a station's database. It has a connection of its own, and never holds up a socket.</summary>
internal sealed class Records(DataFolder folder, SqliteConnection connection) : IDisposable
{
    private readonly RunReader reader = new(folder, connection);

    /// <exception cref="BadInputException">The folder has no database.</exception>
    public static async Task<Records> OpenAsync(DataFolder folder) => File.Exists(folder.Database)
        ? new(folder, await folder.OpenAsync())
        : throw new BadInputException(
            $"There are no records in {folder.Path}. Name the station's folder with --data, or try `station demo`.");

    public Task<bool> AreSimulatedAsync() => folder.GuardAsync(async () => await reader.IsSimulatedAsync() == true);

    public Task<bool> HasRunsOfAsync(string serial) =>
        folder.GuardAsync(
            () => connection.ExecuteScalarAsync<bool>("SELECT EXISTS (SELECT 1 FROM runs WHERE serial = @serial)", new { serial }));

    /// <summary>A unit's runs, oldest first.</summary>
    public Task<IReadOnlyList<RunRecord>> RunsOfAsync(string serial, RunFilter filter) =>
        folder.GuardAsync(() => reader.OfSerialAsync(serial, filter));

    /// <summary>Every run that the filter picks and that has ended, oldest first, a few at a time.</summary>
    public IAsyncEnumerable<RunRecord> EndedRunsAsync(RunFilter filter) => new RunStream(connection, reader).ReadAsync(filter);

    /// <summary>The trace that was kept of a run, if one was.</summary>
    public Task<string?> TraceOfAsync(Guid run) => folder.GuardAsync(async () =>
        await connection.ExecuteScalarAsync<byte[]?>(
            "SELECT gzip FROM traces JOIN runs ON runs.key = traces.run WHERE id = @id", new { id = run.ToString() }) is { } gzip
            ? Gzip.Unpack(gzip)
            : null);

    /// <summary>The units whose first run ever, at their product and operation, is one that the filter picks.</summary>
    public Task<IReadOnlyList<UnitOutcome>> UnitsAsync(RunFilter filter) => folder.GuardAsync<IReadOnlyList<UnitOutcome>>(async () =>
    {
        var interrupted = (await reader.InterruptedAsync()).ToDictionary(run => run.Id.ToString(), run => run.Verdict);
        List<UnitOutcome> units = [];
        List<Verdict> verdicts = [];
        long? unit = null;
        await foreach (var row in connection.QueryUnbufferedAsync<AttemptRow>(UnitsSql(filter), filter.Parameters))
        {
            var verdict = row.Verdict is null ? interrupted.GetValueOrDefault(row.Id, Verdict.Running) : Names.Parse<Verdict>(row.Verdict);
            if (verdict == Verdict.Running)
            {
                continue;
            }

            if (row.Key != unit)
            {
                (unit, verdicts) = (row.Key, []);
                units.Add(
                    new(row.Product, row.Lot, row.Station, row.Socket, row.Operator, StoredTime.Read(row.Started, row.Offset), verdicts));
            }

            verdicts.Add(verdict);
        }

        return units;
    });

    /// <summary>What failed in the runs that the filter picks, commonest first. Only a step's last attempt counts.</summary>
    public Task<IReadOnlyList<FailureCount>> FailuresAsync(RunFilter filter) => folder.GuardAsync<IReadOnlyList<FailureCount>>(async () =>
    [
        .. from row in await connection.QueryAsync<(string Step, string? Measurement, long Runs)>(
            $"""
            SELECT steps.name,
                   (SELECT quantities.name FROM measurements m JOIN quantities ON quantities.key = m.quantity
                    WHERE (m.run, m.position, m.attempt) = (steps.run, steps.position, steps.attempt) AND m.verdict = 'fail'
                    ORDER BY m.ordinal LIMIT 1) AS measurement,
                   count(DISTINCT runs.key) AS failures
            FROM runs
            JOIN endings ON endings.run = runs.key AND endings.verdict = 'fail'
            JOIN steps ON steps.run = runs.key AND steps.verdict = 'fail'
            WHERE {filter.Sql}
              AND NOT EXISTS (SELECT 1 FROM steps later
                              WHERE (later.run, later.position) = (steps.run, steps.position) AND later.attempt > steps.attempt)
            GROUP BY steps.name, measurement
            ORDER BY failures DESC, steps.name, measurement
            """,
            filter.Parameters)
           select new FailureCount(row.Step, row.Measurement, row.Runs),
    ]);

    public void Dispose() => connection.Dispose();

    internal static string UnitsSql(RunFilter filter) =>
        $"""
        SELECT runs.key, runs.product, runs.lot, runs.station, runs.socket, runs.operator, runs.started,
               runs.offset_minutes AS "offset", attempts.id, endings.verdict
        FROM runs
        JOIN runs attempts ON (attempts.serial, attempts.product, attempts.operation) = (runs.serial, runs.product, runs.operation)
        LEFT JOIN endings ON endings.run = attempts.key
        WHERE {filter.Sql}
          AND NOT EXISTS (SELECT 1 FROM runs earlier
                          WHERE (earlier.serial, earlier.product, earlier.operation) = (runs.serial, runs.product, runs.operation)
                            AND (earlier.started, earlier.key) < (runs.started, runs.key))
        ORDER BY runs.started, runs.key, attempts.started, attempts.key
        """;

    /// <summary>A unit's first run, with the id and verdict of one of its runs.</summary>
    private sealed record AttemptRow(
        long Key, string Product, string? Lot, string Station, string Socket, string? Operator, long Started, long Offset,
        string Id, string? Verdict);
}
