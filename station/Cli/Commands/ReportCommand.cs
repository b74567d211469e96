using System.CommandLine;
using Station.Db;
using Station.Hosting;
using Station.Reports;

namespace Station.Cli;

internal static class ReportCommand
{
    private static readonly Option<string> Out = new("--out") { Description = "The PDF to write.", HelpName = "FILE", Required = true };
    private static readonly Option<bool> Overwrite = new("--overwrite") { Description = "Replace the file if it exists." };

    public static Command Create()
    {
        var unit = new Command("unit", "The certificate of a unit's last run, with its history.")
        {
            Common.Serial, Out, Overwrite,
        }.WithFilters();
        unit.SetAction(async (args, _) =>
        {
            ReportFiles.WriteUnit(await ShowCommand.RunsAsync(args), args.GetRequiredValue(Out), args.GetValue(Overwrite));
            return Written(args);
        });

        var yield = new Command("yield", "Yield and the commonest failures.") { YieldCommand.By, Out, Overwrite }.WithFilters();
        yield.SetAction(async (args, _) =>
        {
            var (filter, by) = (args.Filter(), args.Choice<YieldGrouping>(YieldCommand.By) ?? YieldGrouping.Day);
            using var records = await Records.OpenAsync(args.DataFolder());
            await ReportFiles.WriteYieldAsync(records, filter, by, args.GetRequiredValue(Out), args.GetValue(Overwrite));
            return Written(args);
        });

        return new("report", "Write a PDF from the stored records.") { unit, yield };
    }

    private static int Written(ParseResult args)
    {
        var file = args.GetRequiredValue(Out);
        args.Print(new { file }, screen => screen.Line($"Wrote {file}"));
        return ExitCode.Success;
    }
}
