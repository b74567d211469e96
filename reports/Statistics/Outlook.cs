using Station.Domain;
using Station.Executive;

namespace Station.Reports;

/// <summary>What a stored run's verdict would have been under other limits. Nothing is measured or computed again.</summary>
/// <param name="WouldBe">Null where the record cannot tell.</param>
/// <param name="Failures">The measurements that would fail, as the new limits judge them.</param>
/// <param name="Lacks">The first step or measurement that a verdict needs and the record lacks.</param>
/// <param name="StoppedEarly">Whether it lacks that because the run ended too soon, and not because it was never planned.</param>
internal sealed record Outlook(Verdict? WouldBe, IReadOnlyList<Measurement> Failures, string? Lacks = null, bool StoppedEarly = false)
{
    public static Outlook Under(Sequence proposed, RunRecord run)
    {
        var stored = run.Steps.SelectMany(step => step.Measurements.Where(WasTaken).Select(measurement => (step, measurement)))
            .ToLookup(each => each.measurement.Name);
        Dictionary<string, Value> values = [];
        List<Measurement> failures = [];
        List<string> lacking = [];
        List<StepRecord> kept = [];
        foreach (var planned in proposed.Steps)
        {
            switch (Applies(planned, values))
            {
                case false:
                    continue;
                case null:
                    lacking.Add(planned.Name);
                    continue;
            }

            kept.AddRange(run.Steps.Where(step => step.Name == planned.Name));
            foreach (var quantity in planned.Measures.Values)
            {
                // Other testers repeat names, so the step of the same name is asked first.
                var found = stored[quantity.Name].ToList();
                found = found.Exists(each => each.step.Name == planned.Name)
                    ? found.FindAll(each => each.step.Name == planned.Name)
                    : found;
                kept.AddRange(found.Select(each => each.step));
                lacking.AddRange(found is [] && quantity.Limit is not null ? [quantity.Name] : []);
                foreach (var (_, measurement) in found)
                {
                    if (measurement.Verdict == Verdict.Skipped)
                    {
                        lacking.AddRange($"{measurement.Limit}" == $"{quantity.Limit}" ? [] : [quantity.Name]);
                    }
                    else if (quantity.Judge(measurement.Value) is { Verdict: Verdict.Fail } failed)
                    {
                        failures.Add(failed);
                    }
                    else
                    {
                        values[quantity.Name] = measurement.Value;
                    }
                }
            }
        }

        return Conclude(run, kept, failures, lacking.FirstOrDefault());
    }

    /// <summary>With one measurement's bounds changed, and all else as it was.</summary>
    /// <param name="step">Tells a repeated name apart. Null changes it in every step.</param>
    public static Outlook With(string name, string? step, double? min, double? max, RunRecord run)
    {
        // Another tester may have passed a run in spite of a failed measurement. That one is not this change's doing.
        var failures =
            from each in run.Steps
            from old in each.Measurements
            let changed = old.Name == name && (step ?? each.Name) == each.Name && old.Verdict is Verdict.Pass or Verdict.Fail
            let now = changed ? new Quantity(name, old.Unit) { Limit = Moved(old.Limit ?? new()) }.Judge(old.Value) : old
            where now.Verdict == Verdict.Fail && (changed || run.Verdict == Verdict.Fail)
            select now;
        return Conclude(run, run.Steps, [.. failures], lacks: null);

        Limit Moved(Limit limit) => limit with
        {
            Min = min ?? limit.Min,
            Max = max ?? limit.Max,
            MinExclusive = limit.MinExclusive && min is null,
            MaxExclusive = limit.MaxExclusive && max is null,
            Other = null,
        };
    }

    private static bool WasTaken(Measurement measurement) => measurement.Verdict != Verdict.NotRun;

    private static bool? Applies(PlannedStep step, IReadOnlyDictionary<string, Value> values)
    {
        try
        {
            return step.Condition?.Invoke(values) ?? true;
        }
        catch (StationFaultException)
        {
            return null;
        }
    }

    /// <param name="kept">The run's steps that would still be run.</param>
    private static Outlook Conclude(RunRecord run, IReadOnlyList<StepRecord> kept, List<Measurement> failures, string? lacks)
    {
        // No limit excuses a unit that failed by itself, or one whose tester did not say why.
        var failedAnyway = run.Verdict == Verdict.Fail
            && (kept.Any(step => step.Verdict == Verdict.Fail && step.Measurements.All(each => each.Verdict != Verdict.Fail))
                || run.Steps.All(step => step.Verdict != Verdict.Fail));
        if (failures.Count > 0 || failedAnyway)
        {
            return new(Verdict.Fail, failures);
        }

        var unfinished = run.Verdict == Verdict.Pass ? null : kept.FirstOrDefault(step =>
            step.Verdict is Verdict.NotRun or Verdict.Error or Verdict.Aborted
            || step is { Verdict: Verdict.Fail, Message: not null });
        var stopped = unfinished is not null || run.Verdict is Verdict.Error or Verdict.Aborted
            || (run.Verdict == Verdict.Fail && run.Ended is not (Ending.Completed or Ending.Failure));
        return stopped || lacks is not null
            ? new(null, [], unfinished?.Name ?? lacks, stopped || run.Ended == Ending.Failure)
            : new(Verdict.Pass, []);
    }
}
