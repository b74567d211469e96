using Station.Domain;
using Station.Links;

namespace Station.Hosting;

/// <summary>What one check found. If it is not ok, the message names the cure.</summary>
internal sealed record Finding(string Socket, string Check, bool Ok, string Message);

/// <summary>Runs one socket's checks and collects what they find. A check that fails stops no other.</summary>
internal sealed class Findings(string socket, Action<Finding> found)
{
    /// <param name="check">Returns what it saw, or throws what is wrong.</param>
    public async Task<bool> TryAsync(string name, Func<Task<string>> check)
    {
        try
        {
            found(new(socket, name, true, await check()));
            return true;
        }
        catch (Exception fault) when (fault is StationFaultException or UnitFailureException or LinkException)
        {
            found(new(socket, name, false, fault.Message));
            return false;
        }
    }
}
