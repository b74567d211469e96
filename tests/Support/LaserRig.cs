using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Support;

/// <summary>The real loader, executive, fixture and store in front of a simulated CXN0102 whose truth a test can see.</summary>
internal sealed class LaserRig : IDisposable
{
    public const string Serial = "LS26110042";

    private const double Area = 0.11;

    private readonly StringWriter trace = new();
    private readonly string sequence;

    /// <param name="steps">Steps for a powered unit. Without them the sequence is the example's.</param>
    /// <param name="module">The keys under <c>module</c>.</param>
    public LaserRig(string? steps = null, string module = "com_req: wired")
    {
        Bench = new(Clock, Area, seed: 0);
        Wiring = Cxn0102Family.WiringOf(Bench, Area);
        Example.Write(Family.Named("cxn0102"), Folder.Path);
        sequence = Folder.Write("sequence.yaml", steps is null
            ? File.ReadAllText(Folder["sequence.yaml"]).Replace("com_req: wired", module, StringComparison.Ordinal)
            : $$"""
                product: LS-720
                version: 1
                device: cxn0102
                module: { {{module}} }
                setup:
                - { do: power.on, with: { volts: 3.7, amps: 2.5 }, limits: { idle_current: { max: 1.2 } } }
                steps:
                {{steps}}
                """);
    }

    public TempFolder Folder { get; } = new();

    public SimulatedClock Clock { get; } = new();

    public LaserBench Bench { get; }

    public SimulatedLaser Module => Bench.Module ?? Insert();

    public Wiring Wiring { get; set; }

    public StopSignal Stop { get; private set; } = new();

    public Action<SocketEvent> OnEvent { get; set; } = _ => { };

    /// <summary>Told the start of each write to the module, in hex, once the module has it.</summary>
    public Action<string> OnWrite { get; set; } = _ => { };

    public string Trace => trace.ToString();

    /// <summary>What the last run wrote to the module and its pins.</summary>
    public List<string> Written =>
        [.. Trace.Split('\n').Select(line => line.Split('\t')).Where(columns => columns is [_, "unit" or "pins", "W", ..]).Select(
            columns => columns[3])];

    public SimulatedLaser Insert(params Fault[] faults) => Bench.Insert(Serial, faults);

    public Station.Sequences.SequenceFile Load() => Setup.LoadSequence(sequence);

    /// <summary>A fixture that knows nothing yet, as in a new process.</summary>
    public LaserFixture NewFixture() =>
        new(Load(), Wiring with { Unit = new Watched(this, Wiring.Unit!) }, Clock, new Trace(trace, Clock));

    /// <summary>Tests the module in the socket, or a good one if there is none.</summary>
    public async Task<RunRecord> RunAsync(string label = Serial)
    {
        Assert.NotNull(Module);
        using var journal = await Journal.OpenAsync(new(Folder["data"]), simulated: true);
        trace.GetStringBuilder().Clear();
        Stop = new();
        var socket = new Socket(new("EOL-1", "A", true, NewFixture(), journal, journal, Clock, news => OnEvent(news)));
        return await socket.TestAsync(Load().Sequence, new(label), Stop);
    }

    public void AssertSafelyOff()
    {
        Assert.Empty(Bench.Abuses);
        Assert.Equal((false, false), (Bench.SupplyIsOn, Bench.IsEnabled));
    }

    public void Dispose()
    {
        trace.Dispose();
        Folder.Dispose();
    }

    private sealed class Watched(LaserRig rig, II2cLink link) : II2cLink
    {
        public async Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            await link.WriteAsync(address, bytes, cancellation);
            rig.OnWrite(Hex.Of(bytes.Span[..Math.Min(4, bytes.Length)]));
        }

        public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
            link.ReadAsync(address, count, cancellation);
    }
}
