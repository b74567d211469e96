using Station.Domain;

namespace Station.Hosting;

/// <summary>
/// Keeps a second process off a socket's hardware, since its teardown would cut the power of the first one's unit. The lock is the
/// machine's and not a data folder's, so it also tells whichever process comes next that a unit may have been left on.
/// </summary>
internal sealed class SocketClaim(MachineLock held) : IDisposable
{
    /// <summary>Set it for as long as a unit may be powered. It outlives a killed process.</summary>
    public bool MayBeOn
    {
        get => held.IsMarked;
        set => held.IsMarked = value;
    }

    /// <summary>A claim that lasts until it is disposed of or the process ends. Null where there is no hardware to guard.</summary>
    /// <exception cref="StationFaultException">Another process has the socket.</exception>
    public static SocketClaim? Take(string socket, Wiring wiring)
    {
        if (!wiring.IsLive)
        {
            return null;
        }

        // By what powers the unit, since two station files may describe the same socket.
        var source = wiring.Urls.GetValueOrDefault("supply") ?? wiring.Urls.Values.First();
        return new(MachineLock.Take(
            source,
            $"channel {wiring.Supply?.Settings.Channel ?? 1}",
            $"Socket {socket} is in use by another Station process, so nothing was touched. End that one first. "
            + $"If there is none, the station file gives {source} to a second socket under another name."));
    }

    public void Dispose() => held.Dispose();
}
