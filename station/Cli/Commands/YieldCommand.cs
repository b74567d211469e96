using System.CommandLine;
using Station.Db;
using Station.Reports;

namespace Station.Cli;

internal static class YieldCommand
{
    public static readonly Option<string> By = Common.ChoiceOption<YieldGrouping>("--by", "How to group units, by their first run.");

    public static Command Create()
    {
        var command = new Command("yield", "Count the units that passed first time, and in the end.") { By }.WithFilters();
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    public static void Show(Screen screen, IReadOnlyList<YieldRow> rows, bool simulated)
    {
        screen.Table(
            [
                simulated ? "SIMULATED" : "Group", "Units", "First pass", "By second", "Ever passed", "Last passed", "Retested",
                "Errors", "Aborts",
            ],
            rows.Select(row => new Span[]
            {
                row.Group, $"{row.Units}", Share(row.FirstPass, row), Share(row.PassedBySecond, row), Share(row.EverPassed, row),
                Share(row.LastPassed, row), $"{row.Retested}", $"{row.Errors}", $"{row.Aborts}",
            }));

        static string Share(long count, YieldRow row) => $"{count} ({Wording.Percent(count, row.Units)})";
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var (filter, by) = (args.Filter(), args.Choice<YieldGrouping>(By));
        using var records = await Records.OpenAsync(args.DataFolder());
        var (rows, simulated) = (Yield.By(await records.UnitsAsync(filter), by, filter.Zone), await records.AreSimulatedAsync());
        args.Print(rows, screen =>
        {
            Show(screen, rows, simulated);
            screen.Line(
                Screen.Dim(rows is [] ? "No unit had its first run within these filters." : $"Days are in the zone {filter.Zone.Id}."));
        });
        return ExitCode.Success;
    }
}
