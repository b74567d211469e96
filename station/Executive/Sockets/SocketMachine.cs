using Stateless;

namespace Station.Executive;

internal enum SocketState
{
    /// <summary>Clearing up after a killed process or a lock: the unit off, the records closed.</summary>
    Securing,
    Idle,
    Connecting,
    Testing,
    TearingDown,
    SwitchingOff,
    Recording,

    /// <summary>The unit may still be on, or a record is not on disk. No unit is taken.</summary>
    Locked,
}

internal enum SocketTrigger
{
    Scanned,
    Done,
    Faulted,
    Stopped,
    Retried,
}

/// <summary>The order of events in a socket. Every way out of a run leads through teardown, switching off and recording.</summary>
internal static class SocketMachine
{
    public static StateMachine<SocketState, SocketTrigger> Create()
    {
        var machine = new StateMachine<SocketState, SocketTrigger>(SocketState.Securing);

        machine.Configure(SocketState.Securing)
            .Permit(SocketTrigger.Done, SocketState.Idle)
            .Permit(SocketTrigger.Faulted, SocketState.Locked);

        machine.Configure(SocketState.Idle)
            .Permit(SocketTrigger.Scanned, SocketState.Connecting);

        machine.Configure(SocketState.Connecting)
            .Permit(SocketTrigger.Done, SocketState.Testing)
            .Permit(SocketTrigger.Faulted, SocketState.TearingDown)
            .Permit(SocketTrigger.Stopped, SocketState.TearingDown);

        machine.Configure(SocketState.Testing)
            .Permit(SocketTrigger.Done, SocketState.TearingDown)
            .Permit(SocketTrigger.Faulted, SocketState.TearingDown)
            .Permit(SocketTrigger.Stopped, SocketState.TearingDown);

        machine.Configure(SocketState.TearingDown)
            .Permit(SocketTrigger.Done, SocketState.SwitchingOff);

        machine.Configure(SocketState.SwitchingOff)
            .Permit(SocketTrigger.Done, SocketState.Recording);

        machine.Configure(SocketState.Recording)
            .Permit(SocketTrigger.Done, SocketState.Idle)
            .Permit(SocketTrigger.Faulted, SocketState.Locked);

        machine.Configure(SocketState.Locked)
            .Permit(SocketTrigger.Retried, SocketState.Securing);

        return machine;
    }
}
