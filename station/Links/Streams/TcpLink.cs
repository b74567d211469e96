using System.Net.Sockets;

namespace Station.Links;

/// <summary>A raw TCP connection to a LAN instrument or a serial server.</summary>
internal sealed class TcpLink(TcpUrl url) : StreamLink<Socket>(url.ToString())
{
    private const int ConnectAttempts = 3;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    protected override Socket Open()
    {
        using var deadline = new CancellationTokenSource(Timeout);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return Connect(deadline.Token);
            }
            catch (SocketException fault) when (fault.SocketErrorCode == SocketError.ConnectionRefused && attempt < ConnectAttempts)
            {
                // An instrument that takes one connection needs a moment to notice that the last has closed.
                Thread.Sleep(RetryPause);
            }
        }
    }

    protected override string Explain(Exception fault) => (fault as SocketException)?.SocketErrorCode switch
    {
        SocketError.ConnectionRefused =>
            $"{Name} refused the connection. Check the port, that the instrument's LAN is on, and that nothing else is connected to it.",
        SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData =>
            $"The host in {Name} is unknown. Check its spelling, or give its IP address.",
        SocketError.TimedOut or SocketError.HostUnreachable or SocketError.NetworkUnreachable or SocketError.HostDown =>
            $"{Name} cannot be reached. Check the instrument's power, its network cable and its address.",
        SocketError.ConnectionReset or SocketError.ConnectionAborted or SocketError.Shutdown =>
            $"{Name} closed the connection. Check that the instrument is on and that nothing else connects to it.",
        _ => $"The connection to {Name} failed: {fault.Message.TrimEnd('.')}. Check the instrument and its address.",
    };

    protected override void Send(Socket handle, byte[] bytes) => handle.Send(bytes);

    protected override byte[] Receive(Socket handle, bool mayWait)
    {
        if (!handle.Poll(mayWait ? PollInterval : TimeSpan.Zero, SelectMode.SelectRead))
        {
            return [];
        }

        Span<byte> buffer = stackalloc byte[4096];
        return handle.Receive(buffer) is > 0 and var count ? [.. buffer[..count]] : throw new SocketException((int)SocketError.Shutdown);
    }

    /// <summary>
    /// A reply goes to the connection that asked, however late. This comes after the wait for it, not instead: a serial server
    /// would pass it to the new connection, and closing sooner could lose commands that the instrument has not read yet.
    /// </summary>
    protected override void DisownReply() => Close();

    private Socket Connect(CancellationToken deadline)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, SendTimeout = (int)Timeout.TotalMilliseconds };
        try
        {
            // An instrument that is switched off and on says nothing of it. Probes find that out while the link is idle.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 5);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 2);
            socket.ConnectAsync(url.Host, url.Port, deadline).AsTask().GetAwaiter().GetResult();
            return socket;
        }
        catch (Exception fault)
        {
            socket.Dispose();
            if (fault is OperationCanceledException)
            {
                throw new SocketException((int)SocketError.TimedOut);
            }

            throw;
        }
    }
}
