using Station.Domain;

namespace Station.Db;

/// <summary>Judges a stored run again: values by their limits, steps by their measurements, the run by its steps.</summary>
internal static class Disagreements
{
    /// <returns>A sentence for each verdict that does not follow.</returns>
    public static IEnumerable<string> In(RunRecord run)
    {
        foreach (var step in run.Steps.SelectMany(step => step.EarlierAttempts.Append(step)))
        {
            foreach (var each in step.Measurements.Where(measurement => !Follows(measurement)))
            {
                yield return $"'{each.Name}' is stored as {each.Verdict.Name()}, with the value {each.Value} and "
                    + (each.Limit is null ? "no limit." : $"the limit {each.Limit}.");
            }

            if (!Follows(step))
            {
                yield return $"Step '{step.Name}' is stored as {step.Verdict.Name()}, which its measurements do not bear out.";
            }
        }

        if (run.Ended is { } ended && run.End(ended, run.Seconds, run.Message).Verdict is var due && due != run.Verdict)
        {
            yield return $"It is stored as {run.Verdict.Name()}, where its steps make it {due.Name()}.";
        }
    }

    // With no limit, a usable value may have failed for its type, which is not stored.
    private static bool Follows(Measurement measurement) => measurement.Verdict switch
    {
        Verdict.Pass => measurement.Value.IsUsable && measurement.Limit?.Admits(measurement.Value) != false,
        Verdict.Fail => measurement.Limit?.Admits(measurement.Value) != true,
        _ => !measurement.Value.IsUsable,
    };

    private static bool Follows(StepRecord step) => step.Measurements.Any(measurement => measurement.Verdict == Verdict.Fail)
        ? step.Verdict == Verdict.Fail
        : step.Verdict switch
        {
            Verdict.Pass => step.Measurements.All(measurement => measurement.Verdict is Verdict.Pass or Verdict.Skipped),
            Verdict.Fail => step.Message is not null,
            _ => true,
        };
}
