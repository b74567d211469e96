using Stateless;
using Station.Domain;

namespace Station.Executive;

/// <summary>The unit in a socket, as its label and the operator gave it.</summary>
internal sealed record Unit(string Serial, string? Lot = null, string? Part = null, string? Operator = null);

/// <summary>Tests one unit at a time. <see cref="SocketMachine"/> gives the order of events; this does the work of each state.</summary>
internal sealed class Socket(SocketParts parts)
{
    private readonly StateMachine<SocketState, SocketTrigger> machine = SocketMachine.Create();
    private readonly JournalQueue records = new();
    private Run? run;
    private string? notOff;
    private bool isSuspect;
    private int busy;

    public SocketState State => machine.State;

    /// <summary>Why the socket takes no units, or null while it does.</summary>
    public string? WhyLocked => (notOff, records.Fault) is (null, null)
        ? null
        : $"Socket {parts.Name} is locked. {string.Join(' ', new[] { notOff, records.Fault }.OfType<string>())}";

    /// <summary>Clears up after a killed process, or tries to lift a lock. Testing a unit does this first.</summary>
    /// <param name="mayBeOn">Whether something other than the journal says that a unit may have been left on.</param>
    /// <returns>Why the socket is locked, or null if it takes units.</returns>
    public async Task<string?> SecureAsync(bool mayBeOn = false)
    {
        isSuspect |= mayBeOn;
        if (State == SocketState.Locked)
        {
            await machine.FireAsync(SocketTrigger.Retried);
        }

        await WorkAsync();
        return WhyLocked;
    }

    /// <summary>Tests a unit. Whatever happens in the run is in the record that comes back, and not thrown.</summary>
    /// <exception cref="StationFaultException">No run could start, so the unit was never powered.</exception>
    public async Task<RunRecord> TestAsync(Sequence sequence, Unit unit, StopSignal? stop = null, Admission? admission = null)
    {
        if (Interlocked.Exchange(ref busy, 1) == 1)
        {
            throw new StationFaultException($"Socket {parts.Name} is still testing a unit. Wait for its verdict.");
        }

        try
        {
            if (await SecureAsync() is { } locked)
            {
                throw new StationFaultException(locked);
            }

            run = new Run(sequence, unit, admission ?? Admission.Ordinary, parts, records, stop ?? new StopSignal());
            await run.BeginAsync();
            await machine.FireAsync(SocketTrigger.Scanned);
            await WorkAsync();
            parts.Publish(new RunEnded(run.Record));
            return run.Record;
        }
        finally
        {
            run = null;
            Volatile.Write(ref busy, 0);
        }
    }

    /// <summary>Takes the fixture of a changed sequence, between units. A lock stays as it is.</summary>
    public void Refit(IFixture fixture) => parts = parts with { Fixture = fixture };

    /// <summary>A last try at whatever could not be written to the journal.</summary>
    /// <returns>Why something is still unwritten, or null if nothing is.</returns>
    public async Task<string?> FlushAsync() => await records.FlushAsync() ? null : records.Fault;

    private async Task WorkAsync()
    {
        while (State is not (SocketState.Idle or SocketState.Locked))
        {
            await machine.FireAsync(await (State switch
            {
                SocketState.Securing => ClearUpAsync(),
                SocketState.Connecting => run!.ConnectAsync(),
                SocketState.Testing => run!.TestAsync(),
                SocketState.TearingDown => run!.TearDownAsync(),
                SocketState.SwitchingOff => SwitchOffAsync(),
                _ => RecordAsync(),
            }));
        }
    }

    private async Task<SocketTrigger> ClearUpAsync()
    {
        // What is known without the journal comes first, so that a journal which cannot be read keeps no unit on.
        var wasLocked = parts.Fixture.ControlsPower && notOff is not null;
        var isTried = wasLocked || isSuspect;
        if (isTried)
        {
            isSuspect = false;
            await SwitchOffAsync();
        }

        var unclosed = await parts.Journal.FindUnclosedAsync(parts.Station, parts.Name);
        wasLocked |= parts.Fixture.ControlsPower && await parts.Journal.WasLeftLockedAsync(parts.Station, parts.Name);
        if (!isTried && (wasLocked || unclosed.Count > 0))
        {
            await SwitchOffAsync();
        }

        if (!parts.Fixture.ControlsPower && unclosed.Any(dead => dead.Instruments.Count > 0))
        {
            const string Message = "A unit may have been left on, and this sequence has no device to switch it off by. Start one that has.";
            await parts.LogAsync(EventKind.Locked, Message);
            parts.Announce(Message);
        }

        if (wasLocked && notOff is null)
        {
            await parts.LogAsync(EventKind.Unlocked, "The unit is confirmed off.");
        }

        // An earlier try may have left the same endings in the queue.
        if (await records.FlushAsync())
        {
            foreach (var dead in await parts.Journal.FindUnclosedAsync(parts.Station, parts.Name))
            {
                await CloseAsync(dead);
            }
        }

        return WhyLocked is null ? SocketTrigger.Done : SocketTrigger.Faulted;
    }

    private async Task CloseAsync(RunRecord dead)
    {
        var isWritten = await records.WriteAsync(() => parts.Journal.EndAsync(dead));
        if (dead.Ended == Ending.Interrupted)
        {
            var message = $"The run of {dead.Serial} was interrupted when its process died. Test that unit again.";
            await parts.LogAsync(EventKind.Interrupted, message);
            parts.Announce(message);
        }
        else if (isWritten)
        {
            parts.Announce($"The result of {dead.Serial} that could not be written before is now in the database.");
        }
    }

    private async Task<SocketTrigger> SwitchOffAsync()
    {
        await using var attempt = new Attempt(parts);
        string? mishap = null;
        var outcome = await attempt.RunAsync(
            async () => mishap = await parts.Fixture.SwitchOffAsync(attempt.Cancellation), parts.Fixture.SwitchOffTimeout);
        run?.Fault(mishap);
        notOff = outcome == Outcome.Finished
            ? null
            : $"The unit could not be confirmed off: switch it off by hand before touching it. {outcome.Message}";
        if (notOff is not null)
        {
            await parts.LogAsync(EventKind.Locked, notOff);
        }

        return SocketTrigger.Done;
    }

    private async Task<SocketTrigger> RecordAsync()
    {
        run!.Fault(notOff is null ? null : $"Socket {parts.Name} is locked. {notOff}");
        await run.EndAsync();
        return WhyLocked is null ? SocketTrigger.Done : SocketTrigger.Faulted;
    }
}
