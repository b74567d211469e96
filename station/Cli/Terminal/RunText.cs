using Station.Domain;
using Station.Reports;

namespace Station.Cli;

/// <summary>How runs and steps read on a terminal, whether live or from the store.</summary>
internal static class RunText
{
    private const string Indent = "           ";

    public static void Heading(this Screen screen, RunRecord run)
    {
        screen.Line(
            Screen.Bold(run.Serial ?? "(no serial)"),
            run.Lot is null ? "" : $"  lot {run.Lot}",
            $"  {run.Product} version {run.Sequence.Version}",
            Screen.Warning((run.Reference ? "  REFERENCE UNIT" : "") + (run.Simulated ? "  SIMULATED" : "")));
        foreach (var note in run.Notes)
        {
            screen.Line("  ", Screen.Warning(note));
        }
    }

    /// <param name="everything">Whether to list the measurements that passed, too.</param>
    public static void Step(this Screen screen, StepRecord step, bool everything = false)
    {
        var attempt = step.EarlierAttempts.Count > 0 ? $"  attempt {step.EarlierAttempts.Count + 1}" : "";
        var took = step.Verdict is Verdict.NotRun or Verdict.Skipped ? "" : $"  {Duration.Format(TimeSpan.FromSeconds(step.Seconds))}";
        screen.Line("  ", Screen.Word(step.Verdict), $"  {step.Name}", Screen.Dim(took + attempt));
        foreach (var measurement in step.Measurements)
        {
            if (measurement.Verdict == Verdict.Fail)
            {
                screen.Line(Indent, Screen.Bold(Wording.Reading(measurement)));
            }
            else if (measurement.IsWarning)
            {
                screen.Line(Indent, Screen.Warning($"Near its limit: {Wording.Reading(measurement)}"));
            }
            else if (everything && measurement.Verdict == Verdict.Pass)
            {
                screen.Line(Indent, Wording.Reading(measurement));
            }
        }

        foreach (var start in step.Figures.OfType<WhiteSearchFigure>().Where(_ => everything).Select(search => search.Start))
        {
            screen.Line(Indent, Screen.Dim(
                $"Started on look {start.Look} at codes {Listed(start.Codes)} with exponents {Listed(start.Exponents)}, "
                + (start.LearnedFrom == 0 ? "none of them learned." : $"learned from passing runs: {start.LearnedFrom}.")));
        }

        foreach (var text in step.Notes.Prepend(step.Message).OfType<string>())
        {
            screen.Line(Indent, text == step.Message ? text : Screen.Dim(text));
        }
    }

    public static void Conclusion(this Screen screen, RunRecord run)
    {
        screen.Line(
            screen.Banner(run.Verdict),
            $"  {run.Serial}",
            Screen.Dim($"  {Duration.Format(TimeSpan.FromSeconds(run.Seconds))}"),
            Screen.Warning(run.Simulated ? "  SIMULATED" : ""));
        foreach (var cause in Causes(run))
        {
            screen.Line($"  {cause}");
        }

        if (run.Time is { } time)
        {
            screen.Line(Screen.Dim($"  Seconds: {Breakdown(time)}"));
        }
    }

    /// <summary>Why a run did not pass, in the order that it happened: what the teardown met comes last.</summary>
    public static IEnumerable<string> Causes(RunRecord run)
    {
        var blamed = run.Steps
            .Where(step => step.Verdict is Verdict.Fail or Verdict.Error or Verdict.Aborted)
            .ToLookup(step => step.Phase == Phase.Teardown, step => $"{step.Name}: {Cause(step)}");
        var own = run.Message ?? run.Ended switch
        {
            Ending.Interrupted => "Its process died before the run ended.",
            Ending.Operator or Ending.Signal when blamed.Count == 0 => "It was stopped.",
            _ => null,
        };
        return blamed[false].Append(own).Concat(blamed[true]).OfType<string>();
    }

    private static string Listed(IEnumerable<double> numbers) => string.Join(", ", numbers.Select(number => $"{number:0.##}"));

    private static string Breakdown(TimeSpent time) =>
        $"bus {time.Bus:0.0#}, required waits {time.Waits:0.0#}, instruments {time.Instruments:0.0#}, locks {time.Locks:0.0#}, "
        + $"operator {time.Operator:0.0#}, station {time.Station:0.0#}, switching off {time.SwitchingOff:0.0#}";

    private static string Cause(StepRecord step) => (step.Message, Failures(step)) switch
    {
        ({ } message, _) => message,
        (_, [var only]) => Wording.Reading(only),
        (_, [var first, .. var rest]) => $"{Wording.Reading(first)}, and {rest.Count} more",
        _ => step.Verdict.Name(),
    };

    private static List<Measurement> Failures(StepRecord step) => [.. step.Measurements.Where(each => each.Verdict == Verdict.Fail)];
}
