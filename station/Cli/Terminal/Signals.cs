using System.Runtime.InteropServices;
using Station.Domain;
using Station.Executive;

namespace Station.Cli;

/// <summary>Turns Ctrl-C, SIGTERM and a closed terminal into an orderly stop. However often they come, teardown is not cut.</summary>
internal sealed class Signals : IDisposable
{
    private readonly CancellationTokenSource cancellation = new();
    private readonly PosixSignalRegistration[] registrations;

    public Signals() => registrations =
    [
        .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT }
            .Select(signal => PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = true;
                Raise();
            })),

        // Ctrl-Z would freeze the station with the unit powered, so it does nothing.
        .. OperatingSystem.IsWindows()
            ? Array.Empty<PosixSignalRegistration>()
            : [PosixSignalRegistration.Create(PosixSignal.SIGTSTP, context => context.Cancel = true)],
    ];

    public StopSignal Stop { get; } = new();

    public CancellationToken Cancellation => cancellation.Token;

    /// <summary>Does what a signal does.</summary>
    public void Raise()
    {
        Stop.Stop(Ending.Signal);
        cancellation.Cancel();
    }

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        cancellation.Dispose();
    }
}
