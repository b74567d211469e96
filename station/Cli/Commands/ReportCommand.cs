using System.CommandLine;
using Station.Hosting;

namespace Station.Cli;

internal static class ReportCommand
{
    private static readonly Option<string> Out = new("--out") { Description = "The PDF to write.", HelpName = "FILE", Required = true };

    public static Command Create()
    {
        var unit = new Command("unit", "The certificate of a unit's last run, with its history.")
        {
            Common.Serial, Out, Common.Overwrite,
        }.WithFilters();
        unit.SetAction(async (args, _) =>
        {
            ReportFiles.WriteUnit(await ShowCommand.RunsAsync(args), args.GetRequiredValue(Out), args.GetValue(Common.Overwrite));
            return Written(args);
        });

        var yield = new Command("yield", "The report for a quality meeting: a one-page summary, and then each question in turn.")
        {
            Out, Common.Overwrite, Common.Config,
        }.WithFilters().WithTerms("by", "shifts", "measurement", "min", "max", "sequence", "serial", "component", "firmware", "instrument");
        yield.SetAction((args, _) => args.InquireAsync(async inquiry =>
        {
            await ReportFiles.WriteYieldAsync(inquiry, args.GetRequiredValue(Out), args.GetValue(Common.Overwrite));
            Written(args);
        }));

        return new("report", "Write a PDF from the stored records.") { unit, yield };
    }

    private static int Written(ParseResult args)
    {
        var file = args.GetRequiredValue(Out);
        args.Print(new { file }, screen => screen.Line($"Wrote {file}"));
        return ExitCode.Success;
    }
}
