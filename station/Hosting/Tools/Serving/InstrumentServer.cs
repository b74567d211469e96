using Station.Domain;
using Station.Links;

namespace Station.Hosting;

/// <summary>
/// Puts a simulated instrument on a TCP port or a pty, for one client after another, until it is disposed of. The instrument
/// must run in real time, and keeps its state between clients.
/// </summary>
internal sealed class InstrumentServer : IAsyncDisposable
{
    /// <summary>How late a busy machine may pass a request on. A served instrument cannot hold that against the driver.</summary>
    public static readonly TimeSpan PortDelay = TimeSpan.FromMilliseconds(150);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(2);

    private readonly IClientSide clients;
    private readonly CancellationTokenSource stopping = new();

    private InstrumentServer(IStreamLink instrument, IClientSide clients)
    {
        this.clients = clients;
        Serving = Task.Run(() => PumpAsync(instrument, stopping.Token));
    }

    /// <summary>The link that reaches the instrument.</summary>
    public LinkUrl Url => clients.Url;

    /// <summary>Ends before disposal only by failing.</summary>
    public Task Serving { get; }

    /// <param name="address">By default, a free port of 127.0.0.1.</param>
    public static InstrumentServer OnTcp(IStreamLink instrument, TcpUrl? address = null) =>
        new(instrument, new TcpClients(address ?? new("127.0.0.1", 0)));

    public static InstrumentServer OnPty(IStreamLink instrument) => new(instrument, new Pty());

    public async ValueTask DisposeAsync()
    {
        if (!stopping.IsCancellationRequested)
        {
            await stopping.CancelAsync();
            await Serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            clients.Dispose();
            stopping.Dispose();
        }
    }

    private async Task PumpAsync(IStreamLink instrument, CancellationToken cancellation)
    {
        while (true)
        {
            if (clients.Receive() is [_, ..] request)
            {
                await instrument.WriteAsync(request, cancellation);
            }
            else if (await instrument.ReadAsync(TimeSpan.Zero, cancellation) is [_, ..] reply)
            {
                clients.Send(reply);
            }
            else
            {
                await Clock.Real.WaitAsync(PollInterval, cancellation);
            }
        }
    }
}
