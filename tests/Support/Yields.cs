using Station.Db;
using Station.Reports;

namespace Station.Tests.Support;

/// <summary>Yield from a list of units, where Station itself streams them.</summary>
internal static class Yields
{
    public static async Task<IReadOnlyList<UnitOutcome>> UnitsAsync(this Records records, RunFilter filter) =>
        await records.During(filter).UnitsAsync().ToListAsync();

    public static IReadOnlyList<YieldRow> By(IEnumerable<UnitOutcome> units, YieldGrouping? by, TimeZoneInfo zone, Shifts? shifts = null)
    {
        var yield = new Yield(new(by, zone, shifts ?? Shifts.Usual));
        units.ToList().ForEach(yield.Add);
        return yield.Rows;
    }
}
