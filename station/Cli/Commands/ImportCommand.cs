using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Reports;

namespace Station.Cli;

internal static class ImportCommand
{
    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "OpenHTF JSON, ATML, CSV or XLSX files, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string> Zone = Text("--zone", "ZONE", "The zone of times that name none. Local by default.");
    private static readonly Option<string> Encoding = Text("--encoding", "NAME", "Of text files with no byte-order mark, such as big5.");
    private static readonly Option<string> Order = Common.ChoiceOption<DateOrder>("--date-order", "How to read a date such as 03/04/2026.");
    private static readonly Option<string> Mark = Common.ChoiceOption<DecimalMark>("--decimal", "How to read a number such as 1,234.");
    private static readonly Option<string> Sheet = Text("--sheet", "NAME", "Only this sheet of a workbook.");
    private static readonly Option<string> Product = Text("--product", "NAME", "The product of runs that name none.");
    private static readonly Option<string> Operation = Text("--operation", "NAME", "The operation of runs that name none.");
    private static readonly Option<string> StationName = Text("--station", "NAME", "The station of runs that name none.");
    private static readonly Option<string> Lot = Text("--lot", "L", "The lot of runs that name none.");
    private static readonly Option<string[]> Column = Pairs("--column", "ROLE=HEADING", "Names a table's column, such as serial=Label.");
    private static readonly Option<string[]> Limit = Pairs("--limit", "MEASUREMENT=NAME", "Its limits are in NAME_min and NAME_max.");
    private static readonly Option<string[]> Word = Pairs("--verdict", "WORD=VERDICT", "What a table's own word means, such as 0=pass.");
    private static readonly Option<bool> DryRun = new("--dry-run") { Description = "Say how the files read, but add nothing." };

    public static Command Create()
    {
        var command = new Command("import", "Add runs from other testers' files, or from an export.")
        {
            Files, Zone, Encoding, Order, Mark, Sheet, Product, Operation, StationName, Lot, Column, Limit, Word, DryRun,
        };
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var (options, screen, isDryRun) = (OptionsOf(args), args.Screen(), args.GetValue(DryRun));
        var found = args.GetRequiredValue(Files)
            .Select(path => path is ['-', '-', ..] && !Path.Exists(path) ? throw args.UnknownOption(path) : ImportPaths.Find(path))
            .ToList();
        List<string> paths = [.. found.SelectMany(each => each.Files)];
        List<FileOutcome> files = [];
        using var signals = new Signals();
        using var store = await ImportStore.OpenAsync(args.DataFolder());
        var (shown, importer) = ("", new Importer(store, options) { IsDryRun = isDryRun });
        HashSet<string> said = [];
        try
        {
            foreach (var path in paths)
            {
                files.Add(await importer.ImportAsync(path, (stage, share) => Progress(stage, path, share), signals.Cancellation));
                Show(files[^1]);
            }
        }
        catch (OperationCanceledException)
        {
            Screen.Errors.Complain($"Stopped before anything of {paths[files.Count]} was added.");
        }

        var summary = new
        {
            Runs = files.Sum(file => file.Runs),
            Added = files.Sum(file => file.Added),
            AlreadyStored = files.Sum(file => file.AlreadyStored),
            BadFiles = files.Count(file => file.Error is not null),
            OtherFiles = found.Sum(each => each.Others),
            Zone = options.Zone.Id,
            Files = files,
        };
        args.Print(summary, _ => screen.Line(Screen.Bold(
            $"{Counts(summary.Runs, summary.Added, summary.AlreadyStored)}. "
            + $"Files: {files.Count - summary.BadFiles} read, {summary.BadFiles} refused"
            + (summary.OtherFiles > 0 ? $", {summary.OtherFiles} of other kinds passed over." : "."))));
        return signals.Cancellation.IsCancellationRequested ? ExitCode.Aborted
            : summary.BadFiles > 0 ? ExitCode.BadInput
            : ExitCode.Success;

        void Progress(string stage, string path, double share)
        {
            if ($"{stage} file {files.Count + 1} of {paths.Count}, {share * 100:F0}%: {path}" is var status && status != shown)
            {
                screen.Status(shown = status);
            }
        }

        // A folder of a thousand reports would otherwise say the same a thousand times. The JSON has each file's notes.
        void Show(FileOutcome file)
        {
            if (file.Error is { } error)
            {
                screen.EraseStatus();
                Screen.Errors.Complain(error);
                return;
            }

            var kind = $" ({file.Format?.Name()}{(file.Encoding is null ? "" : $", {file.Encoding}")})";
            screen.Line(file.File, Screen.Dim(kind), $": {Counts(file.Runs, file.Added, file.AlreadyStored)}");
            foreach (var note in file.Notes.Where(said.Add))
            {
                screen.Warn($"  {note}");
            }
        }

        string Counts(long runs, long added, long stored) =>
            $"{Wording.Count(runs, "run")}, "
            + (isDryRun ? "only checked" : $"{Wording.Count(added)} added, {Wording.Count(stored)} already stored");
    }

    private static ImportOptions OptionsOf(ParseResult args) => new(Terms.ZoneNamed(args.GetValue(Zone)))
    {
        Encoding = args.GetValue(Encoding) is not { } name ? null : SavedText.Named(name) ?? throw new BadInputException(
            $"Unknown encoding '{name}'. Give a name such as utf-8, utf-16, gb18030, big5, shift_jis or windows-1252."),
        DateOrder = args.Choice<DateOrder>(Order),
        DecimalMark = args.Choice<DecimalMark>(Mark),
        Sheet = args.GetValue(Sheet),
        Product = args.GetValue(Product),
        Operation = args.GetValue(Operation),
        Station = args.GetValue(StationName),
        Lot = args.GetValue(Lot),
        Columns = [.. PairsOf(args, Column).Select(pair => (Common.Choice<Reports.Role>(pair.Key, Column), pair.Value))],
        Limits = PairsOf(args, Limit).ToDictionary(),
        Verdicts = PairsOf(args, Word).ToDictionary(pair => pair.Key, pair => Common.Choice<Verdict>(pair.Value, Word)),
    };

    private static IEnumerable<(string Key, string Value)> PairsOf(ParseResult args, Option<string[]> option) =>
        (args.GetValue(option) ?? []).Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, var value]
            ? (key, value)
            : throw new BadInputException($"{option.Name} takes {option.HelpName}, but was given '{text}'."))
        .Reverse().DistinctBy(pair => option == Column ? $"{pair}" : pair.key).Reverse();

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    private static Option<string[]> Pairs(string name, string value, string description) =>
        new(name) { Description = $"{description} May be repeated.", HelpName = value };
}
