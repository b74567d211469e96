using System.Net;
using System.Net.Sockets;
using Station.Domain;
using Station.Links;

namespace Station.Hosting;

/// <summary>A TCP port that, like an instrument's, talks to one client and keeps the next waiting.</summary>
internal sealed class TcpClients : IClientSide
{
    // A client that has said all it will, as netcat does, still gets its reply, and the next client does not.
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(250);

    private readonly TcpListener listener;
    private Socket? client;
    private long lastHeard;

    public TcpClients(TcpUrl url)
    {
        var address = url.Host == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(url.Host, out var given) ? given
            : throw new BadInputException($"'{url.Host}' is not an address to listen on. Write it like tcp://127.0.0.1:{url.Port}.");
        listener = new(address, url.Port);
        try
        {
            listener.Start();
        }
        catch (SocketException fault)
        {
            listener.Dispose();
            throw new LinkException($"Cannot listen on {url}: {fault.Message}. Use tcp://127.0.0.1:0 for any free port.", fault);
        }

        Url = new TcpUrl(address.ToString(), ((IPEndPoint)listener.LocalEndpoint).Port);
    }

    public LinkUrl Url { get; }

    public byte[] Receive()
    {
        if (client is null && listener.Pending())
        {
            client = listener.AcceptSocket();
            (client.NoDelay, client.Blocking) = (true, false);
        }

        if (client?.Poll(TimeSpan.Zero, SelectMode.SelectRead) != true)
        {
            return [];
        }

        Span<byte> buffer = stackalloc byte[1024];
        var count = client.Receive(buffer, SocketFlags.None, out _);
        if (count > 0)
        {
            lastHeard = Clock.Real.GetTimestamp();
        }
        else if (Clock.Real.GetElapsedTime(lastHeard) > Farewell)
        {
            client.Dispose();
            client = null;
        }

        return [.. buffer[..count]];
    }

    public void Send(byte[] bytes) => client?.Send(bytes, SocketFlags.None, out _);

    public void Dispose()
    {
        client?.Dispose();
        listener.Dispose();
    }
}
