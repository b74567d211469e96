using System.Threading.Channels;
using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Hosting;

/// <summary>Writes each run's PDF behind the line's back, from what the store holds. A failure is shown and logged, and no more.</summary>
internal sealed class ReportQueue
{
    private readonly Channel<(Guid Id, string Serial)> waiting = Channel.CreateUnbounded<(Guid, string)>();
    private readonly DataFolder folder;
    private readonly SocketParts socket;
    private readonly Task writing;

    public ReportQueue(DataFolder folder, SocketParts socket)
    {
        (this.folder, this.socket) = (folder, socket);
        writing = Task.Run(WriteEachAsync);
    }

    public void Add(RunRecord run) => waiting.Writer.TryWrite((run.Id, run.Serial!));

    public Task FinishAsync()
    {
        waiting.Writer.TryComplete();
        return writing;
    }

    private async Task WriteEachAsync()
    {
        await foreach (var (id, serial) in waiting.Reader.ReadAllAsync())
        {
            try
            {
                using var records = await Records.OpenAsync(folder);
                var history = (await records.RunsOfAsync(serial, new(TimeZoneInfo.Local))).ToList();
                var upToRun = history[..(history.FindIndex(run => run.Id == id) + 1)];
                ReportFiles.WriteUnit(
                    upToRun is [.., { Ended: not null }] ? upToRun : throw new StationFaultException("Its record is not on disk."),
                    Path.Combine(folder.Reports, ReportFiles.UnitName(serial, id)),
                    overwrite: false);
            }
            catch (Exception exception)
            {
                var message =
                    $"The report of {serial} was not written. {Outcome.Of(exception).Message} `station report unit` makes it again.";
                socket.Announce(message);
                await socket.LogAsync(EventKind.ReportFailed, message);
            }
        }
    }
}
