using Dapper;
using Station.Domain;

namespace Station.Db;

/// <param name="Units">Those tested in the shift, however often.</param>
/// <param name="Passed">Those whose latest run in the shift passed.</param>
/// <param name="NewUnits">Those whose first run ever was in the shift. First-pass yield is counted among them.</param>
/// <param name="CycleSeconds">The median of the passing runs, or null while there is none.</param>
internal sealed record ShiftTally(int Units, int Passed, int NewUnits, int FirstPass, double? CycleSeconds);

/// <summary>What the operator's page keeps and asks about the work of one station on one product.</summary>
internal sealed class ShiftBook(DataFolder folder, string station, string product, string operation)
{
    private const string OfThisWork = "station = @station AND product = @product AND operation = @operation AND reference = 0";

    public Task<ShiftTally> TallyAsync(Shift shift) => folder.UseAsync(async connection =>
    {
        var runs = (await connection.QueryAsync<(string Serial, bool Passed, double Seconds, bool IsFirst)>(
            $"""
            SELECT serial, verdict = 'pass', seconds, {Period.IsFirstRun}
            FROM runs JOIN endings ON endings.run = runs.key
            WHERE started >= @from AND started < @until AND serial IS NOT NULL AND {OfThisWork}
            ORDER BY started, id
            """,
            new { station, product, operation, from = shift.Start.ToUnixTimeMilliseconds(), until = shift.End.ToUnixTimeMilliseconds() }))
            .ToList();
        var units = runs.GroupBy(run => run.Serial).ToList();
        var cycles = runs.Where(run => run.Passed).Select(run => run.Seconds).Order().ToList();
        return new ShiftTally(
            units.Count,
            units.Count(unit => unit.Last().Passed),
            runs.Count(run => run.IsFirst),
            runs.Count(run => run is { IsFirst: true, Passed: true }),
            cycles.Count == 0 ? null : (cycles[(cycles.Count - 1) / 2] + cycles[cycles.Count / 2]) / 2);
    });

    /// <summary>How long each step took in the last run that passed, by the step's name. Empty if none has.</summary>
    public Task<IReadOnlyDictionary<string, double>> PaceAsync() => folder.UseAsync<IReadOnlyDictionary<string, double>>(async connection =>
        (await connection.QueryAsync<(string Name, double Seconds)>(
            $"""
            SELECT name, max(seconds) FROM steps
            WHERE run = (SELECT runs.key FROM runs JOIN endings ON endings.run = runs.key
                         WHERE verdict = 'pass' AND {OfThisWork} ORDER BY started DESC LIMIT 1)
            GROUP BY name
            """,
            new { station, product, operation })).ToDictionary());

    public Task<string?> LotAsync() => folder.UseAsync(connection => connection.ExecuteScalarAsync<string?>(
        "SELECT lot FROM current_lots WHERE station = @station AND product = @product", new { station, product }));

    public Task SetLotAsync(string? lot) => folder.UseAsync(connection => connection.ExecuteAsync(
        "INSERT OR REPLACE INTO current_lots VALUES (@station, @product, @lot)", new { station, product, lot }));
}
