using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>
/// Switches a mains unit, and notices one that went to stand-by by itself. Unnoticed, that would look like one that switched off well.
/// A socket has one for all its runs.
/// </summary>
internal sealed class MainsPower
{
    private const string DroppedOut = "The unit went to stand-by by itself after it was switched on.";

    private bool shouldBeOn;

    public async Task SwitchOnAsync(IMainsDevice unit, CancellationToken cancellation)
    {
        await RequireStayedOnAsync(unit, cancellation);
        await unit.SwitchOnAsync(cancellation);
        shouldBeOn = true;
    }

    /// <summary>Switches it off and lets it cool, even if it had dropped out.</summary>
    /// <returns>Null unless it had.</returns>
    public async Task<string?> SwitchOffAsync(IMainsDevice unit, CancellationToken cancellation)
    {
        var droppedOut = await HasDroppedOutAsync(unit, cancellation);
        await unit.SwitchOffAsync(cancellation);
        return droppedOut ? DroppedOut : null;
    }

    /// <summary>For just before an order that may switch it off. From then on it is not expected to be on.</summary>
    public async Task RequireStayedOnAsync(IMainsDevice unit, CancellationToken cancellation)
    {
        if (await HasDroppedOutAsync(unit, cancellation))
        {
            throw new UnitFailureException(DroppedOut);
        }
    }

    private async Task<bool> HasDroppedOutAsync(IMainsDevice unit, CancellationToken cancellation)
    {
        try
        {
            return shouldBeOn && !await unit.IsOnAsync(cancellation);
        }
        catch (UnitFailureException)
        {
            // It may only be busy, and the switching that follows finds out.
            return false;
        }
        finally
        {
            shouldBeOn = false;
        }
    }
}
