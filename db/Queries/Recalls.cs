using System.Data.Common;
using Dapper;
using Station.Domain;

namespace Station.Db;

/// <summary>What a recall looks for, beyond a <see cref="RunFilter"/>. One run must meet all that is set.</summary>
/// <param name="Component">A component's serial, or its beginning followed by <c>*</c>.</param>
/// <param name="Firmware">A version that the unit was left with, or the first eight or more digits of its image's hash.</param>
/// <param name="Instrument">Any part of an instrument's identity, such as its serial number, in any letter case.</param>
internal sealed record RecallCriteria(string? Component = null, string? Firmware = null, string? Instrument = null);

/// <summary>A unit with runs that a recall picks. The product and lot are those of the last of them.</summary>
/// <param name="Verdict">Of its latest run, whatever the recall asks: what it was shipped or scrapped on.</param>
internal sealed record FoundUnit(
    string Serial, string Product, string? Lot, string Station, DateTimeOffset FirstRun, DateTimeOffset LastRun, long Runs,
    Verdict Verdict);

/// <summary>A firmware version or an instrument, with how many units it touched and when.</summary>
internal sealed record Usage(bool IsInstrument, string Name, string Value, long Units, DateTimeOffset First, DateTimeOffset Last);

/// <summary>Finds units by what went into them or measured them. All is valid in SQLite and in PostgreSQL.</summary>
internal sealed class Recalls(DbConnection connection)
{
    private const int ShortestHash = 8;

    // A run may learn a version both before and after flashing. The later one is what the unit left with.
    private const string IsFinalFirmware =
        """
        (lower(name) LIKE '%firmware%' OR lower(name) LIKE '%version%')
        AND NOT EXISTS (SELECT 1 FROM run_facts later CROSS JOIN facts again
                        WHERE later.run = run_facts.run AND later.ordinal > run_facts.ordinal AND again.key = later.fact
                          AND again.kind = facts.kind AND again.name = facts.name)
        """;

    /// <summary>In order of serial. Runs with no serial are left out.</summary>
    public async Task<IReadOnlyList<FoundUnit>> FindAsync(RunFilter filter, RecallCriteria criteria)
    {
        var (component, firmware, instrument) = criteria;
        var parameters = new DynamicParameters(filter.Parameters);
        parameters.AddDynamicParams(new
        {
            component = component is [.. var start, '*'] ? $"{Like.Capitals(start)}%" : component,
            firmware,
            hash = firmware?.Length >= ShortestHash ? $"{Like.Capitals(firmware)}%" : "",
            instrument = $"%{Like.Capitals(instrument ?? "")}%",
        });

        return await FindAsync(filter.Sql + Conditions(criteria), parameters);
    }

    /// <summary>The firmware that units were left with and the instruments that measured them: what a recall can ask for.</summary>
    public async Task<IReadOnlyList<Usage>> UsageAsync(RunFilter filter) =>
    [
        .. from row in (await connection.QueryAsync<(string Kind, string Name, string Value, long Units, long First, long Last)>(
               $"""
               SELECT kind, name, value, count(DISTINCT serial), min(started), max(started)
               FROM runs CROSS JOIN run_facts CROSS JOIN facts
               WHERE {filter.Sql} AND run_facts.run = runs.key AND facts.key = run_facts.fact
                 AND (kind = '{RunWriter.InstrumentFact}' OR (kind = '{RunWriter.UnitFact}' AND {IsFinalFirmware}))
               GROUP BY kind, name, value ORDER BY kind, name, value
               """,
               filter.Parameters))
               .OrderBy(row => row.Kind == RunWriter.InstrumentFact).ThenBy(row => row.Name, StringComparer.Ordinal)
               .ThenBy(row => row.First)
           select new Usage(
               row.Kind == RunWriter.InstrumentFact, row.Name, row.Value, row.Units, StoredTime.Read(row.First, 0),
               StoredTime.Read(row.Last, 0)),
    ];

    /// <summary>A unit by its own runs, or null if it has none.</summary>
    public async Task<FoundUnit?> UnitAsync(string serial) => (await FindAsync("runs.serial = @serial", new { serial })).SingleOrDefault();

    private static string FindSql(string condition) =>
        $"""
        SELECT serial, product, lot, station, started, offset_minutes,
               (SELECT verdict FROM runs latest LEFT JOIN endings ON endings.run = latest.key
                WHERE latest.serial = runs.serial ORDER BY latest.started DESC, latest.id DESC LIMIT 1)
        FROM runs WHERE {condition} AND coalesce(serial, '') <> '' ORDER BY started, id
        """;

    // A component is in few runs, so its runs are looked up. Firmware and instruments are in many, so each run is asked.
    private static string Conditions(RecallCriteria criteria) =>
        (criteria.Component is null ? "" :
            $"""
             AND runs.key IN (SELECT run FROM facts CROSS JOIN run_facts WHERE run_facts.fact = facts.key
                AND kind = '{RunWriter.ComponentFact}'
                AND {(criteria.Component.EndsWith('*') ? "upper(value) LIKE @component ESCAPE '!'" : "value = @component")})
            """)
        + (criteria.Instrument is null ? "" : Said(RunWriter.InstrumentFact, "upper(value) LIKE @instrument ESCAPE '!'"))
        + (criteria.Firmware is null ? "" : Said(
            RunWriter.UnitFact,
            $"(value = @firmware OR (lower(name) LIKE '%sha256' AND upper(value) LIKE @hash ESCAPE '!')) AND {IsFinalFirmware}"));

    private static string Said(string kind, string condition) =>
        $" AND EXISTS (SELECT 1 FROM run_facts CROSS JOIN facts WHERE run_facts.run = runs.key AND facts.key = run_facts.fact"
        + $" AND kind = '{kind}' AND {condition})";

    private async Task<IReadOnlyList<FoundUnit>> FindAsync(string condition, object parameters)
    {
        SortedDictionary<string, FoundUnit> units = new(StringComparer.Ordinal);
        await foreach (var row in connection.QueryUnbufferedAsync<(
            string Serial, string Product, string? Lot, string Station, long Started, long Offset, string? Verdict)>(
            FindSql(condition), parameters))
        {
            var (started, earlier) = (StoredTime.Read(row.Started, row.Offset), units.GetValueOrDefault(row.Serial));
            units[row.Serial] = new(
                row.Serial, row.Product, row.Lot ?? earlier?.Lot, row.Station, earlier?.FirstRun ?? started, started,
                (earlier?.Runs ?? 0) + 1, row.Verdict is null ? Verdict.Running : Names.Parse<Verdict>(row.Verdict));
        }

        return [.. units.Values];
    }
}
