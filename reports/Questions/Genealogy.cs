using Station.Db;

namespace Station.Reports;

/// <summary>A unit in another's tree.</summary>
/// <param name="Depth">1 for a direct component or assembly.</param>
/// <param name="Role">What the component is in the assembly.</param>
/// <param name="Replaced">Whether that component was later replaced.</param>
internal sealed record Relative(string Serial, string Role, int Depth, bool Replaced);

/// <summary>Walks from a unit to its components, or to what it is built into. A loop of wrong scans ends where it closes.</summary>
internal static class Genealogy
{
    public static Task<List<Relative>> DownAsync(Traceability records, string serial) =>
        WalkAsync(serial, records.ComponentsOfAsync, fitting => fitting.Component, [serial], 1);

    public static Task<List<Relative>> UpAsync(Traceability records, string serial) =>
        WalkAsync(serial, records.AssembliesOfAsync, fitting => fitting.Assembly, [serial], 1);

    private static async Task<List<Relative>> WalkAsync(
        string serial, Func<string, Task<IReadOnlyList<Fitting>>> next, Func<Fitting, string> other, HashSet<string> seen, int depth)
    {
        List<Relative> relatives = [];
        foreach (var fitting in await next(serial))
        {
            relatives.Add(new(other(fitting), fitting.Role, depth, fitting.Replaced));
            relatives.AddRange(seen.Add(other(fitting)) ? await WalkAsync(other(fitting), next, other, seen, depth + 1) : []);
        }

        return relatives;
    }
}
