using System.Data.Common;
using Dapper;
using Station.Domain;
using Station.Executive;

namespace Station.Db;

/// <summary>A label or a number to follow from unit to unit.</summary>
/// <param name="Name">Null for any, as a component may have another role elsewhere.</param>
internal sealed record Clue(string Kind, string? Name, string Value)
{
    public static Clue Component(string serial) => new(RunWriter.ComponentFact, null, serial);

    public static Clue Said(string name, string value) => new(RunWriter.UnitFact, name, value);
}

/// <summary>
/// What one store knows of a few units. The rules about units are answered from it, and not in SQL, so that a station's trail can be
/// joined with the server's: a run then counts once, whether or not it has been delivered.
/// </summary>
internal sealed class UnitTrail
{
    // A unit's visits and facts are oldest first.
    private readonly List<Visit> visits = [];
    private readonly List<Fact> facts = [];
    private readonly List<RepairNote> repairs = [];

    public HashSet<string> Serials { get; } = [];

    /// <summary>These units, and every other that the clue leads to. Only facts like the clue are read.</summary>
    public static async Task<UnitTrail> ReadAsync(DbConnection connection, IEnumerable<string> serials, Clue? clue = null)
    {
        var likeClue = "run_facts.run = runs.key AND facts.key = run_facts.fact AND kind = @Kind"
            + (clue?.Name is null ? "" : " AND name = @Name");
        var trail = new UnitTrail();

        // The subquery keeps SQLite from reading every fact of that kind.
        trail.Serials.UnionWith(serials.Concat(clue is null ? [] : await connection.QueryAsync<string>(
            $"""
            SELECT serial FROM facts CROSS JOIN run_facts CROSS JOIN runs
            WHERE facts.key IN (SELECT key FROM facts WHERE value = @Value AND kind = @Kind) AND serial IS NOT NULL AND {likeClue}
            """,
            clue)));
        foreach (var serial in trail.Serials)
        {
            trail.repairs.AddRange(await new Repairs(connection).OfSerialAsync(serial));
            if (clue is null)
            {
                var rows = await connection.QueryAsync<(string Id, long Started, string Product, string Operation, string Verdict)>(
                    """
                    SELECT id, started, product, operation, coalesce(verdict, 'running')
                    FROM runs LEFT JOIN endings ON endings.run = runs.key WHERE serial = @serial ORDER BY started, runs.key
                    """,
                    new { serial });
                trail.visits.AddRange(rows.Select(row =>
                    new Visit(row.Id, row.Started, serial, row.Product, row.Operation, Names.Parse<Verdict>(row.Verdict))));
            }
            else
            {
                var rows = await connection.QueryAsync<(string Id, long Ordinal, long Started, string Product, string Name, string Value)>(
                    $"""
                    SELECT id, ordinal, started, product, name, value FROM runs CROSS JOIN run_facts CROSS JOIN facts
                    WHERE serial = @serial AND {likeClue} ORDER BY started, runs.key, ordinal
                    """,
                    new { serial, clue.Kind, clue.Name });
                trail.facts.AddRange(rows.Select(row =>
                    new Fact(row.Id, row.Ordinal, row.Started, serial, row.Product, row.Name, row.Value)));
            }
        }

        return trail;
    }

    /// <summary>Both trails. Where both have a run, this one's word stands.</summary>
    public UnitTrail And(UnitTrail other)
    {
        var both = new UnitTrail();
        both.Serials.UnionWith(Serials.Concat(other.Serials));
        both.visits.AddRange(visits.UnionBy(other.visits, visit => visit.Run).OrderBy(visit => visit.Started));
        both.facts.AddRange(facts.UnionBy(other.facts, fact => (fact.Run, fact.Ordinal)).OrderBy(fact => fact.Started));
        both.repairs.AddRange(repairs.UnionBy(other.repairs, note => note.Id));
        return both;
    }

    /// <inheritdoc cref="ILineHistory.FailuresSinceRepairAsync"/>
    public int FailuresSinceRepair(string product, string operation, string serial) =>
        VisitsOf(product, operation, serial).Count(visit => visit.Verdict == Verdict.Fail && !RepairsOf(serial, visit.Started).Any());

    /// <inheritdoc cref="ILineHistory.LastVerdictAsync"/>
    public Verdict? LastVerdict(string product, string operation, string serial) =>
        VisitsOf(product, operation, serial).LastOrDefault()?.Verdict;

    /// <summary>Whether a run that <paramref name="own"/> lacks did not pass, and none of its operation has passed since.</summary>
    public bool HasUnfinishedBeyond(UnitTrail own, string product) =>
        And(own).visits.Where(visit => visit.Product == product).GroupBy(visit => (visit.Serial, visit.Operation))
            .SelectMany(runs => runs.Reverse().TakeWhile(visit => visit.Verdict != Verdict.Pass))
            .ExceptBy(own.visits.Select(visit => visit.Run), visit => visit.Run).Any();

    /// <inheritdoc cref="ILineHistory.EarliestNextAsync"/>
    public DateTimeOffset? EarliestNext(string serial) =>
        visits.Where(visit => visit.Serial == serial).Select(visit => visit.Started)
            .Concat(RepairsOf(serial, since: 0).Select(note => note.Time.ToUnixTimeMilliseconds())).Max(time => (long?)time) is { } last
            ? StoredTime.Read(last + 1, 0)
            : null;

    /// <inheritdoc cref="IUnitHistory.FindOtherUnitWithAsync"/>
    public string? OtherUnitWith(string component, string serial) =>
        facts.GroupBy(fact => (fact.Serial, fact.Name), (_, scans) => scans.Last())
            .FirstOrDefault(fitted => fitted.Value == component && fitted.Serial != serial
                && !RepairsOf(fitted.Serial, fitted.Started + 1).Any(note => note.Mentions(component)))?.Serial;

    /// <inheritdoc cref="IUnitHistory.RecallPairingAsync"/>
    public (string? Value, string? Serial) Pairing(string product, string serial, string value)
    {
        var said = facts.Where(fact => fact.Product == product).OrderBy(fact => fact.Started).ToList();
        return (said.FindLast(fact => fact.Serial == serial)?.Value, said.FindLast(fact => fact.Value == value)?.Serial);
    }

    private IEnumerable<Visit> VisitsOf(string product, string operation, string serial) =>
        visits.Where(visit => (visit.Product, visit.Operation, visit.Serial) == (product, operation, serial));

    private IEnumerable<RepairNote> RepairsOf(string serial, long since) =>
        repairs.Where(note => note.Serial == serial && note.Time.ToUnixTimeMilliseconds() >= since);

    private sealed record Visit(string Run, long Started, string Serial, string Product, string Operation, Verdict Verdict);

    private sealed record Fact(string Run, long Ordinal, long Started, string Serial, string Product, string Name, string Value);
}
