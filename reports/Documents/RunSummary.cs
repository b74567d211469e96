using Station.Domain;

namespace Station.Reports;

/// <summary>What a reader must see first: the verdict, whose it is, what went wrong and what was noted.</summary>
internal static class RunSummary
{
    private const double BannerHeight = 72;
    private const double QrMargin = 16;

    private static readonly Table Identity = new(new("", 52), new("", 198), new("", 52), new("", 209)) { Ruled = false };
    private static readonly Table Notes = new(new("", 130), new("", Pages.Width - 130));

    public static void Draw(Pages pages, RunRecord run, int earlierRuns)
    {
        pages.Skip(6);
        pages.Draw(BannerHeight, (canvas, box) => DrawBanner(canvas, box, run));
        pages.Skip(12);
        DrawIdentity(pages, run, earlierRuns);
        StepTable.DrawProblems(pages, run);
        DrawNotes(pages, run);
    }

    private static void DrawBanner(ICanvas canvas, Box box, RunRecord run)
    {
        // An imported serial may be of any length, and one past the limit would be too dense to scan.
        if (run.Serial?.EnumerateRunes().Count() is > 0 and <= Label.MaxSerialLength)
        {
            Symbols.DrawQrCode(canvas, box with { Left = box.Right - box.Height, Width = box.Height }, run.Serial);
            box = box with { Width = box.Width - box.Height - QrMargin };
        }

        var ink = Ink.Of(run.Verdict);
        canvas.Fill(ink.Wash, box);
        canvas.Fill(ink, box with { Width = 4 });
        Symbols.DrawVerdict(canvas, new(box.Left + 18, box.Top + 14, 44, 44), run.Verdict);
        var text = new Point(box.Left + 76, box.Top);
        canvas.Text(Wording.Word(run.Verdict), text.Moved(0, 22), new(24, ink, Bold: true));
        canvas.Text(Statement(run), text.Moved(0, 45), TextStyle.Strong);
        canvas.Text(Detail(run), text.Moved(0, 57), TextStyle.Body);
    }

    private static string Statement(RunRecord run) => run.Verdict switch
    {
        Verdict.Pass when run.Reference => "The reference unit read within its bounds. This checks the station, and certifies no unit.",
        Verdict.Fail when run.Reference => "The reference unit read out of its bounds. Check the station.",
        Verdict.Pass when run.Simulated => "The simulated unit met its limits. This certifies no real unit.",
        Verdict.Pass when run.Steps.Any(step => step.Verdict == Verdict.Fail) =>
            "Another tester recorded a pass, although a step failed. Check the results.",
        Verdict.Pass => "This unit was tested and met every limit that was applied.",
        Verdict.Fail => "This unit does not conform. This is not a certificate.",
        Verdict.Error => "The station could not test this unit, so it is unproven. This is not a certificate.",
        Verdict.Aborted => "The test did not finish, so the unit is unproven. This is not a certificate.",
        _ => "The test has not ended, so the unit is unproven. This is not a certificate.",
    };

    private static string Detail(RunRecord run) => run.Ended switch
    {
        Ending.Operator => "The operator stopped the run.",
        Ending.Signal => "The program was told to stop during the run.",
        Ending.Interrupted => "The program or its computer stopped without warning during the run.",
        _ => Tally(run),
    };

    private static string Tally(RunRecord run)
    {
        var measurements = run.Steps.SelectMany(step => step.Measurements).ToList();
        (int Count, string Noun, string Fate)[] exceptions =
        [
            (measurements.Count(measurement => measurement.IsWarning), "warning", ""),
            (run.Steps.Count(step => step.Verdict == Verdict.Skipped), "step", " skipped"),
            (run.Steps.Count(step => step.Verdict == Verdict.NotRun), "step", " not run"),
            (NotesOf(run).Count(), "note", " below"),
        ];
        return $"{Wording.Count(measurements.Count(measurement => measurement.IsJudged), "measurement")} judged"
            + string.Concat(exceptions.Where(each => each.Count > 0)
                .Select(each => $", {Wording.Count(each.Count, each.Noun)}{each.Fate}"))
            + ".";
    }

    private static void DrawIdentity(Pages pages, RunRecord run, int earlierRuns)
    {
        var duration = run.Ended is null ? null : Wording.Duration(run.Seconds);
        Identity.Draw(pages,
        [
            new(Name("Serial"), new Cell(run.Serial ?? "none recorded", TextStyle.Strong with { Size = 10 }, Span: 3)),
            Pair("Lot", run.Lot, "Started", Wording.Time(run.Started)),
            Pair("Part", run.Part, "Duration", duration),
            Pair("Product", $"{run.Product}, version {run.Sequence.Version}", "Station", $"{run.Station}, socket {run.Socket}"),
            Pair("Operation", run.Operation, "Operator", run.Operator),
            earlierRuns > 0
                ? Pair("Run id", $"{run.Id}", "History", $"{Wording.Count(earlierRuns, "earlier run")}, listed at the end")
                : new(Name("Run id"), $"{run.Id}"),
        ]);

        static Cell Name(string name) => new(name, TextStyle.Quiet with { Size = 8 });

        static Row Pair(string left, string? leftValue, string right, string? rightValue) =>
            new(Name(left), leftValue ?? Wording.Absent, Name(right), rightValue ?? Wording.Absent);
    }

    private static void DrawNotes(Pages pages, RunRecord run)
    {
        if (NotesOf(run).Any())
        {
            pages.Heading("Notes on this result", Ink.Caution);
            Notes.Draw(pages, NotesOf(run).Select(note =>
                new Row(note.Step, new Cell(note.Text, TextStyle.Strong)) { Background = Ink.Caution.Wash }));
        }
    }

    private static IEnumerable<(string Step, string Text)> NotesOf(RunRecord run) =>
    [
        .. run.Notes.Select(note => ("The run", note)),
        .. run.Steps.SelectMany(step => step.Notes.Select(note => (step.Name, note)).Concat(
            step.EarlierAttempts.SelectMany(attempt => attempt.Notes).Except(step.Notes)
                .Select(note => ($"{step.Name} (earlier attempt)", note)))),
    ];
}
