using Station.Domain;

namespace Station.Reports;

/// <summary>OpenHTF and ATML list every attempt at a step in turn, where a record keeps the earlier ones inside the last.</summary>
internal static class Attempts
{
    /// <summary>Each with the seconds from the run's start to its own, by adding up those before it.</summary>
    public static IEnumerable<(StepRecord Step, bool IsRepeated, double From)> Of(RunRecord run)
    {
        var from = 0.0;
        foreach (var step in run.Steps)
        {
            foreach (var (number, attempt) in step.EarlierAttempts.Append(step).Index())
            {
                yield return (attempt, number < step.EarlierAttempts.Count, from);
                from += attempt.Seconds;
            }
        }
    }

    public static List<StepRecord> Fold(IEnumerable<(StepRecord Step, bool IsRepeated)> attempts)
    {
        List<StepRecord> steps = [], earlier = [];
        var waiting = false;
        foreach (var (step, isRepeated) in attempts)
        {
            if (waiting && steps[^1].Name == step.Name)
            {
                earlier.Add(steps[^1] with { EarlierAttempts = [] });
                steps[^1] = step with { EarlierAttempts = earlier };
            }
            else
            {
                earlier = [];
                steps.Add(step);
            }

            waiting = isRepeated;
        }

        return steps;
    }
}
