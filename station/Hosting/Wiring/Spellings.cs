using System.Net;
using System.Net.Sockets;
using Station.Links;

namespace Station.Hosting;

/// <summary>Names for where a link leads, such that two URLs of one port or instrument have at least one in common.</summary>
internal static class Spellings
{
    private static readonly TimeSpan LongestLookUp = TimeSpan.FromSeconds(2);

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

    private static IEnumerable<string> AddressesOf(string host)
    {
        try
        {
            IPAddress[] found = IPAddress.TryParse(host, out var given)
                ? [given]
                : Dns.GetHostAddressesAsync(host).WaitAsync(LongestLookUp).GetAwaiter().GetResult();
            return found.Select(address => $"{(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address)}");
        }
        catch (Exception exception) when (exception is SocketException or TimeoutException or ArgumentException)
        {
            return [];
        }
    }
}
