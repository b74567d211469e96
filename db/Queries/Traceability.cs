using System.Data.Common;
using Dapper;

namespace Station.Db;

/// <summary>A component in an assembly.</summary>
/// <param name="Replaced">Whether a later run scanned another component for that role.</param>
internal sealed record Fitting(string Assembly, string Role, string Component, bool Replaced);

/// <summary>Bytes that a run saved for its unit, such as its calibration.</summary>
internal sealed record KeptBytes(Guid Run, string Name, byte[] Bytes);

/// <summary>Questions about particular units, and about what they are made of. All are valid in SQLite and in PostgreSQL.</summary>
internal sealed class Traceability(DbConnection connection)
{
    /// <summary>Serials of units and components that hold this text, in any letter case.</summary>
    public async Task<IReadOnlyList<string>> SerialsLikeAsync(string part, int most) =>
    [
        .. (await connection.QueryAsync<string>(
            $"""
            SELECT serial FROM runs WHERE upper(serial) LIKE @pattern ESCAPE '!'
            UNION SELECT value FROM facts WHERE kind = '{RunWriter.ComponentFact}' AND upper(value) LIKE @pattern ESCAPE '!'
            ORDER BY 1 LIMIT @most
            """,
            new { pattern = $"%{Like.Capitals(part)}%", most })).Order(StringComparer.Ordinal),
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
}
