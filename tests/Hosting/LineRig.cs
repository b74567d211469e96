using System.Collections.Concurrent;
using System.Threading.Channels;
using Station.Executive;
using Station.Hosting;
using Station.Simulation;

namespace Station.Tests.Hosting;

/// <summary>A simulated line whose sockets A, B and so on share one supply and one colorimeter.</summary>
internal sealed class LineRig : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, Channel<OperatorAsked>> prompts = [];

    public LineRig(int sockets, string device = "dlpc3437")
    {
        Product = new(device);
        Product.Folder.Write("station.yaml", StationYaml(sockets));
    }

    public ProductFolder Product { get; }

    public Line Line { get; private set; } = null!;

    public Action<string, SocketEvent> OnEvent { get; set; } = (_, _) => { };

    public static string StationYaml(int sockets) =>
        "station: EOL-1\nsockets:\n" + string.Concat(Enumerable.Range(0, sockets).Select(index =>
        $$"""
          {{(char)('A' + index)}}:
            unit: ftdi://FT{{index}}/i2c?khz=100
            supply: { link: 'tcp://127.0.0.1:5025', channel: {{index + 1}} }
            colorimeter: { link: 'serial:///dev/ttyUSB0', head: {{index}}, picture_area: 0.441 }

        """));

    public async Task<Line> OpenAsync(double? speed = null) => Line = await Line.OpenAsync(
        Product.Sequence,
        stationFile: null,
        new(new(Product.Data)) { Simulation = new(0, new SimulatedClock { Speed = speed }), WritesReports = false },
        (socket, news) =>
        {
            _ = news is OperatorAsked asked && PromptsOf(socket).Writer.TryWrite(asked);
            OnEvent(socket, news);
        });

    public Task<RunRecord> TestAsync(string socket, string serial, string? defect = null, StopSignal? stop = null) =>
        Line.TestAsync(socket, new(new(serial)) { Defect = defect }, stop ?? new());

    public Task<OperatorAsked> PromptAsync(string socket) =>
        PromptsOf(socket).Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));

    public async ValueTask DisposeAsync()
    {
        await (Line?.DisposeAsync() ?? default);
        Product.Dispose();
    }

    private Channel<OperatorAsked> PromptsOf(string socket) => prompts.GetOrAdd(socket, _ => Channel.CreateUnbounded<OperatorAsked>());
}
