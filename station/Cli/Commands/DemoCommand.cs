using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Hosting;
using Station.Reports;

namespace Station.Cli;

internal static class DemoCommand
{
    private const int MostUnits = 100_000, MostDays = 366, UnitsInShift = 25, UnitsADay = 20;

    private static readonly Option<int?> Units = new("--units")
    {
        Description = $"How many units: {UnitsInShift} by default, or {UnitsADay} for each of --days.",
        HelpName = "N",
    };

    private static readonly Option<int?> Days = new("--days")
    {
        Description = "Make this many days of history on four sockets, such as 30, with a drifting lot and a bad socket to find.",
        HelpName = "N",
    };

    public static Command Create()
    {
        var command = new Command("demo", "Simulate a shift, with defects and retests, and write its reports.")
        {
            Common.Device, Units, Days, Common.Seed,
        };
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var (folder, screen, days) = (args.DataFolder(), args.Screen(), args.GetValue(Days));
        var units = args.GetValue(Units) ?? days * UnitsADay ?? UnitsInShift;
        if (days is < 1 or > MostDays)
        {
            throw new BadInputException($"--days must be from 1 to {MostDays}, but is {days}.");
        }

        if (units is < 1 or > MostUnits)
        {
            throw new BadInputException($"--units must be from 1 to {MostUnits}, but is {units}.");
        }

        using var signals = new Signals();
        var (family, seed) = (Family.Named(args.GetRequiredValue(Common.Device)), args.GetValue(Common.Seed));
        var runs = days is null
            ? new Demo(family, folder, units, seed).RunAsync(signals.Stop, Screen.Errors.Complain)
            : new DemoHistory(family, folder, days.Value, units, seed).RunAsync(signals.Stop, Screen.Errors.Complain);
        string? serial = null;
        await foreach (var run in runs)
        {
            args.Print(run, _ => Show(screen, run, retest: run.Serial == serial, briefly: days is not null));
            serial = run.Serial;
        }

        var report = Path.Combine(folder.Reports, ReportFiles.YieldName());
        using var records = await Records.OpenAsync(folder);
        var inquiry = new Inquiry(records, new(term => term == "by" && days is null ? "lot" : null));
        await ReportFiles.WriteYieldAsync(inquiry, report, overwrite: false);

        screen.Line();
        screen.Warn("SIMULATED");
        screen.Show((await inquiry.AnswerAsync(Topic.Overview)).Passages.Where(passage => passage is Headlines or Alert));
        screen.Line();
        screen.Line($"Records:       {folder.Database}");
        screen.Line(days is null ? $"Unit reports:  {folder.Reports}" : $"Pages:         station serve --data {folder.Path}");
        screen.Line($"Yield report:  {report}");
        return signals.Stop.Reason is null ? ExitCode.Success : ExitCode.Aborted;
    }

    private static void Show(Screen screen, RunRecord run, bool retest, bool briefly)
    {
        if (briefly)
        {
            screen.Status($"{run.Started:yyyy-MM-dd HH:mm}  {run.Serial}  {run.Lot}");
            return;
        }

        screen.Line(
            Screen.Dim($"{run.Started:HH:mm}  "), $"{run.Serial}  {run.Lot}  ", Screen.Word(run.Verdict),
            Screen.Dim(retest ? " retest " : " "), RunText.Causes(run).FirstOrDefault() ?? "");
    }
}
