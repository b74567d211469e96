using System.CommandLine;
using Station.Db;
using Station.Domain;

namespace Station.Cli;

/// <summary>The <c>db</c> commands that keep a data folder's records safe.</summary>
internal static class BackupCommands
{
    public static Command Backup()
    {
        var to = new Option<string>("--to") { Description = "Where backups go. By default backups/ in the data folder.", HelpName = "DIR" };
        var keep = new Option<int?>("--keep") { Description = "Keep only this database's newest N backups there.", HelpName = "N" };
        var command = new Command("backup", "Make a checked copy of the database, also while testing goes on.") { to, keep };
        command.SetAction((args, _) => BackUpAsync(args, args.GetValue(to), args.GetValue(keep)));
        return command;
    }

    public static Command Restore()
    {
        var file = new Argument<string>("BACKUP") { Description = "A file that `db backup` made." };
        var command = new Command("restore", "Put a backup in the database's place, and keep what was there aside.") { file };
        command.SetAction((args, _) => RestoreAsync(args, args.GetRequiredValue(file)));
        return command;
    }

    public static Command Verify()
    {
        var file = new Argument<string?>("BACKUP") { Description = "By default, the database in use.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("verify", "Look for damage, and for verdicts that disagree with their steps.") { file };
        command.SetAction((args, _) => VerifyAsync(args, args.GetValue(file)));
        return command;
    }

    private static async Task BackUpAsync(ParseResult args, string? to, int? keep)
    {
        var folder = args.DataFolder();
        var place = to is "" || File.Exists(to) ? throw new BadInputException($"--to must name a folder, and '{to}' does not.") : to;
        var backup = await new Backups(folder, place ?? folder.Backups, TimeProvider.System).MakeAsync(
            keep < 1 ? throw new BadInputException("--keep is at least 1, for the backup that is being made.") : keep);
        args.Print(backup, screen =>
        {
            screen.Line($"{backup.File} is checked, and holds {Runs(backup.Runs)} in {backup.Bytes / (double)DiskSpace.Megabyte:0.0} MB.");
            backup.Removed.ToList().ForEach(old => screen.Line(Screen.Dim($"Removed {old}")));
        });
    }

    private static async Task RestoreAsync(ParseResult args, string backup)
    {
        var restored = await Restoration.MakeAsync(args.DataFolder(), backup, TimeProvider.System);
        args.Print(restored, screen =>
        {
            screen.Line($"{restored.Database} is restored, with {Runs(restored.Runs)}. Users and tokens are as they were in the backup.");
            if (restored.KeptAside is { } aside)
            {
                screen.Line($"What it replaced is kept in {aside}. Carried over from there: {Runs(restored.CarriedOver)}.");
            }

            if (restored.Lost is not 0)
            {
                screen.Warn(
                    (restored.Lost is { } lost ? $"Records there that cannot be read or trusted: {lost}." : "It could not be read.")
                    + " A unit that was tested since the backup may show an older verdict, or none.");
            }
        });
    }

    private static async Task<int> VerifyAsync(ParseResult args, string? backup)
    {
        var folder = args.DataFolder();
        if (backup is null)
        {
            folder.RequireRecords();
        }
        else if (!File.Exists(backup))
        {
            throw new BadInputException($"There is no file {backup}. Name a backup, or leave it out for the database in use.");
        }

        var found = await Verification.OfAsync(folder, backup ?? folder.Database);
        args.Print(found, screen =>
        {
            foreach (var problem in found.Problems)
            {
                screen.Complain(problem.Run is null ? problem.Message : $"{problem.Serial}, run {problem.Run}: {problem.Message}");
            }

            screen.Line(
                found.Ok ? $"{found.Database} is sound: no damage, and no verdict at odds with its steps in {Runs(found.Runs)}."
                : backup is null ? $"{found.Database} cannot be trusted. End Station, and give a sound backup to `station db restore`."
                : $"{found.Database} cannot be trusted. Try an older backup.");
        });
        return found.Ok ? ExitCode.Success : ExitCode.StationError;
    }

    private static string Runs(long count) => count == 1 ? "1 run" : $"{count} runs";
}
