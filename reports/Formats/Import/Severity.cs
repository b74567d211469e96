using Station.Domain;

namespace Station.Reports;

internal static class Severity
{
    private static readonly Verdict[] Rising =
        [Verdict.NotRun, Verdict.Skipped, Verdict.Pass, Verdict.Aborted, Verdict.Error, Verdict.Fail];

    /// <summary>The one that says most against the unit, in the order of a run's own verdict.</summary>
    public static Verdict Worst(Verdict a, Verdict b) => Array.IndexOf(Rising, a) >= Array.IndexOf(Rising, b) ? a : b;
}
