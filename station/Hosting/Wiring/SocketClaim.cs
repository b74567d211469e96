using System.Security.Cryptography;
using System.Text;
using Station.Domain;

namespace Station.Hosting;

/// <summary>Keeps a second process off a socket's hardware. Its teardown would cut the power of the first one's unit.</summary>
internal static class SocketClaim
{
    /// <summary>A lock that lasts until it is disposed of or the process ends. Null where there is no hardware to guard.</summary>
    /// <exception cref="StationFaultException">Another process has the socket.</exception>
    public static IDisposable? Take(string socket, Wiring wiring)
    {
        if (!wiring.IsLive)
        {
            return null;
        }

        // By what powers the unit, since two station files or data folders may describe the same socket.
        var source = $"{wiring.Urls.GetValueOrDefault("supply") ?? wiring.Urls.Values.First()} {wiring.Supply?.Settings.Channel ?? 1}";
        var path = Path.Combine(
            Path.GetTempPath(), $"station-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source)))[..16]}.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StationFaultException(
                $"Socket {socket} is in use by another Station process, so nothing was touched. End that one first. {exception.Message}",
                exception);
        }
    }
}
