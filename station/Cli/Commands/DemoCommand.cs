using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Hosting;
using Station.Reports;

namespace Station.Cli;

internal static class DemoCommand
{
    private const int MostUnits = 100_000;

    private static readonly Option<int> Units = new("--units")
    {
        Description = "How many units.",
        HelpName = "N",
        DefaultValueFactory = _ => 25,
    };

    public static Command Create()
    {
        var command = new Command("demo", "Simulate a shift, with defects and retests, and write its reports.")
        {
            Common.Device, Units, Common.Seed,
        };
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var (folder, screen, units) = (args.DataFolder(), args.Screen(), args.GetValue(Units));
        if (units is < 1 or > MostUnits)
        {
            throw new BadInputException($"--units must be from 1 to {MostUnits}, but is {units}.");
        }

        using var signals = new Signals();
        var demo = new Demo(Family.Named(args.GetRequiredValue(Common.Device)), folder, units, args.GetValue(Common.Seed));
        string? serial = null;
        await foreach (var run in demo.RunAsync(signals.Stop, Screen.Errors.Complain))
        {
            args.Print(run, _ => screen.Line(
                Screen.Dim($"{run.Started:HH:mm}  "), $"{run.Serial}  {run.Lot}  ", Screen.Word(run.Verdict),
                Screen.Dim(run.Serial == serial ? " retest " : " "), RunText.Causes(run).FirstOrDefault() ?? ""));
            serial = run.Serial;
        }

        var filter = new RunFilter(TimeZoneInfo.Local);
        var report = Path.Combine(folder.Reports, ReportFiles.YieldName());
        using var records = await Records.OpenAsync(folder);
        await ReportFiles.WriteYieldAsync(records, filter, YieldGrouping.Lot, report, overwrite: false);

        screen.Line();
        YieldCommand.Show(screen, Yield.By(await records.UnitsAsync(filter), YieldGrouping.Lot, filter.Zone), simulated: true);
        screen.Line();
        screen.Line($"Records:       {folder.Database}");
        screen.Line($"Unit reports:  {folder.Reports}");
        screen.Line($"Yield report:  {report}");
        return signals.Stop.Reason is null ? ExitCode.Success : ExitCode.Aborted;
    }
}
