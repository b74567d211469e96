using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>All that is known of one unit. One that was only ever scanned as a component has no runs.</summary>
/// <param name="Runs">Oldest first.</param>
/// <param name="Traced">The runs whose trace was kept.</param>
internal sealed record UnitHistory(
    string Serial, IReadOnlyList<RunRecord> Runs, IReadOnlyList<RepairNote> Repairs, IReadOnlyList<Relative> Components,
    IReadOnlyList<Relative> BuiltInto, IReadOnlyList<KeptBytes> Kept, IReadOnlySet<Guid> Traced)
{
    public const int MostCandidates = 50;

    private const int ShortestEnding = 4;

    /// <summary>The unit with this very serial, or else the one whose label this is a scan of. Null if there is neither.</summary>
    public static Task<UnitHistory?> FindAsync(Records records, string typed, RunFilter filter) => records.AskAsync(async () =>
        await ReadAsync(records, typed, filter)
        ?? (SerialIn(typed) is { } scanned && scanned != typed ? await ReadAsync(records, scanned, filter) : null));

    /// <summary>
    /// The serials that hold this text, for someone who can read only part of a label. Failing that, those that it ends in: a browser
    /// drops the separators of a scan, and the serial is usually its last field.
    /// </summary>
    public static Task<IReadOnlyList<string>> CandidatesAsync(Records records, string typed) => records.AskAsync(async () =>
    {
        var text = typed.Trim();
        var like = text is "" ? [] : await records.Traceability.SerialsLikeAsync(SerialIn(typed) ?? text, MostCandidates);
        return like is not []
            ? like
            : await Enumerable.Range(ShortestEnding, Math.Clamp(text.Length - ShortestEnding, 0, Label.MaxSerialLength))
                .Select(length => text[^length..]).ToAsyncEnumerable()
                .Where(async (ending, _) => await records.HasRunsOfAsync(ending)).ToListAsync();
    });

    /// <inheritdoc cref="FindAsync"/>
    /// <exception cref="BadInputException">There is neither. Its message offers the serials that hold the text.</exception>
    public static async Task<UnitHistory> RequireAsync(Records records, string typed, RunFilter filter) =>
        await FindAsync(records, typed, filter) ?? throw new BadInputException($"The records hold no run of '{typed}'. " + (
            (await CandidatesAsync(records, typed)).Where(serial => serial != typed).ToList() is [_, ..] like
                ? $"Serials like it: {string.Join(", ", like)}{(like.Count == MostCandidates ? " and perhaps more" : "")}."
                : "Check the serial, its letter case and any filters."));

    private static string? SerialIn(string scan)
    {
        try
        {
            return Label.Read(scan).Serial;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private static async Task<UnitHistory?> ReadAsync(Records records, string serial, RunFilter filter)
    {
        var trace = records.Traceability;
        var (runs, above) = (await records.RunsOfAsync(serial, filter), await Genealogy.UpAsync(trace, serial));
        return runs is [] && above is []
            ? null
            : new(
                serial, runs, await records.Repairs.OfSerialAsync(serial), await Genealogy.DownAsync(trace, serial), above,
                await trace.KeptOfAsync(serial), await trace.TracedRunsOfAsync(serial));
    }
}
