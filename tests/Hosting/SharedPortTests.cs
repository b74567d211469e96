using System.Text;
using Station.Devices;
using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Hosting;

[Collection(RealTime.Name)]
[Trait("Pace", "real-time")]
public sealed class SharedPortTests
{
    [Fact]
    public async Task Sockets_share_one_TCP_connection_and_the_late_reply_to_a_stopped_one_reaches_no_other()
    {
        using var stop = new CancellationTokenSource();
        using var folder = new TempFolder();
        var rack = new SharedSupply();
        List<LightEngineBench> benches = [.. Enumerable.Range(0, 3).Select(_ => new LightEngineBench(Clock.Real, 1, 0))];
        List<IStreamLink> ports = [.. benches.Select((bench, index) => rack.Connect(index + 1, bench.Supply))];
        await using var server = InstrumentServer.OnTcp(new SlowToMeasure(ports[0], stop));
        var yaml = LineRig.StationYaml(3).Replace("tcp://127.0.0.1:5025", server.Url.ToString());
        var station = StationFile.Find(folder.Write("station.yaml", yaml), sequence: null);
        using var links = station.Links;
        ScpiSupply SupplyOf(string socket, CancellationToken revocation)
        {
            var (link, description, settings) = station.Sockets[socket].TakingTurns(Clock.Real, new(Clock.Real)).Supply!;
            return new(new LinkHold(null, revocation).Lend("supply", link), Clock.Real, settings, description);
        }

        var stopped = SupplyOf("A", stop.Token).MeasureVoltsAsync(stop.Token);
        var (b, c) = (SupplyOf("B", default), SupplyOf("C", default));
        await Task.WhenAll(b.ConfigureAsync(12, 1, default), c.ConfigureAsync(5, 2, default));
        await Task.WhenAll(b.SwitchOnAsync(default), c.SwitchOffAsync(default));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => stopped);
        Assert.Equal([false, true, false], benches.Select(bench => bench.SupplyIsOn));
    }

    /// <summary>Takes a line at a time. Asked to measure, it stops the asker and answers late.</summary>
    private sealed class SlowToMeasure(IStreamLink supply, CancellationTokenSource asker) : IStreamLink
    {
        public async Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            foreach (var line in Encoding.ASCII.GetString(bytes.Span).Split('\n', StringSplitOptions.RemoveEmptyEntries))
            {
                if (line == "MEAS:VOLT?")
                {
                    await asker.CancelAsync();
                    await Clock.Real.WaitAsync(TimeSpan.FromMilliseconds(250), cancellation);
                }

                await supply.WriteAsync(Encoding.ASCII.GetBytes($"{line}\n"), cancellation);
            }
        }

        public Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation) => supply.ReadAsync(timeout, cancellation);

        public Task DiscardAsync(CancellationToken cancellation) => supply.DiscardAsync(cancellation);
    }
}
