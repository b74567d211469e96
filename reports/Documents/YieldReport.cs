using Station.Db;
using Station.Domain;
using static System.FormattableString;

namespace Station.Reports;

internal sealed record YieldReportData(
    RunFilter Filter, bool Simulated, DateTimeOffset Made, YieldGrouping By, IReadOnlyList<UnitOutcome> Units,
    IReadOnlyList<FailureCount> Failures);

/// <summary>The PDF that sums up a line: how many units passed, how soon, and why the others did not.</summary>
internal static class YieldReport
{
    private const string Definitions =
        "A unit belongs to the group of its first run for that product and operation, and its later runs count towards that group. "
        + "Every run is an attempt, errors and aborts too. First pass: the first run passed. Second pass: the first or the second did. "
        + "Final: the latest did. Retested: units with more than one run. Errors (faults of the station) and aborts count runs. "
        + "Shifts start at 06:00, 14:00 and 22:00; weeks are ISO weeks. Nothing is rounded up to 100 %.";

    public static void Write(YieldReportData data, Stream output)
    {
        var zone = data.Filter.Zone;
        var footer = $"Yield report  ·  made {Wording.Time(TimeZoneInfo.ConvertTime(data.Made, zone))}";
        Pages.Write(output, "Yield report", footer, data.Simulated, pages =>
        {
            pages.Title("Yield report", Period(data.Filter));
            pages.Paragraph(Scope(data.Filter), TextStyle.Quiet);
            pages.Skip(8);
            if (Yield.By(data.Units, null, zone) is not [var all])
            {
                pages.Heading("No units");
                pages.Paragraph("No unit's first run matches these filters. Check the dates, the zone and the names.", TextStyle.Body);
                return;
            }

            pages.Draw(60, (canvas, box) => DrawHeadlines(canvas, box, all));
            var groups = Yield.By(data.Units, data.By, zone);
            pages.Heading($"Yield by {data.By.Name()}", keepWith: YieldChart.Height);
            pages.Draw(YieldChart.Height, (canvas, box) => YieldChart.Draw(canvas, box, groups));
            DrawFailures(pages, data.Failures);
            DrawTable(pages, data.By, groups);
            if (data.By != YieldGrouping.Lot)
            {
                DrawTable(pages, YieldGrouping.Lot, Yield.By(data.Units, YieldGrouping.Lot, zone));
            }

            pages.Heading("Definitions", keepWith: 3 * TextStyle.Small.LineHeight);
            pages.Paragraph(Definitions, TextStyle.Small);
        });
    }

    private static string Period(RunFilter filter) => (filter.From, filter.To) switch
    {
        (null, null) => "All dates",
        (var from, null) => Invariant($"From {from:yyyy-MM-dd}"),
        (null, var to) => Invariant($"Up to {to:yyyy-MM-dd}"),
        var (from, to) => Invariant($"{from:yyyy-MM-dd} to {to:yyyy-MM-dd}"),
    };

    private static string Scope(RunFilter filter) =>
        $"Product: {filter.Product ?? "all"}  ·  Lot: {filter.Lot ?? "all"}  ·  Station: {filter.Station ?? "all"}"
        + $"  ·  Time zone: {filter.Zone.Id}";

    private static void DrawHeadlines(ICanvas canvas, Box box, YieldRow all)
    {
        const double Gap = 5;
        (string Name, string Figure, string Detail, Ink Ink)[] tiles =
        [
            ("Units", Wording.Count(all.Units), Wording.Count(all.Runs, "run"), Ink.Text),
            Share("First-pass yield", all.FirstPass),
            Share("Second-pass yield", all.PassedBySecond),
            Share("Final yield", all.LastPassed),
            ("Retested", Wording.Count(all.Retested), $"{Wording.Percent(all.Retested, all.Units)} of units", Ink.Text),
            Trouble("Station errors", all.Errors),
            Trouble("Aborts", all.Aborts),
        ];
        var width = (box.Width + Gap) / tiles.Length - Gap;
        foreach (var (index, (name, figure, detail, ink)) in tiles.Index())
        {
            var tile = box with { Left = box.Left + index * (width + Gap), Width = width };
            canvas.Fill(ink.Tint(0.06), tile);
            canvas.Text(name, tile.At(0.5, 0.8), TextStyle.Small, Align.Centre);
            canvas.Text(figure, tile.At(0.5, 0.5), new(figure.Length > 7 ? 12 : 16, ink, Bold: true), Align.Centre);
            canvas.Text(detail, tile.At(0.5, 0.2), TextStyle.Small, Align.Centre);
        }

        (string, string, string, Ink) Share(string name, long units) =>
            (name, Wording.Percent(units, all.Units), Wording.Count(units, "unit"), Ink.Accent);

        (string, string, string, Ink) Trouble(string name, long runs) =>
            (name, Wording.Count(runs), $"{Wording.Percent(runs, all.Runs)} of runs", runs > 0 ? Ink.Caution : Ink.Text);
    }

    private static void DrawFailures(Pages pages, IReadOnlyList<FailureCount> failures)
    {
        var pareto = new ParetoChart(failures);
        pages.Heading("Failures, commonest first", keepWith: pareto.Height);
        if (failures.Count == 0)
        {
            pages.Paragraph("No step failed.", TextStyle.Body);
            return;
        }

        pages.Draw(pareto.Height, pareto.Draw);
    }

    private static void DrawTable(Pages pages, YieldGrouping by, IReadOnlyList<YieldRow> rows)
    {
        string[] headings = ["Units", "First pass", "Second pass", "Final", "Retested", "Errors", "Aborts"];
        var table = new Table([new($"{by}", 119), .. headings.Select(heading => new Column(heading, 56, Align.Right))]);
        pages.Heading($"By {by.Name()}", keepWith: 30);
        table.Draw(pages, rows.Select(row => new Row(
            row.Group,
            Wording.Count(row.Units),
            Wording.Percent(row.FirstPass, row.Units),
            Wording.Percent(row.PassedBySecond, row.Units),
            Wording.Percent(row.LastPassed, row.Units),
            Wording.Count(row.Retested),
            Wording.Count(row.Errors),
            Wording.Count(row.Aborts))));
    }
}
