using System.Globalization;
using Station.Domain;

namespace Station.Reports;

/// <summary>The PDF of one run: a certificate if it passed, and otherwise a report that says why it is not one.</summary>
internal static class UnitReport
{
    private static readonly Table Equipment = new(new("Read from the unit", 95), new("", 155), new("Instruments", 72), new("", 189));
    private static readonly Table Hashes = new(new("File", 145), new("Bytes", 58, Align.Right), new("SHA-256", 308));

    private static readonly Table History = new(
        new("Run", 28), new("Started", 137), new("Operation", 62), new("Station, socket", 88), new("Verdict", 52), new("Cause", 144));

    /// <param name="runs">The unit's runs, oldest first. The report is of the last.</param>
    public static void Write(IReadOnlyList<RunRecord> runs, Stream output)
    {
        ArgumentOutOfRangeException.ThrowIfZero(runs.Count);

        // A certificate reads the same whoever asks for it.
        var language = CultureInfo.CurrentUICulture;
        CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        try
        {
            Write(runs, runs[^1], output);
        }
        finally
        {
            CultureInfo.CurrentUICulture = language;
        }
    }

    private static void Write(IReadOnlyList<RunRecord> runs, RunRecord run, Stream output)
    {
        var title = run is { Verdict: Verdict.Pass, Reference: false } ? "Test certificate" : "Test report";
        var footer = $"{Wording.Word(run.Verdict)}  ·  run {run.Id}  ·  {run.Serial ?? "no serial"}";
        Pages.Write(output, $"{title} {run.Serial}", footer, run.Simulated, pages =>
        {
            pages.Title(title, run.Product);
            RunSummary.Draw(pages, run, earlierRuns: runs.Count - 1);
            DrawEquipment(pages, run);
            DrawFigures(pages, run);
            StepTable.DrawResults(pages, run);
            DrawHistory(pages, runs);
            DrawSources(pages, run);
        });
    }

    private static void DrawEquipment(Pages pages, RunRecord run)
    {
        var rows = Math.Max(run.Identity.Count, run.Instruments.Count);
        if (rows > 0)
        {
            pages.Heading("Unit and instruments");
            Equipment.Draw(pages, Cells(run.Identity).Zip(Cells(run.Instruments), (left, right) => new Row([.. left, .. right])));
        }

        IEnumerable<Cell[]> Cells(IReadOnlyDictionary<string, string> facts) => facts
            .Select(fact => new Cell[] { new(fact.Key, TextStyle.Quiet), fact.Value })
            .Concat(Enumerable.Repeat<Cell[]>(["", ""], rows - facts.Count));
    }

    private static void DrawFigures(Pages pages, RunRecord run)
    {
        foreach (var step in run.Steps)
        {
            foreach (var (index, attempt) in step.EarlierAttempts.Append(step).Index())
            {
                var superseded = index < step.EarlierAttempts.Count ? $" (attempt {index + 1}, which does not count)" : "";
                AnswerPages.Draw(pages, attempt.Figures.SelectMany(figure => FigureDrawings.Of(figure, figure.Title + superseded)));
            }
        }
    }

    private static void DrawHistory(Pages pages, IReadOnlyList<RunRecord> runs)
    {
        if (runs.Count > 1)
        {
            pages.Heading("History of this unit");
            History.Draw(pages, runs.Select((run, index) => new Row(
                $"{index + 1}", Wording.Time(run.Started), run.Operation, $"{run.Station}, {run.Socket}",
                StepTable.VerdictCell(run.Verdict),
                index == runs.Count - 1 ? new Cell("this run", TextStyle.Quiet) : Wording.Blamed(run)?.Name ?? "")));
        }
    }

    private static void DrawSources(Pages pages, RunRecord run)
    {
        var hashStyle = TextStyle.Body with { Size = 8 };
        pages.Heading("Sequence, files and software");
        Hashes.Draw(pages,
        [
            new($"Sequence, version {run.Sequence.Version}", "", new Cell(run.Sequence.Sha256, hashStyle)),
            .. run.Sequence.Files.Select(file => new Row(file.Name, Wording.Count(file.Bytes), new Cell(file.Sha256, hashStyle))),
        ]);
        pages.Skip(5);
        pages.Paragraph($"Recorded by Station {run.Software}.", TextStyle.Quiet);
    }
}
