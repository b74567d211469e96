using System.Collections.Immutable;
using System.Data.Common;
using Dapper;
using Station.Domain;

namespace Station.Db;

/// <summary>Puts whole records back together. A run whose process has died reads as interrupted, even before it is closed.</summary>
internal sealed class RunReader(IRecordStore store, DbConnection connection)
{
    /// <summary>Null while the database holds no run.</summary>
    public Task<bool?> IsSimulatedAsync() => connection.ExecuteScalarAsync<bool?>("SELECT simulated FROM runs LIMIT 1");

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<RunRecord>> OfSerialAsync(string serial, RunFilter filter)
    {
        var parameters = new DynamicParameters(filter.Parameters);
        parameters.Add(nameof(serial), serial);
        return await ReadAsync(await connection.QueryAsync<long>(
            $"SELECT key FROM runs WHERE serial = @serial AND {filter.Sql} ORDER BY started, key", parameters));
    }

    /// <summary>The runs that still wait to be closed as interrupted.</summary>
    public async Task<IReadOnlyList<RunRecord>> InterruptedAsync() =>
        [.. (await ReadAsync(await store.DeadRunsAsync(connection))).Where(run => run.Ended == Ending.Interrupted)];

    /// <summary>The runs with these keys, from one snapshot.</summary>
    public async Task<List<RunRecord>> ReadAsync(IEnumerable<long> keys)
    {
        // Owners are looked at first: one that ends its run and leaves meanwhile must not be taken for dead.
        var dead = await store.DeadRunsAsync(connection);
        await using var snapshot = store.Snapshot(connection);
        List<RunRecord> runs = [];
        foreach (var key in keys)
        {
            var run = await ReadAsync(key);
            runs.Add(run.Ended is null && dead.Contains(key) ? run.End(Ending.Interrupted, SecondsOf(run.Steps)) : run);
        }

        return runs;

        static double SecondsOf(IEnumerable<StepRecord> steps) =>
            Math.Round(steps.Sum(step => step.Seconds + SecondsOf(step.EarlierAttempts)), 6);
    }

    private async Task<RunRecord> ReadAsync(long key)
    {
        var row = await connection.QuerySingleAsync<RunRow>(
            """
            SELECT id, serial, lot, part, product, operation, station, socket, operator, simulated, started,
                   offset_minutes AS offsetMinutes, software, version, sha256, text, files, plan, verdict, ended, seconds, message,
                   reference, notes
            FROM runs JOIN sequences ON sequences.key = runs.sequence LEFT JOIN endings ON endings.run = runs.key
            WHERE runs.key = @key
            """,
            new { key });
        var facts = (await connection.QueryAsync<(string Kind, string Name, string Value)>(
            "SELECT kind, name, value FROM run_facts JOIN facts ON facts.key = fact WHERE run = @key ORDER BY ordinal", new { key }))
            .ToLookup(fact => fact.Kind, fact => KeyValuePair.Create(fact.Name, fact.Value));
        var none = ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal);

        return new()
        {
            Id = Guid.Parse(row.Id),
            Serial = row.Serial,
            Lot = row.Lot,
            Part = row.Part,
            Product = row.Product,
            Operation = row.Operation,
            Station = row.Station,
            Socket = row.Socket,
            Operator = row.Operator,
            Simulated = row.Simulated != 0,
            Reference = row.Reference != 0,
            Started = StoredTime.Read(row.Started, row.OffsetMinutes),
            Seconds = row.Seconds ?? 0,
            Verdict = row.Verdict is null ? Verdict.Running : Names.Parse<Verdict>(row.Verdict),
            Ended = row.Ended is null ? null : Names.Parse<Ending>(row.Ended),
            Message = row.Message,
            Notes = RecordJson.Read<List<string>>(row.Notes ?? "[]"),
            Software = row.Software,
            Sequence = new(row.Version, row.Sha256, row.Text, RecordJson.Read<List<SourceFile>>(row.Files)),
            Identity = none.SetItems(facts[RunWriter.UnitFact]),
            Components = none.SetItems(facts[RunWriter.ComponentFact]),
            Instruments = none.SetItems(facts[RunWriter.InstrumentFact]),
            Steps = await StepsAsync(key, RecordJson.Read<StepRecord[]>(row.Plan)),
        };
    }

    /// <summary>Lays each attempt over its place in the plan.</summary>
    private async Task<StepRecord[]> StepsAsync(long run, StepRecord[] steps)
    {
        var measurements = (await connection.QueryAsync<(
            long Position, long Attempt, string Name, string Unit, string Limits, long Kind, double? Number, string? Text, string Verdict)>(
            """
            SELECT position, attempt, name, unit, limits, kind, number, text, verdict
            FROM measurements JOIN quantities ON quantities.key = quantity
            WHERE run = @run ORDER BY position, attempt, ordinal
            """,
            new { run })).ToLookup(
                row => (row.Position, row.Attempt),
                row => Measurand.Read(row.Name, row.Unit, row.Limits)
                    .With(new(row.Kind, row.Number, row.Text), Names.Parse<Verdict>(row.Verdict)));

        foreach (var row in await connection.QueryAsync<(
            long Position, long Attempt, string Verdict, double Seconds, string? Message, string? Notes, string? Figures)>(
            "SELECT position, attempt, verdict, seconds, message, notes, figures FROM steps WHERE run = @run ORDER BY position, attempt",
            new { run }))
        {
            var before = steps[row.Position];
            steps[row.Position] = before with
            {
                Verdict = Names.Parse<Verdict>(row.Verdict),
                Seconds = row.Seconds,
                Message = row.Message,
                Measurements = [.. measurements[(row.Position, row.Attempt)]],
                Notes = RecordJson.Read<List<string>>(row.Notes ?? "[]"),
                Figures = RecordJson.Read<List<Figure>>(row.Figures ?? "[]"),
                EarlierAttempts = row.Attempt == 0 ? [] : [.. before.EarlierAttempts, before with { EarlierAttempts = [] }],
            };
        }

        return steps;
    }

    private sealed record RunRow(
        string Id, string? Serial, string? Lot, string? Part, string Product, string Operation, string Station, string Socket,
        string? Operator, long Simulated, long Started, long OffsetMinutes, string Software, string Version, string Sha256,
        string Text, string Files, string Plan, string? Verdict, string? Ended, double? Seconds, string? Message, long Reference,
        string? Notes);
}
