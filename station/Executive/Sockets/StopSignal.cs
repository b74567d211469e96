using Station.Domain;

namespace Station.Executive;

/// <summary>Stops a run from any thread, even before it has begun. Teardown and switching off still follow.</summary>
internal sealed class StopSignal
{
    private readonly Lock gate = new();
    private Outcome? outcome;
    private Attempt? watched;

    /// <summary>Why the run is to stop, or null if it is not.</summary>
    public Ending? Reason { get; private set; }

    /// <summary>The fault that tripped the socket, if one did.</summary>
    public string? Tripped { get; private set; }

    /// <summary>Stop from the operator or by a signal. It waits for a stretch that must not be cut.</summary>
    public void Stop(Ending reason)
    {
        lock (gate)
        {
            Reason ??= reason;
            outcome ??= new(Verdict.Aborted, reason == Ending.Signal ? "Stopped by a signal." : "Stopped by the operator.");
            watched?.Interrupt(outcome);
        }
    }

    /// <summary>An open interlock or an over-current. It waits for nothing, not even a flash write.</summary>
    public void Trip(string fault)
    {
        lock (gate)
        {
            Reason = Ending.Fault;
            Tripped ??= fault;
            outcome = new(Verdict.Error, fault);
            watched?.End(outcome);
        }
    }

    /// <summary>Makes this the attempt that a stop ends. One that came earlier ends it at once.</summary>
    public void Watch(Attempt attempt)
    {
        lock (gate)
        {
            watched = attempt;
            if (outcome is not null)
            {
                attempt.End(outcome);
            }
        }
    }
}
