using System.Data.Common;
using Dapper;
using Station.Domain;
using Station.Executive;

namespace Station.Db;

/// <summary>The line rules' questions, put to the station's own records.</summary>
/// <param name="elsewhere">What the server knows of the unit, which counts too.</param>
internal sealed class LineHistory(DbConnection connection, UnitTrail? elsewhere) : ILineHistory
{
    private const string OfSocket = "station = @station AND socket = @socket";
    private const string TestedInSocket = $"{OfSocket} AND NOT EXISTS (SELECT 1 FROM imported WHERE imported.run = runs.key)";
    private const string LastEvent = $"coalesce((SELECT max(time) FROM events WHERE {OfSocket} AND kind = @kind), 0)";

    // A run of our own has notes for an override, which come first, or for a server that was away. Imported runs have notes too, and
    // say as little of a version as overridden ones.
    private const string NotOverridden = $"(notes IS NULL OR notes LIKE '[\"{Admission.Unchecked}%')";

    public async Task<int> FailuresSinceRepairAsync(string product, string operation, string serial) =>
        (await TrailAsync(serial)).FailuresSinceRepair(product, operation, serial);

    public async Task<Verdict?> LastVerdictAsync(string product, string operation, string serial) =>
        (await TrailAsync(serial)).LastVerdict(product, operation, serial);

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
            WHERE {TestedInSocket} AND reference = 0 AND {NotOverridden})
        SELECT count(DISTINCT serial) FROM counted
        WHERE verdict = 'fail'
          AND started > (SELECT max(since) FROM (
                             SELECT {LastEvent} AS since
                             UNION ALL SELECT (SELECT started FROM counted WHERE verdict = 'pass' ORDER BY started DESC LIMIT 1)) marks)
        """,
        new { station, socket, kind = EventKind.FailuresCleared.Name() });

    public Task<int> RunsSinceServiceAsync(string station, string socket) => connection.ExecuteScalarAsync<int>(
        $"SELECT count(*) FROM runs WHERE {TestedInSocket} AND started > {LastEvent}",
        new { station, socket, kind = EventKind.Serviced.Name() });

    public Task<Verdict?> ReferenceVerdictAsync(string station, string socket, string product, string operation, Shift shift) =>
        VerdictAsync(
            $"""
            SELECT verdict FROM runs JOIN endings ON endings.run = runs.key
            WHERE {TestedInSocket} AND started >= @start AND started < @until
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

    private async Task<UnitTrail> TrailAsync(string serial)
    {
        var here = await UnitTrail.ReadAsync(connection, [serial]);
        return elsewhere?.And(here) ?? here;
    }

    private async Task<Verdict?> VerdictAsync(string sql, object parameters) =>
        await connection.ExecuteScalarAsync<string?>(sql, parameters) is { } verdict ? Names.Parse<Verdict>(verdict) : null;
}
