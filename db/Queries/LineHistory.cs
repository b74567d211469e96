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

    // A socket's runs and events are put in order by their keys and their places in the outbox, which no clock can upset.
    private const string LastEvent =
        $"""
        coalesce((SELECT position FROM outbox
                  WHERE kind = 'events' AND key = (SELECT max(key) FROM events WHERE {OfSocket} AND kind = @kind)), 0)
        """;

    // A run of our own has notes for an override, which come first, or for a server that was away or a clock that was behind. Imported
    // runs have notes too, and say as little of a version as overridden ones.
    private const string NotOverridden =
        $"(notes IS NULL OR notes LIKE '[\"{Admission.Unchecked}%' OR notes LIKE '[\"{Admission.Redated}%')";

    public async Task<int> FailuresSinceRepairAsync(string product, string operation, string serial) =>
        (await TrailAsync(serial)).FailuresSinceRepair(product, operation, serial);

    public async Task<Verdict?> LastVerdictAsync(string product, string operation, string serial) =>
        (await TrailAsync(serial)).LastVerdict(product, operation, serial);

    public async Task<DateTimeOffset?> EarliestNextAsync(string serial) => (await TrailAsync(serial)).EarliestNext(serial);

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
            SELECT runs.key, serial, verdict FROM runs JOIN endings ON endings.run = runs.key
            WHERE {TestedInSocket} AND reference = 0 AND {NotOverridden})
        SELECT count(DISTINCT serial) FROM counted CROSS JOIN feed
        WHERE verdict = 'fail' AND key > coalesce((SELECT key FROM counted WHERE verdict = 'pass' ORDER BY key DESC LIMIT 1), 0)
          AND feed.run = counted.key AND position > {LastEvent}
        """,
        new { station, socket, kind = EventKind.FailuresCleared.Name() });

    public Task<int> RunsSinceServiceAsync(string station, string socket) => connection.ExecuteScalarAsync<int>(
        $"SELECT count(*) FROM feed CROSS JOIN runs WHERE position > {LastEvent} AND runs.key = feed.run AND {TestedInSocket}",
        new { station, socket, kind = EventKind.Serviced.Name() });

    public async Task<Verdict?> ReferenceVerdictAsync(string station, string socket, string product, string operation, Shift shift) =>
        await connection.QueryFirstOrDefaultAsync<(string? Verdict, long Started)>(
            $"""
            SELECT verdict, started FROM runs JOIN endings ON endings.run = runs.key
            WHERE {TestedInSocket} AND reference = 1 AND product = @product AND operation = @operation AND verdict IN ('pass', 'fail')
            ORDER BY runs.key DESC LIMIT 1
            """,
            new { station, socket, product, operation }) is ({ } verdict, var started)
        && StoredTime.Read(started, 0) is var began && began >= shift.Start && began < shift.End
            ? Names.Parse<Verdict>(verdict)
            : null;

    private async Task<UnitTrail> TrailAsync(string serial)
    {
        var here = await UnitTrail.ReadAsync(connection, [serial]);
        return elsewhere?.And(here) ?? here;
    }
}
