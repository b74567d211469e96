using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Cli;

/// <summary>An engineer's care of a socket. It touches only the records, so it works while the station runs.</summary>
internal static class SocketCommand
{
    private static readonly Argument<string> Socket = new("SOCKET")
    {
        Description = "Its name in the station file. It may be left out where there is only one.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Reason = new("--reason")
    {
        Description = "What was found or done. It goes into the audit log.",
        HelpName = "TEXT",
        Required = true,
    };

    public static Command Create() => new("socket", "Unlock a socket, or record its service.")
    {
        Create("unlock", "Lift the lock that followed failures in a row.", "Its count of failures in a row", upkeep => upkeep.UnlockAsync),
        Create("serviced", "Record that its contacts were serviced.", "Its contact count", upkeep => upkeep.RecordServiceAsync),
    };

    private static Command Create(string name, string description, string count, Func<Upkeep, Func<string, string, Override, Task>> record)
    {
        var command = new Command(name, description) { Socket, Reason, Engineer.Name, Common.Config };
        command.SetAction(async (args, _) =>
        {
            var upkeep = new Upkeep(args.DataFolder(), Clock.Real);
            var (station, socket) = await FindAsync(args, upkeep);
            var word = await Engineer.WordAsync(args, args.GetRequiredValue(Reason));
            await record(upkeep)(station, socket, word);
            args.Print(
                new { station, socket, word.Engineer, word.Reason },
                screen => screen.Line($"Recorded for socket {socket} of {station}. {count} starts again."));
            return ExitCode.Success;
        });
        return command;
    }

    /// <summary>A socket that has no runs is refused: the wrong folder or station file would otherwise seem to have worked.</summary>
    private static async Task<(string Station, string Socket)> FindAsync(ParseResult args, Upkeep upkeep)
    {
        var (folder, station) = (args.DataFolder(), args.FindStation());
        var socket = args.GetValue(Socket) is null && station.Sockets.Count > 1
            ? throw new BadInputException($"{station.Path} has the sockets {string.Join(", ", station.Sockets.Keys)}. Name one.")
            : station.SocketNamed(args.GetValue(Socket));
        return File.Exists(folder.Database) && await upkeep.HasRunsAsync(station.Name, socket)
            ? (station.Name, socket)
            : throw new BadInputException($"{folder.Path} holds no run of socket {socket} at {station.Name}. Check --data and --config.");
    }
}
