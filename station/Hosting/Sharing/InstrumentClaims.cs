using Station.Domain;
using Station.Links;

namespace Station.Hosting;

/// <summary>Turns are taken only within a process, so an instrument that sockets share is kept from every other process.</summary>
internal sealed class InstrumentClaims : IDisposable
{
    private readonly Dictionary<Sharing, MachineLock> held = [];

    /// <exception cref="StationFaultException">Another process has one of this socket's shared instruments.</exception>
    public void Take(Wiring wiring)
    {
        foreach (var (name, description, sharing) in wiring.Instruments)
        {
            if (sharing.IsShared && !held.ContainsKey(sharing) && wiring.Urls.GetValueOrDefault(name) is { } url and not ReplayUrl)
            {
                held[sharing] = MachineLock.Take(
                    url,
                    "shared",
                    $"Another Station process uses {description}, which sockets {string.Join(", ", sharing.Sockets)} share, "
                    + "so nothing was touched. End that one first, or run the sockets together with `station serve`.");
            }
        }
    }

    public void Dispose()
    {
        foreach (var claim in held.Values)
        {
            claim.Dispose();
        }
    }
}
