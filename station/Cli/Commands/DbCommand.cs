using System.CommandLine;
using Station.Db;

namespace Station.Cli;

/// <summary>Looks after the station's database and the factory's.</summary>
internal static class DbCommand
{
    public static Command Create()
    {
        var migrate = new Command("migrate", "Make or upgrade the tables: the server's if one is named, else the data folder's.")
        {
            ServerOption.Option,
        };
        migrate.SetAction((args, _) => MigrateAsync(args));

        var stations = new Command("stations", "List the stations that deliver to the server, with their clocks.") { ServerOption.Option };
        stations.SetAction((args, _) => ListStationsAsync(args));

        return new("db", "Look after the databases.")
        {
            BackupCommands.Verify(), BackupCommands.Backup(), BackupCommands.Restore(), migrate, stations,
        };
    }

    private static async Task MigrateAsync(ParseResult args)
    {
        var (server, folder) = (args.Server(), args.DataFolder());
        var (database, version) = server is null
            ? (folder.Database, await folder.UseAsync(connection => folder.Schema.VersionAsync(connection, folder.Database)))
            : (server.Name, await server.MigrateAsync());
        args.Print(new { database, version }, screen => screen.Line($"{database} is at version {version} of the schema."));
    }

    private static async Task ListStationsAsync(ParseResult args)
    {
        var stations = await StationRoll.ListAsync(args.RequiredServer());
        args.Print(stations, screen => screen.Table(
            ["Station", "Software", "Last seen", "Waiting", "Set aside", "Clock ahead"],
            from each in stations
            let ahead = $"{each.ClockAheadSeconds:0.0} s"
            select new Span[]
            {
                each.Name, each.Software, $"{each.Seen.ToLocalTime():yyyy-MM-dd HH:mm:ss zzz}", $"{each.Waiting}", $"{each.SetAside}",
                each.ClockIsWrong ? Screen.Warning($"{ahead}: WRONG") : ahead,
            }));
    }
}
