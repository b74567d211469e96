using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Hosting;

namespace Station.Cli;

internal static class RepairCommand
{
    private static readonly Option<string> Note = new("--note") { Description = "What was done.", HelpName = "TEXT", Required = true };
    private static readonly Option<string> Author = new("--by")
    {
        Description = "Who did it. By default, this computer's user.",
        HelpName = "NAME",
    };

    public static Command Create()
    {
        var command = new Command("repair", "Add a repair note to a unit, which gives it its retests back.")
        {
            Common.Serial, Note, Author, Common.Config, ServerOption.Option,
        };
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var (folder, server, typed) = (args.DataFolder(), args.Server(), args.GetRequiredValue(Common.Serial));

        // The unit may have failed on another station, and a repair bench may have no runs of its own.
        var last = server is null || File.Exists(folder.Database) ? await LastRunAsync(folder, typed) : null;
        last ??= server is null ? null : await LastRunAsync(server, typed);
        if (last?.Serial is not { } serial)
        {
            throw new BadInputException($"{server?.Name ?? folder.Path} holds no run of '{typed}'. Check the serial and its letter case.");
        }

        var station = args.FindStation();
        var note = await new Upkeep(folder, Clock.Real).AddRepairAsync(
            station.Path is null ? last.Station : station.Name,
            serial,
            args.GetValue(Author) ?? Environment.UserName,
            args.GetRequiredValue(Note));
        args.Print(note, screen => screen.Line($"The repair of {serial} is recorded."));
        await DeliveryText.FinishAsync(Courier.Start(folder, server, station));
        return ExitCode.Success;
    }

    private static async Task<RunRecord?> LastRunAsync(IRecordStore store, string typed)
    {
        using var records = await Records.OpenAsync(store);
        var serial = await records.HasRunsOfAsync(typed) ? typed : Label.Read(typed).Serial;
        return serial is not null && await records.RunsOfAsync(serial, new(TimeZoneInfo.Local)) is [.., var last] ? last : null;
    }
}
