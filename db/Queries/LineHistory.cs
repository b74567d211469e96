using System.Data.Common;
using Dapper;
using Station.Domain;
using Station.Executive;

namespace Station.Db;

/// <summary>The line rules' questions, in SQL that both SQLite and PostgreSQL take.</summary>
internal sealed class LineHistory(DbConnection connection) : ILineHistory
{
    private const string OfUnit = "serial = @serial AND product = @product AND operation = @operation";
    private const string OfSocket = "station = @station AND socket = @socket";
    private const string LastEvent = $"coalesce((SELECT max(time) FROM events WHERE {OfSocket} AND kind = @kind), 0)";

    // Only an override leaves a note on a run of our own. Imported runs have notes too, and say as little of a socket or a version.
    private const string NotOverridden = "notes IS NULL";

    public Task<int> FailuresSinceRepairAsync(string product, string operation, string serial) => connection.ExecuteScalarAsync<int>(
        $"""
        SELECT count(*) FROM runs JOIN endings ON endings.run = runs.key
        WHERE {OfUnit} AND verdict = 'fail' AND started > coalesce((SELECT max(time) FROM repairs WHERE repairs.serial = @serial), 0)
        """,
        new { product, operation, serial });

    public Task<Verdict?> LastVerdictAsync(string product, string operation, string serial) => VerdictAsync(
        $"""
        SELECT coalesce(verdict, 'running') FROM runs LEFT JOIN endings ON endings.run = runs.key
        WHERE {OfUnit} ORDER BY started DESC, runs.key DESC LIMIT 1
        """,
        new { product, operation, serial });

    public async Task<SequenceSource?> SequenceOfAsync(string product, string operation, string version) =>
        await connection.QueryFirstOrDefaultAsync<(string? Sha256, string Text, string Files)>(
            $"""
            SELECT sha256, text, files FROM sequences
            WHERE version = @version AND text <> ''
              AND (SELECT product = @product AND operation = @operation FROM runs WHERE sequence = sequences.key LIMIT 1)
            ORDER BY (SELECT key FROM runs WHERE sequence = sequences.key AND {NotOverridden} ORDER BY key DESC LIMIT 1) DESC NULLS LAST,
                     sequences.key
            LIMIT 1
            """,
            new { product, operation, version }) is ({ } sha256, var text, var files)
            ? new(version, sha256, text, RecordJson.Read<List<SourceFile>>(files))
            : null;

    public Task<int> UnitsFailedInARowAsync(string station, string socket) => connection.ExecuteScalarAsync<int>(
        $"""
        WITH counted AS NOT MATERIALIZED (
            SELECT serial, started, verdict FROM runs JOIN endings ON endings.run = runs.key
            WHERE {OfSocket} AND reference = 0 AND {NotOverridden})
        SELECT count(DISTINCT serial) FROM counted
        WHERE verdict = 'fail'
          AND started > (SELECT max(since) FROM (
                             SELECT {LastEvent} AS since
                             UNION ALL SELECT (SELECT started FROM counted WHERE verdict = 'pass' ORDER BY started DESC LIMIT 1)) marks)
        """,
        new { station, socket, kind = EventKind.FailuresCleared.Name() });

    public Task<int> RunsSinceServiceAsync(string station, string socket) => connection.ExecuteScalarAsync<int>(
        $"SELECT count(*) FROM runs WHERE {OfSocket} AND started > {LastEvent}",
        new { station, socket, kind = EventKind.Serviced.Name() });

    public Task<Verdict?> ReferenceVerdictAsync(string station, string socket, string product, string operation, Shift shift) =>
        VerdictAsync(
            $"""
            SELECT verdict FROM runs JOIN endings ON endings.run = runs.key
            WHERE {OfSocket} AND started >= @start AND started < @until
              AND reference = 1 AND product = @product AND operation = @operation AND verdict IN ('pass', 'fail')
            ORDER BY started DESC, runs.key DESC LIMIT 1
            """,
            new
            {
                station,
                socket,
                product,
                operation,
                start = shift.Start.ToUnixTimeMilliseconds(),
                until = shift.End.ToUnixTimeMilliseconds(),
            });

    /// <inheritdoc cref="IUnitHistory.FindOtherUnitWithAsync"/>
    public async Task<string?> FindOtherUnitWithAsync(string component, string serial)
    {
        // The units whose latest scan in that role is this one. The subqueries keep SQLite from reading every component there is.
        foreach (var (other, fitted) in await connection.QueryAsync<(string, long)>(
            """
            SELECT runs.serial, runs.started
            FROM facts JOIN run_facts ON run_facts.fact = facts.key JOIN runs ON runs.key = run_facts.run
            WHERE facts.key IN (SELECT key FROM facts WHERE value = @component AND kind = 'component') AND runs.serial <> @serial
              AND facts.key = (SELECT scans.fact FROM runs own JOIN run_facts scans ON scans.run = own.key
                               WHERE own.serial = runs.serial
                                 AND (SELECT part.kind = facts.kind AND part.name = facts.name FROM facts part WHERE part.key = scans.fact)
                               ORDER BY own.started DESC, own.key DESC, scans.ordinal DESC LIMIT 1)
            """,
            new { component, serial }))
        {
            if (!(await new Repairs(connection).OfSerialAsync(other)).Any(
                note => note.Time.ToUnixTimeMilliseconds() > fitted && note.Mentions(component)))
            {
                return other;
            }
        }

        return null;
    }

    private async Task<Verdict?> VerdictAsync(string sql, object parameters) =>
        await connection.ExecuteScalarAsync<string?>(sql, parameters) is { } verdict ? Names.Parse<Verdict>(verdict) : null;
}
