using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Reports;

namespace Station.Cli;

internal static class ExportCommand
{
    private static readonly Option<string> Format = Common.ChoiceOption<FileFormat>("--format", "By default, what --out ends in.");
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The file to write. For openhtf and atml, a folder that gets a file for each run.",
        HelpName = "PATH",
        Required = true,
    };

    private static readonly Option<bool> Full = new("--full")
    {
        Description = "Give CSV the further columns of XLSX: the operation, each step's verdict, every kind of limit, and more.",
    };

    public static Command Create()
    {
        var command = new Command("export", "Write runs in a format that other programs read.")
        {
            Format, Out, Full, Common.Overwrite,
        }.WithFilters();
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var (filter, path, folder) = (args.Filter(), args.GetRequiredValue(Out), args.DataFolder());
        var format = args.Choice<FileFormat>(Format) ?? Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" => FileFormat.Csv,
            ".XLSX" => FileFormat.Xlsx,
            _ => throw new BadInputException($"Name the format with --format {Format.HelpName}."),
        };
        if (path is "" || Path.GetFullPath(path).StartsWith(Path.GetFullPath(folder.Database), StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException($"--out must name a place apart from the database, and '{path}' does not.");
        }

        using var signals = new Signals();
        using var records = await Records.OpenAsync(args.Store());
        try
        {
            var done = await Exporter.SaveAsync(
                records, filter, format, path, args.GetValue(Common.Overwrite), args.GetValue(Full), signals.Cancellation);
            Show(args, path, format, done, await records.AreSimulatedAsync());
            return ExitCode.Success;
        }
        catch (OperationCanceledException)
        {
            Screen.Errors.Complain("Stopped. No file was left half written.");
            return ExitCode.Aborted;
        }
    }

    private static void Show(ParseResult args, string path, FileFormat format, Exported done, bool simulated)
    {
        args.Print(
            new { path, format, done.Runs, done.Existing, simulated },
            screen => screen.Line($"Wrote {Wording.Count(done.Runs, simulated ? "SIMULATED run" : "run")} to {path}"));
        string?[] warnings =
        [
            done is { Runs: 0, Existing: 0 } ? "No finished run is within these filters." : null,
            done.Existing > 0 ? $"Files that were there already, and were left alone: {done.Existing}. --overwrite replaces them." : null,
            done.Simplified > 0
                ? $"Runs whose operation, reference mark or cause of failure these columns omit: {done.Simplified}. --full adds them."
                : null,
        ];
        foreach (var warning in warnings.OfType<string>())
        {
            args.Screen().Warn(warning);
        }
    }
}
