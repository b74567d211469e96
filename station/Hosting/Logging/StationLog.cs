using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Hosting;

/// <summary>
/// What a process did, for whoever looks after the station. It is no record: lines go through a queue, and are dropped rather
/// than waited for.
/// </summary>
internal sealed class StationLog
{
    private static readonly TimeSpan LastLines = TimeSpan.FromSeconds(30);

    private readonly Logger log;
    private Exception? lastFault;

    private StationLog(DataFolder data, Action<string> complain) => log = new LoggerConfiguration()
        .Enrich.WithProperty("process", Environment.ProcessId)
        .WriteTo.Async(queued => queued.Sink(new LogFiles(data, complain)), blockWhenFull: false)
        .CreateLogger();

    /// <summary>Keeps the log for as long as a command runs, from its start to however it ends.</summary>
    /// <param name="complain">Told once, on another thread, if the log cannot be written.</param>
    /// <param name="work">Returns the exit code.</param>
    public static async Task<int> KeepAsync(DataFolder data, string command, Action<string> complain, Func<StationLog, Task<int>> work)
    {
        var kept = new StationLog(data, complain);
        Outcome.SoftwareFaulted += kept.HearFault;
        AppDomain.CurrentDomain.UnhandledException += kept.HearCrash;
        kept.Of("started").Information("Started {command:l}, version {software:l}.", command, Software.Version);
        try
        {
            var exitCode = await work(kept);
            kept.Of("stopped").Information("Stopped with exit code {exit_code}.", exitCode);
            return exitCode;
        }
        catch (Exception exception)
        {
            kept.Of("stopped").Error("Stopped. {cause:l}", Outcome.Of(exception).Message);
            throw;
        }
        finally
        {
            Outcome.SoftwareFaulted -= kept.HearFault;
            AppDomain.CurrentDomain.UnhandledException -= kept.HearCrash;
            await kept.CloseAsync();
        }
    }

    public ILoggerProvider ForWebServer() => new SerilogLoggerProvider(Of("web"));

    public void Listening(string station, IReadOnlyList<string> urls) =>
        Of("listening").Information("Serving {station:l} on {urls:l}.", station, string.Join(' ', urls));

    public void Stopping() => Of("stopping").Information("Asked to stop.");

    public void Warn(string message) => Of("warning").Warning("{message:l}", message);

    /// <summary>It returns at once and never throws, as a socket demands.</summary>
    public void Hear(string socket, SocketEvent news)
    {
        switch (news)
        {
            case RunStarted { Run: var run }:
                Of("run-started", socket, run).Information("Testing {serial:l} as {product:l}.", run.Serial, run.Product);
                break;
            case RunEnded { Run: var run }:
                var blamed = run.Steps.FirstOrDefault(step => step.Verdict is Verdict.Fail or Verdict.Error or Verdict.Aborted);
                Of("run-ended", socket, run)
                    .ForContext("ended", run.Ended?.Name())
                    .ForContext("step", blamed?.Name)
                    .ForContext("cause", blamed?.Message ?? run.Message)
                    .Write(
                        run.Verdict == Verdict.Error ? LogEventLevel.Warning : LogEventLevel.Information,
                        "{serial:l}: {verdict:l} in {seconds} s.", run.Serial, run.Verdict.Name(), run.Seconds);
                break;
            case EventLogged { Entry: var entry }:
                Of(entry.Kind.Name()).ForContext("socket", socket).Warning("{message:l}", entry.Message);
                break;
            case Announced { Message: var message }:
                Of("announced").ForContext("socket", socket).Information("{message:l}", message);
                break;
        }
    }

    /// <summary>One exception may pass several places that report it.</summary>
    private void HearFault(Exception exception)
    {
        if (Interlocked.Exchange(ref lastFault, exception) != exception)
        {
            Of("software-fault").Error(exception, "{message:l}", exception.Message);
        }
    }

    private void HearCrash(object sender, UnhandledExceptionEventArgs crash)
    {
        Of("crashed").Fatal(crash.ExceptionObject as Exception, "Crashed. A unit may have been left on.");
        CloseAsync().Wait();
    }

    /// <summary>A disk that hangs does not keep the process alive.</summary>
    private async Task CloseAsync() =>
        await Task.Run(log.Dispose).WaitAsync(LastLines).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private Serilog.ILogger Of(string kind) => log.ForContext("event", kind);

    private Serilog.ILogger Of(string kind, string socket, RunRecord run) =>
        Of(kind).ForContext("socket", socket).ForContext("run", run.Id).ForContext("simulated", run.Simulated);
}
