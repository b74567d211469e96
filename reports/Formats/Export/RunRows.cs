using System.Globalization;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>A run as the rows of a table: one for each measurement of each step's last attempt.</summary>
internal static class RunRows
{
    private static readonly string[] Short =
    [
        "run", "serial", "lot", "product", "station", "socket", "operator", "started", "verdict", "step", "measurement", "value", "unit",
        "min", "max", "simulated",
    ];

    private static readonly string[] Further =
        ["operation", "part", "seconds", "ended", "reference", "step_verdict", "measurement_verdict", "value_type", "limit", "run_details"];

    public static IReadOnlyList<string> Header(bool full) => full ? [.. Short, .. Further] : Short;

    /// <summary>Text that import would take for something else, such as the version <c>1.10</c> for a number.</summary>
    public static bool NeedsMark(string column, string text) =>
        column == "value" ? CellValues.MightBeMisread(text) : column == "serial" && Words.IsNoSerial(text);

    /// <summary>Whether the short form leaves out something that decides how the run is counted, or what failed in it.</summary>
    public static bool NeedsFull(RunRecord run) => run.Reference || run.Operation != ImportedRun.UsualOperation
        || run.Steps.Any(step => step.Verdict == Verdict.Fail
            && !step.Measurements.Any(each => each.Value.Number < each.Limit?.Min || each.Value.Number > each.Limit?.Max));

    /// <summary>A run that measured nothing still has a row. In the full form, so has each such step.</summary>
    public static IEnumerable<Value[]> Of(RunRecord run, bool full)
    {
        var (id, started) = (run.Id.ToString(), run.Started.ToString(RecordJson.TimeFormat, CultureInfo.InvariantCulture));
        var details = full ? RecordJson.Write(DetailsOf(run)) : null;
        var lines =
            from step in run.Steps
            from each in full ? step.Measurements.DefaultIfEmpty() : step.Measurements
            select ((StepRecord?)step, each);
        foreach (var (step, each) in lines.DefaultIfEmpty())
        {
            var value = each?.Value ?? Value.Missing;
            Value[] row =
            [
                id, run.Serial, run.Lot, run.Product, run.Station, run.Socket, run.Operator, started,
                run.Verdict.Name(), step?.Name, each?.Name, value, each?.Unit, Bound(each?.Limit?.Min), Bound(each?.Limit?.Max),
                run.Simulated,
            ];
            yield return !full ? row :
            [
                .. row, run.Operation, run.Part, run.Seconds, run.Ended?.Name(), run.Reference, step?.Verdict.Name(), each?.Verdict.Name(),
                CellValues.TypeOf(value), each?.Limit is { } limit ? RecordJson.Write(limit) : null, details,
            ];
            details = null;
        }
    }

    private static RunDetails DetailsOf(RunRecord run) =>
        new(run.Sequence.Version, run.Message, run.Notes, run.Identity, run.Components, run.Instruments);

    private static Value Bound(double? bound) => bound ?? Value.Missing;
}
