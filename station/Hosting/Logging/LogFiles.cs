using Serilog;
using Serilog.Core;
using Serilog.Events;
using Station.Db;

namespace Station.Hosting;

/// <summary>
/// The rotated files in a data folder's <c>logs</c>. Each process that runs at the same time has a numbered set of its own, so
/// none waits for another or writes over it. One thread calls this, and nothing is ever thrown at it.
/// </summary>
/// <param name="complain">Told once if the files cannot be written.</param>
internal sealed class LogFiles(DataFolder data, Action<string> complain) : ILogEventSink, ILoggingFailureListener, IDisposable
{
    public const int FileBytes = 2 << 20, FilesKept = 30, Sets = 16;

    private const int MostWaiting = 100;

    private readonly Queue<LogEvent> waiting = [];
    private FileStream? claim;
    private Logger? files;
    private bool hasFailed;
    private bool hasComplained;

    public static string FolderIn(DataFolder data) => Path.Combine(data.Path, "logs");

    /// <summary>Lines wait for the data folder to be there, since a command that is refused must leave none behind.</summary>
    public void Emit(LogEvent logEvent)
    {
        waiting.Enqueue(logEvent);
        if (waiting.Count > MostWaiting)
        {
            waiting.Dequeue();
        }

        Try(() =>
        {
            files ??= Directory.Exists(data.Path) ? Open() : null;
            while (files is not null && waiting.TryDequeue(out var next))
            {
                files.Write(next);
            }
        });
        if (hasFailed)
        {
            // The next line tries afresh.
            Dispose();
        }
    }

    public void OnLoggingFailed(
        object sender, LoggingFailureKind kind, string message, IReadOnlyCollection<LogEvent>? events, Exception? exception) =>
        Fail(exception?.Message ?? message);

    public void Dispose()
    {
        Try(() => files?.Dispose());
        claim?.Dispose();
        (files, claim, hasFailed) = (null, null, false);
    }

    private Logger Open()
    {
        var folder = Directory.CreateDirectory(FolderIn(data)).FullName;
        var set = ClaimSet(folder);
        return new LoggerConfiguration().WriteTo.Fallible(
            to => to.File(
                new LogLine(), Path.Combine(folder, $"{set}-.jsonl"), fileSizeLimitBytes: FileBytes, rollingInterval: RollingInterval.Day,
                rollOnFileSizeLimit: true, retainedFileCountLimit: FilesKept),
            this).CreateLogger();
    }

    /// <returns>The name of the first set that no other process has.</returns>
    private string ClaimSet(string folder)
    {
        for (var number = 1; ; number++)
        {
            try
            {
                claim = File.Open(Path.Combine(folder, $".station{number}.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
                return $"station{number}";
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException && number < Sets)
            {
                // Another process has it, or another user made it.
            }
        }
    }

    private void Try(Action work)
    {
        try
        {
            work();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            Fail(exception.Message);
        }
    }

    private void Fail(string cause)
    {
        if (!hasComplained)
        {
            complain($"The log in {FolderIn(data)} cannot be written, which stops no test. {cause}");
        }

        hasFailed = hasComplained = true;
    }
}
