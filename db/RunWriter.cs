using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;
using Station.Domain;

namespace Station.Db;

/// <summary>The statements that add a run's rows. The caller holds the transaction.</summary>
internal sealed class RunWriter(SqliteConnection connection)
{
    public const string UnitFact = "unit", InstrumentFact = "instrument", ComponentFact = "component";

    private const int MostRemembered = 50_000;

    private readonly Prepared runKey = new(connection, "SELECT key FROM runs WHERE id = ?1");
    private readonly Prepared addRun = new(
        connection,
        """
        INSERT INTO runs (id, serial, lot, part, product, operation, station, socket, operator, simulated, started, offset_minutes,
                          software, sequence, reference, notes)
        VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16)
        """);
    private readonly Prepared open = new(connection, "INSERT INTO open_runs (run, owner) VALUES (last_insert_rowid(), ?1)");
    private readonly Prepared addStep = new(
        connection,
        """
        INSERT INTO steps (run, position, attempt, name, action, phase, verdict, seconds, message, notes, figures)
        VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)
        """);
    private readonly Prepared addMeasurement = new(
        connection,
        """
        INSERT INTO measurements (run, position, attempt, ordinal, quantity, kind, number, text, verdict)
        VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)
        """);
    private readonly Prepared addFact = new(connection, "INSERT INTO facts (kind, name, value) VALUES (?1, ?2, ?3) ON CONFLICT DO NOTHING");
    private readonly Prepared addRunFact = new(
        connection,
        """
        INSERT INTO run_facts (run, ordinal, fact)
        SELECT runs.key, (SELECT count(*) FROM run_facts WHERE run = runs.key), facts.key
        FROM runs, facts WHERE id = ?1 AND kind = ?2 AND name = ?3 AND value = ?4
        """);
    private readonly Prepared addKept =
        new(connection, "INSERT INTO kept (run, name, bytes) VALUES ((SELECT key FROM runs WHERE id = ?1), ?2, ?3)");
    private readonly Prepared markImported = new(connection, "INSERT INTO imported SELECT key FROM runs WHERE id = ?1");
    private readonly Prepared close =
        new(connection, "DELETE FROM open_runs WHERE run = (SELECT key FROM runs WHERE id = ?1) RETURNING owner");
    private readonly Prepared addEnding = new(
        connection,
        """
        INSERT INTO endings (run, verdict, ended, seconds, message)
        VALUES (coalesce((SELECT key FROM runs WHERE id = ?1), 0), ?2, ?3, ?4, ?5)
        """);
    private readonly Prepared addSequence = new(
        connection,
        """
        INSERT INTO sequences (fingerprint, version, sha256, text, files, plan)
        VALUES (?1, ?2, ?3, ?4, ?5, CAST(?6 AS TEXT)) ON CONFLICT DO NOTHING
        """);
    private readonly Prepared sequenceKey = new(connection, "SELECT key FROM sequences WHERE fingerprint = ?1");
    private readonly Prepared addQuantity =
        new(connection, "INSERT INTO quantities (name, unit, limits) VALUES (?1, ?2, ?3) ON CONFLICT DO NOTHING RETURNING key");
    private readonly Prepared quantityKey = new(connection, "SELECT key FROM quantities WHERE name = ?1 AND unit = ?2 AND limits = ?3");
    private readonly Dictionary<(string Name, string? Unit, Limit? Limit), long> quantities = [];
    private (SequenceSource Source, long Key)? lastSequence;
    private (Guid Id, long? Key) lastRun;

    /// <summary>Call this after a rollback, which may have taken back keys that were remembered.</summary>
    public void ForgetKeys()
    {
        quantities.Clear();
        (lastSequence, lastRun) = (null, default);
    }

    public void Begin(RunRecord run, string owner)
    {
        addRun.Run(
            run.Id.ToString(), run.Serial, run.Lot, run.Part, run.Product, run.Operation, run.Station, run.Socket, run.Operator,
            run.Simulated, run.Started.ToUnixTimeMilliseconds(), run.Started.TotalOffsetMinutes, run.Software, SequenceKey(run),
            run.Reference, run.Notes is [] ? null : RecordJson.Write(run.Notes));
        open.Run(owner);
    }

    public void AddStep(Guid id, int position, StepRecord step)
    {
        var attempt = step.EarlierAttempts.Count;
        var run = (lastRun = lastRun.Id == id ? lastRun : (id, (long?)runKey.Run(id.ToString()))).Key;
        addStep.Run(
            run, position, attempt, step.Name, step.Do, step.Phase.Name(), step.Verdict.Name(), step.Seconds, step.Message,
            step.Notes is [] ? null : RecordJson.Write(step.Notes), step.Figures is [] ? null : RecordJson.Write(step.Figures));
        foreach (var (ordinal, measurement) in step.Measurements.Index())
        {
            var (kind, number, text) = StoredValue.Of(measurement.Value);
            addMeasurement.Run(run, position, attempt, ordinal, QuantityKey(measurement), kind, number, text, measurement.Verdict.Name());
        }
    }

    public void AddFacts(Guid run, string kind, IReadOnlyDictionary<string, string> facts)
    {
        foreach (var (name, value) in facts)
        {
            addFact.Run(kind, name, value);
            addRunFact.Run(run.ToString(), kind, name, value);
        }
    }

    public void Keep(Guid run, string name, byte[] bytes) => addKept.Run(run.ToString(), name, bytes);

    public void MarkImported(Guid run) => markImported.Run(run.ToString());

    /// <summary>All that comes between the beginning and the verdict of a run that has ended.</summary>
    /// <param name="without">The attempts that are stored already.</param>
    public void AddParts(RunRecord run, HashSet<(long Position, long Attempt)> without)
    {
        AddFacts(run.Id, InstrumentFact, run.Instruments);
        AddFacts(run.Id, ComponentFact, run.Components);
        foreach (var (position, step) in run.Steps.Index())
        {
            var wasRun = step is not { Verdict: Verdict.NotRun, Measurements: [], EarlierAttempts: [], Notes: [], Message: null };
            foreach (var (number, attempt) in step.EarlierAttempts.Append(step).Index())
            {
                if (wasRun && !without.Contains((position, number)))
                {
                    AddStep(run.Id, position, attempt with { EarlierAttempts = [.. step.EarlierAttempts.Take(number)] });
                }
            }
        }

        AddFacts(run.Id, UnitFact, run.Identity);
    }

    /// <summary>Adds whatever part of a run is not stored yet, short of its verdict.</summary>
    public void Complete(RunRecord run, string owner)
    {
        if (runKey.Run(run.Id.ToString()) is not long key)
        {
            Begin(run, owner);
            key = 0;
        }

        AddParts(run, [.. connection.Query<(long, long)>("SELECT position, attempt FROM steps WHERE run = @key", new { key })]);
    }

    /// <returns>The owner that the run had, or null if another process had already closed it as interrupted.</returns>
    public string? End(RunRecord run)
    {
        var owner = (string?)close.Run(run.Id.ToString());
        if (owner is not null || run.Ended != Ending.Interrupted)
        {
            addEnding.Run(run.Id.ToString(), run.Verdict.Name(), run.Ended?.Name(), run.Seconds, run.Message);
        }

        return owner;
    }

    private long SequenceKey(RunRecord run)
    {
        var source = run.Sequence;
        if (!ReferenceEquals(source, lastSequence?.Source))
        {
            var files = RecordJson.Write(source.Files);

            // Never as a string: the plan of an imported run can be tens of MiB.
            var plan = JsonSerializer.SerializeToUtf8Bytes(
                run.Steps.Select(step => new { step.Name, step.Do, step.Phase }), RecordJson.Options);
            using var content = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            content.AppendData(Encoding.UTF8.GetBytes(source.Sha256 + files));
            content.AppendData(plan);
            content.AppendData(Encoding.UTF8.GetBytes(source.Version));
            var fingerprint = Convert.ToHexStringLower(content.GetHashAndReset());
            addSequence.Run(fingerprint, source.Version, source.Sha256, source.Text, files, plan);
            lastSequence = (source, (long)sequenceKey.Run(fingerprint)!);
        }

        return lastSequence!.Value.Key;
    }

    private long QuantityKey(Measurement measurement)
    {
        var (name, _, unit, limit, _) = measurement;
        if (!quantities.TryGetValue((name, unit, limit), out var key))
        {
            // An import may bring new limits with every run.
            if (quantities.Count == MostRemembered)
            {
                quantities.Clear();
            }

            object[] columns = [name, unit ?? "", limit is null ? "" : RecordJson.Write(limit)];
            quantities[(name, unit, limit)] = key = (long)(addQuantity.Run(columns) ?? quantityKey.Run(columns))!;
        }

        return key;
    }
}
