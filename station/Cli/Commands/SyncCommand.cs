using System.CommandLine;
using Station.Db;
using Station.Domain;
using Station.Reports;

namespace Station.Cli;

/// <summary>Delivers the outbox once. Being killed at any moment loses nothing, so it needs no handling of signals.</summary>
internal static class SyncCommand
{
    public static Command Create()
    {
        var command = new Command("sync", "Deliver this station's records to the factory's server.") { ServerOption.Option, Common.Config };
        command.SetAction((args, _) => RunAsync(args));
        return command;
    }

    private static async Task<int> RunAsync(ParseResult args)
    {
        var (server, folder) = (args.RequiredServer(), args.DataFolder());
        folder.RequireRecords();

        // With no station file at hand, the computer's name would stand on the server's list as a second station.
        var file = args.FindStation();
        var station = (file.Path is null ? await folder.UseAsync(connection => new Outbox(connection).StationAsync()) : null) ?? file.Name;
        var forwarder = new Forwarder(folder, server, station, TimeProvider.System);
        try
        {
            var delivered = await forwarder.DeliverAsync(retry: true, CancellationToken.None);
            var status = forwarder.Status;
            var backlog = status.Backlog;
            args.Print(
                new
                {
                    status.Server,
                    delivered,
                    backlog.Waiting,
                    backlog.SetAside,
                    backlog.Rejections,
                    status.ClockAheadSeconds,
                    status.ClockIsWrong,
                },
                screen => screen.Line($"Delivered {Wording.Count(delivered, "record")} to {server.Name}."));
            DeliveryText.Warn(status);
            return backlog.SetAside == 0 ? ExitCode.Success : ExitCode.StationError;
        }
        catch (StationFaultException)
        {
            await forwarder.CountAsync();
            DeliveryText.Warn(forwarder.Status with { Problem = null });
            throw;
        }
    }
}
