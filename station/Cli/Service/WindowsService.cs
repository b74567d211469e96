using System.Runtime.Versioning;
using System.ServiceProcess;
using Station.Domain;

namespace Station.Cli;

/// <summary>Runs under Windows' service manager, and keeps asking it for time while units are being switched off.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsService : ServiceBase
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(2), TimeAskedFor = TimeSpan.FromSeconds(30);

    private readonly Func<Action, Task<int>> serve;
    private readonly Signals signals;
    private Task<int>? serving;

    private WindowsService(Func<Action, Task<int>> serve, Signals signals) =>
        (this.serve, this.signals, ServiceName, CanShutdown, AutoLog) = (serve, signals, "Station", true, false);

    /// <param name="serve">Is given what to call once it is ready.</param>
    public static Task<int> RunAsync(Func<Action, Task<int>> serve, Signals signals)
    {
        using var service = new WindowsService(serve, signals);
        Run(service);
        return service.serving ?? throw new BadInputException("Only the service manager can start a service. Use `sc.exe start Station`.");
    }

    protected override void OnStart(string[] args)
    {
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        serving = Task.Run(() => serve(ready.SetResult));
        WaitFor(ready.Task, serving);
        if (serving.IsCompleted)
        {
            // Throws the cause, which is how a start is seen to fail.
            ExitCode = Cli.ExitCode.StationError;
            serving.GetAwaiter().GetResult();
        }

        serving.ContinueWith(StopIfUnasked, TaskScheduler.Default);
    }

    protected override void OnStop()
    {
        signals.Raise();
        WaitFor(serving!);
    }

    /// <summary>At a shutdown no more time can be asked for, so this takes what Windows gives.</summary>
    protected override void OnShutdown()
    {
        signals.Raise();
        Task.WaitAny(serving!);
    }

    private void StopIfUnasked(Task served)
    {
        if (!signals.Cancellation.IsCancellationRequested)
        {
            ExitCode = Cli.ExitCode.StationError;
            Stop();
        }
    }

    private void WaitFor(params Task[] any)
    {
        while (Task.WaitAny(any, Beat) < 0)
        {
            RequestAdditionalTime(TimeAskedFor);
        }
    }
}
