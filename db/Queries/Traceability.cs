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

/// <summary>A component in an assembly.</summary>
/// <param name="Replaced">Whether a later run scanned another component for that role.</param>
internal sealed record Fitting(string Assembly, string Role, string Component, bool Replaced);

/// <summary>Bytes that a run saved for its unit, such as its calibration.</summary>
internal sealed record KeptBytes(Guid Run, string Name, byte[] Bytes);

/// <summary>Questions about particular units, and about what they are made of. All are valid in SQLite and in PostgreSQL.</summary>
internal sealed class Traceability(DbConnection connection)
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

    /// <summary>Serials of units and components that hold this text, in any letter case.</summary>
    public async Task<IReadOnlyList<string>> SerialsLikeAsync(string part, int most) =>
    [
        .. (await connection.QueryAsync<string>(
            $"""
            SELECT serial FROM runs WHERE upper(serial) LIKE @pattern ESCAPE '!'
            UNION SELECT value FROM facts WHERE kind = '{RunWriter.ComponentFact}' AND upper(value) LIKE @pattern ESCAPE '!'
            ORDER BY 1 LIMIT @most
            """,
            new { pattern = $"%{Capitals(part)}%", most })).Order(StringComparer.Ordinal),
    ];

    /// <summary>In order of serial. Runs with no serial are left out.</summary>
    public async Task<IReadOnlyList<FoundUnit>> FindAsync(RunFilter filter, RecallCriteria criteria)
    {
        var (component, firmware, instrument) = criteria;
        var parameters = new DynamicParameters(filter.Parameters);
        parameters.AddDynamicParams(new
        {
            component = component is [.. var start, '*'] ? $"{Capitals(start)}%" : component,
            firmware,
            hash = firmware?.Length >= ShortestHash ? $"{Capitals(firmware)}%" : "",
            instrument = $"%{Capitals(instrument ?? "")}%",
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

    /// <summary>Whether any run has scanned a component.</summary>
    public Task<bool> HasComponentsAsync() =>
        connection.ExecuteScalarAsync<bool>($"SELECT EXISTS (SELECT 1 FROM facts WHERE kind = '{RunWriter.ComponentFact}')");

    /// <summary>Every component that was ever scanned into this unit, oldest first.</summary>
    public async Task<IReadOnlyList<Fitting>> ComponentsOfAsync(string serial)
    {
        var scans = (await connection.QueryAsync<(string Role, string Component)>(
            $"""
            SELECT facts.name, facts.value FROM runs CROSS JOIN run_facts CROSS JOIN facts
            WHERE runs.serial = @serial AND run_facts.run = runs.key AND facts.key = run_facts.fact
              AND facts.kind = '{RunWriter.ComponentFact}'
            ORDER BY runs.started, runs.id, run_facts.ordinal
            """,
            new { serial })).ToList();
        return
        [
            .. scans.Distinct().Select(scan =>
                new Fitting(serial, scan.Role, scan.Component, Replaced: scans.FindLast(each => each.Role == scan.Role) != scan)),
        ];
    }

    /// <summary>Every unit that this component was ever scanned into.</summary>
    public async Task<IReadOnlyList<Fitting>> AssembliesOfAsync(string component)
    {
        List<Fitting> fittings = [];
        foreach (var assembly in await connection.QueryAsync<string>(
            $"""
            SELECT DISTINCT runs.serial FROM facts CROSS JOIN run_facts CROSS JOIN runs
            WHERE facts.value = @component AND facts.kind = '{RunWriter.ComponentFact}' AND run_facts.fact = facts.key
              AND runs.key = run_facts.run AND runs.serial IS NOT NULL
            """,
            new { component }))
        {
            fittings.AddRange((await ComponentsOfAsync(assembly)).Where(fitting => fitting.Component == component));
        }

        return [.. fittings.OrderBy(fitting => fitting.Assembly, StringComparer.Ordinal)];
    }

    /// <summary>The runs of this unit whose trace was kept.</summary>
    public async Task<IReadOnlySet<Guid>> TracedRunsOfAsync(string serial) =>
        (await connection.QueryAsync<string>(
            "SELECT id FROM runs JOIN traces ON traces.run = runs.key WHERE serial = @serial", new { serial }))
        .Select(Guid.Parse).ToHashSet();

    /// <summary>The last bytes that each run saved under each name, oldest first.</summary>
    public async Task<IReadOnlyList<KeptBytes>> KeptOfAsync(string serial) =>
    [
        .. from row in await connection.QueryAsync<(string Id, string Name, byte[] Bytes)>(
               """
               SELECT id, name, bytes FROM runs JOIN kept ON kept.run = runs.key
               WHERE serial = @serial
                 AND NOT EXISTS (SELECT 1 FROM kept later WHERE later.run = kept.run AND later.name = kept.name AND later.key > kept.key)
               ORDER BY started, id, name
               """,
               new { serial })
           select new KeptBytes(Guid.Parse(row.Id), row.Name, row.Bytes),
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

    /// <summary>Text that stands for itself in a LIKE pattern, in capitals as both databases make them: of ASCII letters only.</summary>
    private static string Capitals(string text) =>
        string.Concat(text.Select(c => c is '%' or '_' or '!' ? $"!{c}" : $"{(char.IsAsciiLetter(c) ? char.ToUpperInvariant(c) : c)}"));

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
