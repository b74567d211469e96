using System.Data.Common;
using Dapper;
using Station.Domain;

namespace Station.Db;

/// <summary>
/// What the runs that a filter picks have to say about quality. Each statement starts from those runs, so that its cost does not
/// grow with the history, and is valid in SQLite and in PostgreSQL. <c>CROSS JOIN</c> holds SQLite to that order.
/// </summary>
internal sealed class Period(DbConnection connection, RunFilter filter, RunReader reader)
{
    private const string IsLastAttempt =
        """
        NOT EXISTS (SELECT 1 FROM steps later
                    WHERE later.run = steps.run AND later.position = steps.position AND later.attempt > steps.attempt)
        """;

    private Task<OrderedDictionary<long, RunBrief>>? briefs;

    /// <summary>Runs of reference units are left out unless they are asked for.</summary>
    public RunFilter Filter { get; } = filter with { Reference = filter.Reference ?? false };

    /// <summary>Every statement that reads runs, so that a test can hold their plans to the indexes.</summary>
    internal IEnumerable<string> Statements =>
        [UnitsSql, RunsSql, UnnamedSql, StepTimesSql, RetriedSql, FailuresSql, SamplesSql([1]), FiguresSql];

    /// <summary>A condition on <c>runs</c>: that it is its unit's first at its product and operation.</summary>
    internal static string IsFirstRun =>
        $"""
        NOT EXISTS (SELECT 1 FROM runs earlier
                    WHERE {SameUnit("earlier")} AND (earlier.started, earlier.id) < (runs.started, runs.id))
        """;

    private string UnitsSql =>
        $"""
        SELECT runs.key, runs.product, runs.operation, runs.lot, runs.station, runs.socket, runs.operator, runs.started,
               runs.offset_minutes, attempts.id, endings.verdict, endings.seconds
        FROM runs CROSS JOIN runs attempts LEFT JOIN endings ON endings.run = attempts.key
        WHERE {Filter.Sql} AND {SameUnit("attempts")} AND {IsFirstRun}
        ORDER BY runs.started, runs.id, attempts.started, attempts.id
        """;

    private string RunsSql =>
        $"""
        SELECT runs.key, id, serial, product, operation, lot, station, socket, operator, started, offset_minutes, verdict, {IsFirstRun}
        FROM runs CROSS JOIN endings WHERE {Filter.Sql} AND endings.run = runs.key ORDER BY started, id
        """;

    private string UnnamedSql => $"SELECT count(*) FROM runs WHERE {Filter.Sql} AND coalesce(serial, '') = ''";

    private string StepTimesSql =>
        $"""
        SELECT runs.key, steps.name, steps.seconds FROM runs CROSS JOIN steps
        WHERE {Filter.Sql} AND steps.run = runs.key AND steps.verdict NOT IN ('skipped', 'not-run')
        ORDER BY runs.started, runs.id, steps.position, steps.attempt
        """;

    private string RetriedSql =>
        $"SELECT run, position, attempt - 1 FROM runs CROSS JOIN steps WHERE {Filter.Sql} AND steps.run = runs.key AND attempt > 0";

    private string FailuresSql =>
        $"""
        SELECT runs.key, steps.name, coalesce(steps.message, endings.message), m.quantity, m.kind, m.number, m.text,
               EXISTS (SELECT 1 FROM runs retest CROSS JOIN endings outcome
                       WHERE {SameUnit("retest")} AND (retest.started, retest.id) > (runs.started, runs.id)
                         AND outcome.run = retest.key AND outcome.verdict = 'pass')
        FROM runs CROSS JOIN endings
        LEFT JOIN steps ON steps.run = endings.run AND steps.verdict = endings.verdict AND {IsLastAttempt}
        LEFT JOIN measurements m ON m.run = steps.run AND m.position = steps.position AND m.attempt = steps.attempt
            AND m.ordinal = (SELECT min(ordinal) FROM measurements bad
                             WHERE bad.run = steps.run AND bad.position = steps.position AND bad.attempt = steps.attempt
                               AND bad.verdict = 'fail')
        WHERE {Filter.Sql} AND endings.run = runs.key AND endings.verdict IN ('fail', 'error')
        ORDER BY runs.started, runs.id, steps.position
        """;

    private string FiguresSql =>
        $"""
        SELECT runs.key, steps.figures FROM runs CROSS JOIN steps
        WHERE {Filter.Sql} AND steps.run = runs.key AND steps.figures LIKE '%"white_point"%' AND {IsLastAttempt}
        ORDER BY runs.started, runs.id, steps.position
        """;

    /// <summary>The units whose first run ever, at their product and operation, is in the period. Oldest first.</summary>
    public async IAsyncEnumerable<UnitOutcome> UnitsAsync()
    {
        var dead = (await reader.InterruptedAsync()).ToDictionary(run => run.Id.ToString(), run => run.Verdict);
        (long Key, UnitOutcome Outcome)? unit = null;
        List<Verdict> verdicts = [];
        await foreach (var row in connection.QueryUnbufferedAsync<(
            long Key, string Product, string Operation, string? Lot, string Station, string Socket, string? Operator, long Started,
            long Offset, string Id, string? Verdict, double? Seconds)>(UnitsSql, Filter.Parameters))
        {
            var verdict = row.Verdict is null ? dead.GetValueOrDefault(row.Id, Verdict.Running) : Names.Parse<Verdict>(row.Verdict);
            if (verdict == Verdict.Running)
            {
                continue;
            }

            if (row.Key != unit?.Key)
            {
                if (unit is { } whole)
                {
                    yield return whole.Outcome;
                }

                var started = StoredTime.Read(row.Started, row.Offset);
                unit = (row.Key, new(row.Product, row.Lot, row.Station, row.Socket, row.Operator, started, verdicts = [])
                {
                    Operation = row.Operation,
                    Seconds = row.Seconds ?? 0,
                });
            }

            verdicts.Add(verdict);
        }

        if (unit is { } last)
        {
            yield return last.Outcome;
        }
    }

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<RunBrief>> RunsAsync() => (await BriefsAsync()).Values;

    /// <summary>Each product, operation, lot, station, socket and operator, under the name of its column.</summary>
    public async Task<IEnumerable<(string Column, string Name)>> NamesAsync()
    {
        string[] columns = ["product", "operation", "lot", "station", "socket", "operator"];
        var rows =
            await connection.QueryAsync($"SELECT DISTINCT {string.Join(", ", columns)} FROM runs WHERE {Filter.Sql}", Filter.Parameters);
        return rows.Cast<IDictionary<string, object?>>()
            .SelectMany(row => row.Where(cell => cell.Value is not null).Select(cell => (cell.Key, $"{cell.Value}"))).Distinct().Order();
    }

    /// <summary>When the first and the last run began, or null if there is none.</summary>
    public async Task<(DateTimeOffset First, DateTimeOffset Last)?> SpanAsync() => await connection.QuerySingleAsync<(long?, long?)>(
        $"SELECT min(started), max(started) FROM runs WHERE {Filter.Sql}", Filter.Parameters) is ({ } first, { } last)
        ? (StoredTime.Read(first, 0), StoredTime.Read(last, 0))
        : null;

    /// <summary>How many runs have no serial, and so belong to no unit.</summary>
    public Task<long> UnnamedRunsAsync() => connection.ExecuteScalarAsync<long>(UnnamedSql, Filter.Parameters);

    /// <summary>Every attempt at a step, oldest first.</summary>
    public IAsyncEnumerable<(RunBrief Run, string Step, double Seconds)> StepTimesAsync() =>
        WithRunsAsync<(long Run, string Step, double Seconds)>(StepTimesSql, row => row.Run)
            .Select(each => (each.Run, each.Row.Step, each.Row.Seconds));

    /// <summary>What failed in the runs that failed, and what went wrong in those that were errors. Oldest first.</summary>
    public async Task<IReadOnlyList<Failure>> FailuresAsync()
    {
        await BriefsAsync();
        var measurands = await MeasurandsAsync();
        return await WithRunsAsync<(
                long Run, string? Step, string? Message, long? Quantity, long? Kind, double? Number, string? Text, bool PassedLater)>(
                FailuresSql, row => row.Run)
            .Select(each =>
            {
                var row = each.Row;
                var failed = row.Quantity is { } key ? measurands[key].With(new(row.Kind ?? 0, row.Number, row.Text), Verdict.Fail) : null;
                return new Failure(each.Run, row.Step, failed, row.Message, row.PassedLater);
            })
            .ToListAsync();
    }

    /// <summary>Every name, unit and limit that any run has had, whatever its date.</summary>
    public async Task<IReadOnlyDictionary<long, Measurand>> MeasurandsAsync() =>
        (await connection.QueryAsync<(long Key, string Name, string Unit, string Limits)>(
            "SELECT key, name, unit, limits FROM quantities ORDER BY name, unit, limits"))
        .ToDictionary(row => row.Key, row => Measurand.Read(row.Name, row.Unit, row.Limits));

    /// <summary>The numbers of the wanted measurements, from each step's last attempt.</summary>
    public async Task<IReadOnlyList<Series>> SeriesAsync(Func<Measurand, bool> wanted)
    {
        var measurands = (await MeasurandsAsync()).Where(each => wanted(each.Value)).ToDictionary();
        if (measurands.Count == 0)
        {
            return [];
        }

        Dictionary<(string Product, string Operation, string Step, string Name), List<(Sample Sample, (long, long) Place)>> series = [];
        var runs = await BriefsAsync();

        // A month can be a million rows. Listing the few attempts that do not count costs far less than asking about each row.
        var superseded = (await connection.QueryAsync<(long, long, long)>(RetriedSql, Filter.Parameters)).ToHashSet();
        await using (var rows = await connection.ExecuteReaderAsync(SamplesSql(measurands.Keys), Filter.Parameters))
        {
            while (await rows.ReadAsync())
            {
                if (runs.TryGetValue(rows.GetInt64(0), out var run)
                    && !(superseded.Count > 0 && superseded.Contains((rows.GetInt64(0), rows.GetInt64(4), rows.GetInt64(5)))))
                {
                    var measurand = measurands[rows.GetInt64(2)];
                    var key = (run.Product, run.Operation, rows.GetString(1), measurand.Name);
                    var sample = new Sample(run, rows.IsDBNull(3) ? double.NaN : rows.GetDouble(3), measurand);
                    (series.TryGetValue(key, out var samples) ? samples : series[key] = [])
                        .Add((sample, (rows.GetInt64(4), rows.GetInt64(6))));
                }
            }
        }

        var steps = series.Keys.ToLookup(key => (key.Product, key.Operation, key.Name));

        // Sorting each series here costs less than having the database sort all their rows together.
        return
        [
            .. series.OrderBy(each => $"{each.Key}", StringComparer.Ordinal).Select(each => new Series(
                each.Key.Product, each.Key.Operation, each.Key.Step, each.Key.Name,
                [.. each.Value.OrderBy(row => (row.Sample.Run.Started.UtcTicks, row.Sample.Run.Id, row.Place)).Select(row => row.Sample)])
            {
                IsRepeated = steps[(each.Key.Product, each.Key.Operation, each.Key.Name)].Count() > 1,
            }),
        ];
    }

    /// <summary>Oldest first.</summary>
    public IAsyncEnumerable<(RunBrief Run, WhitePointFigure Figure)> WhitePointsAsync() =>
        WithRunsAsync<(long Run, string Figures)>(FiguresSql, row => row.Run).SelectMany(each =>
            RecordJson.Read<List<Figure>>(each.Row.Figures).OfType<WhitePointFigure>().Select(figure => (each.Run, figure)));

    private static string SameUnit(string other) =>
        $"{other}.serial = runs.serial AND {other}.product = runs.product AND {other}.operation = runs.operation"
        + $" AND {other}.reference = runs.reference";

    // Kind 1 is a number, and kind 0 a value that is missing.
    private string SamplesSql(IEnumerable<long> quantities) =>
        $"""
        SELECT runs.key, steps.name, m.quantity, m.number, m.position, m.attempt, m.ordinal
        FROM runs CROSS JOIN steps CROSS JOIN measurements m
        WHERE {Filter.Sql} AND steps.run = runs.key
          AND m.run = steps.run AND m.position = steps.position AND m.attempt = steps.attempt
          AND m.quantity IN ({string.Join(", ", quantities)}) AND m.kind <= 1 AND m.verdict NOT IN ('skipped', 'not-run')
        """;

    /// <summary>Each row beside its run. A run that had not ended when the period was first read is left out of every answer.</summary>
    private async IAsyncEnumerable<(RunBrief Run, T Row)> WithRunsAsync<T>(string sql, Func<T, long> key)
    {
        var runs = await BriefsAsync();
        await foreach (var row in connection.QueryUnbufferedAsync<T>(sql, Filter.Parameters))
        {
            if (runs.TryGetValue(key(row), out var run))
            {
                yield return (run, row);
            }
        }
    }

    private Task<OrderedDictionary<long, RunBrief>> BriefsAsync() => briefs ??= ReadBriefsAsync();

    private async Task<OrderedDictionary<long, RunBrief>> ReadBriefsAsync()
    {
        OrderedDictionary<long, RunBrief> runs = [];
        Dictionary<string, string> names = [];
        await foreach (var row in connection.QueryUnbufferedAsync<(
            long Key, string Id, string? Serial, string Product, string Operation, string? Lot, string Station, string Socket,
            string? Operator, long Started, long Offset, string Verdict, bool IsFirst)>(RunsSql, Filter.Parameters))
        {
            runs[row.Key] = new(
                Guid.Parse(row.Id), row.Serial, Shared(row.Product), Shared(row.Operation), row.Lot is null ? null : Shared(row.Lot),
                Shared(row.Station), Shared(row.Socket), row.Operator is null ? null : Shared(row.Operator),
                StoredTime.Read(row.Started, row.Offset), Names.Parse<Verdict>(row.Verdict), row.IsFirst);
        }

        return runs;

        string Shared(string name) => names.TryAdd(name, name) ? name : names[name];
    }
}
