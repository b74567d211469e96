using Station.Db;

namespace Station.Reports;

/// <param name="Attempts">How often the step ran, retries included.</param>
/// <param name="Share">Of the time that all steps took in its group.</param>
internal sealed record StepTime(string Group, string Step, long Attempts, double MeanSeconds, double MaxSeconds, double Share);

/// <summary>Adds up where the time of runs goes.</summary>
internal sealed class StepTimes(Grouping grouping)
{
    private readonly Dictionary<(string Group, string Step), (long Count, double Sum, double Max)> totals = [];

    /// <summary>By group, and in each the step that takes most time first.</summary>
    public IReadOnlyList<StepTime> Rows =>
    [
        .. totals.GroupBy(step => step.Key.Group).OrderBy(steps => steps.Key, StringComparer.Ordinal).SelectMany(steps =>
        {
            var all = steps.Sum(step => step.Value.Sum);
            return steps.Where(step => step.Value.Sum > 0).OrderByDescending(step => step.Value.Sum).Select(step => new StepTime(
                steps.Key, step.Key.Step, step.Value.Count, step.Value.Sum / step.Value.Count, step.Value.Max, step.Value.Sum / all));
        }),
    ];

    public void Add(RunBrief run, string step, double seconds)
    {
        var key = (grouping.Of(run).Name, step);
        var (count, sum, max) = totals.GetValueOrDefault(key);
        totals[key] = (count + 1, sum + seconds, Math.Max(max, seconds));
    }
}
