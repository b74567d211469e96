using Station.Domain;

namespace Station.Reports;

/// <summary>Steps and their measurements against their limits.</summary>
internal static class StepTable
{
    private const double Indent = 10;

    // The summary of problems is bounded so that the notes stay on the first page. The results hold everything.
    private const int MostProblemRows = 12;
    private const int LongestProblemText = 360;

    private static readonly Table Layout = new(
        new("Step and measurement", 178), new("Value", 108, Align.Right), new("Unit", 42), new("Limit", 121),
        new("Result", 62, Align.Right));

    public static Cell VerdictCell(Verdict verdict) => Result(Wording.Word(verdict), Ink.Of(verdict));

    public static void DrawProblems(Pages pages, RunRecord run)
    {
        var rows = run.Steps.Where(step => IsProblem(step.Verdict)).OrderBy(step => step.Verdict != Verdict.Fail)
            .SelectMany(ProblemRows).ToList();
        if (rows.Count == 0 && run.Message is null)
        {
            return;
        }

        pages.Heading(run.Verdict == Verdict.Fail ? "Failures" : "What went wrong", Ink.Of(run.Verdict));
        if (run.Message is not null)
        {
            pages.Paragraph(Abridge(run.Message, LongestProblemText), TextStyle.Strong);
            pages.Skip(4);
        }

        if (rows.Count > 0)
        {
            Layout.Draw(pages, rows.Take(MostProblemRows).Select(row => row with { Cells = [.. row.Cells.Select(Abridge)] }));
        }

        if (rows.Count > MostProblemRows)
        {
            pages.Skip(3);
            pages.Paragraph($"And {Wording.Count(rows.Count - MostProblemRows, "more line")}: see the results.", TextStyle.Strong);
        }
    }

    public static void DrawResults(Pages pages, RunRecord run)
    {
        pages.Heading("Results");
        Layout.Draw(pages, [.. MessageRows(run.Message), .. run.Steps.SelectMany(ResultRows)]);
    }

    private static bool IsProblem(Verdict verdict) => verdict is Verdict.Fail or Verdict.Error or Verdict.Aborted;

    private static Cell Abridge(Cell cell) =>
        cell with { Text = Abridge(cell.Text, cell.Span > 1 ? LongestProblemText : LongestProblemText / 4) };

    private static string Abridge(string text, int longest)
    {
        var line = text.ReplaceLineEndings(" ¶ ");
        return line.Length <= longest ? line : $"{string.Concat(line.EnumerateRunes().Take(longest))}…";
    }

    private static IEnumerable<Row> ProblemRows(StepRecord step) =>
    [
        StepRow(step, step.Name),
        .. MessageRows(step.Message),
        .. step.Measurements.Where(measurement => IsProblem(measurement.Verdict)).Select(MeasurementRow),
    ];

    private static IEnumerable<Row> ResultRows(StepRecord step)
    {
        var phase = step.Phase == Phase.Steps ? "" : $" ({step.Phase.Name()})";
        var name = step.Name == step.Do ? step.Name + phase : $"{step.Name}: {step.Do}{phase}";
        var attempts = step.EarlierAttempts.Count + 1;
        var earlier = step.EarlierAttempts.SelectMany((attempt, index) =>
            AttemptRows(attempt, $"{name}, attempt {index + 1} of {attempts}, which does not count").Select(Muted));
        return [.. earlier, .. AttemptRows(step, attempts > 1 ? $"{name}, attempt {attempts} of {attempts}" : name)];
    }

    private static IEnumerable<Row> AttemptRows(StepRecord attempt, string name) =>
        [StepRow(attempt, name), .. MessageRows(attempt.Message), .. attempt.Measurements.Select(MeasurementRow)];

    private static Row Muted(Row row) =>
        row with { Background = null, Cells = [.. row.Cells.Select(cell => cell with { Style = cell.Style with { Ink = Ink.Muted } })] };

    private static Row StepRow(StepRecord step, string name)
    {
        var took = step.Verdict is Verdict.NotRun or Verdict.Skipped or Verdict.Running ? "" : $"took {Wording.Duration(step.Seconds)}";
        return new(new Cell(name, TextStyle.Strong, Span: 3), new Cell(took, TextStyle.Small), VerdictCell(step.Verdict))
        {
            Background = Ink.Panel,
            HeadsOthers = true,
        };
    }

    private static IEnumerable<Row> MessageRows(string? message) =>
        message is null ? [] : [new(new Cell(message, TextStyle.Body, Span: 5)) { Indent = Indent }];

    private static Row MeasurementRow(Measurement measurement)
    {
        var result = measurement.IsWarning ? Result("WARNING", Ink.Caution)
            : measurement is { Verdict: Verdict.Pass, IsJudged: false } ? new("recorded", TextStyle.Quiet with { Size = 7.5 })
            : VerdictCell(measurement.Verdict);
        var standsOut = measurement.IsWarning || IsProblem(measurement.Verdict);
        var unmeasured = measurement is { Value.IsMissing: true, Verdict: Verdict.NotRun or Verdict.Skipped };
        var value = new Cell(
            unmeasured ? Wording.Absent : measurement.Display(),
            standsOut ? TextStyle.Strong with { Ink = result.Style.Ink } : TextStyle.Body);
        return new(measurement.Name, value, new Cell(measurement.Unit ?? "", TextStyle.Quiet), LimitOf(measurement), result)
        {
            Indent = Indent,
            Background = standsOut ? result.Style.Ink.Wash : null,
        };
    }

    private static string LimitOf(Measurement measurement) => measurement switch
    {
        { IsWarning: true, Limit.WarnMin: { } min } when measurement.Value.Number < min =>
            $"{measurement.Limit} (warns below {(Value)min})",
        { IsWarning: true, Limit.WarnMax: { } max } => $"{measurement.Limit} (warns above {(Value)max})",
        _ => $"{measurement.Limit}",
    };

    private static Cell Result(string word, Ink ink) => new(word, new(7.5, ink, Bold: true));
}
