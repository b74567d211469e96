using System.Net;
using Station.Links;

namespace Station.Hosting;

/// <summary>Names for where a link leads, such that two URLs of one port or instrument have at least one in common.</summary>
internal static class Spellings
{
    private static readonly TimeSpan LongestLookUp = TimeSpan.FromSeconds(5);

    /// <summary>In one order, so that of two processes which claim them at once, one gets them all.</summary>
    public static IEnumerable<string> Of(LinkUrl url) => new SortedSet<string>(
        url switch
        {
            SerialUrl serial => [serial.Port, DeviceBehind(serial.Port)],
            TcpUrl tcp => AddressesOf(tcp.Host).Append(tcp.Host).Select(host => $"{new TcpUrl(host, tcp.Port)}"),
            FtdiUrl ftdi => [$"ftdi://{ftdi.Serial}"],
            _ => [$"{url}"],
        },
        StringComparer.Ordinal);

    /// <summary>Follows links such as those in /dev/serial/by-id.</summary>
    private static string DeviceBehind(string port)
    {
        try
        {
            return port.StartsWith('/') ? Path.GetFullPath(File.ResolveLinkTarget(port, returnFinalTarget: true)?.FullName ?? port) : port;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Opening the port will say what is wrong with it.
            return port;
        }
    }

    /// <summary>On a thread of its own, so that a busy pool is not taken for a name that cannot be found.</summary>
    private static IEnumerable<string> AddressesOf(string host)
    {
        var lookUp = Task.Factory.StartNew(
            () => IPAddress.TryParse(host, out var given) ? [given] : Dns.GetHostAddresses(host),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task.WaitAny([lookUp], LongestLookUp);
        return (lookUp.IsCompletedSuccessfully ? lookUp.Result : [])
            .Select(address => $"{(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address)}");
    }
}
