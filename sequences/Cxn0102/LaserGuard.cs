using System.Diagnostics.CodeAnalysis;
using Station.Devices;
using Station.Domain;
using Station.Links;

namespace Station.Sequences;

/// <summary>
/// One socket's interlock, which outlives the steps. If it opens while the unit is on, the unit loses its power at once, even in
/// a flash write, and stays off for the rest of the run.
/// </summary>
/// <param name="power">Over links that no step can take back.</param>
[SuppressMessage("Design", "CA1001", Justification = "No wait handle is made, so nothing needs freeing.")]
internal sealed class LaserGuard(Cxn0102State state, Func<LaserPower> power)
{
    /// <summary>High while it is closed, so that a broken wire counts as open.</summary>
    public const string Pin = "INTERLOCK";

    private readonly SemaphoreSlim turn = new(1);
    private Action<string>? trip;
    private string? tripped;
    private volatile bool isOff;

    /// <summary>False only while the supply is known to be off.</summary>
    public bool MayBeOn => !isOff;

    /// <param name="tripRun">Ends the run that is starting.</param>
    public void Arm(Action<string> tripRun) => (trip, tripped) = (tripRun, null);

    public void NoteSupply(bool mayBeOn)
    {
        isOff = !mayBeOn;
        if (!mayBeOn)
        {
            state.SwitchedOff();
        }
    }

    /// <summary>Looks at the interlock, and trips if it is open on a unit that is on.</summary>
    public async Task<bool> IsClosedAsync(IPinLink pins, CancellationToken cancellation)
    {
        if (tripped is null && await pins.IsHighAsync(Pin, cancellation))
        {
            return tripped is null;
        }

        await TripAsync();
        return false;
    }

    /// <summary>Comes before anything that can emit.</summary>
    public async Task RequireClosedAsync(IPinLink pins, CancellationToken cancellation)
    {
        if (!await IsClosedAsync(pins, cancellation))
        {
            throw new StationFaultException(tripped ?? "The interlock is open, so the laser was not started. Close the fixture.");
        }
    }

    /// <summary>Stops emission, ends the run and cuts the supply. It does nothing while the unit is off.</summary>
    public async Task TripAsync(string cause = "The interlock opened")
    {
        var reason = $"{cause}, so the laser was switched off at once."
            + (state.IsWritingFlash ? " The unit was writing its flash, and may not boot again." : "");
        if (!MayBeOn || Interlocked.CompareExchange(ref tripped, reason, null) is not null)
        {
            return;
        }

        // First, so that a step which meets the silence does not blame the unit.
        state.SwitchedOff();
        var (own, never) = (power(), CancellationToken.None);
        var lowering = own.LowerEnableAsync(never);
        trip?.Invoke(reason);
        await lowering;

        // Whether this worked is settled by the socket, which switches off again.
        await ((Task)InTurnAsync(() => own.CutAsync(never), never)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Keeps a trip and an ordinary switching off from talking to the supply at the same time.</summary>
    public async Task<T> InTurnAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            return await work();
        }
        finally
        {
            turn.Release();
        }
    }
}
