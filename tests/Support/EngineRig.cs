using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Support;

/// <summary>The real loader, executive, drivers and store in front of a simulated bench whose truth a test can see.</summary>
internal sealed class EngineRig : IDisposable
{
    public const string Serial = "LE26110042";

    private const double Area = 0.441;

    private readonly StringWriter trace = new();

    /// <param name="steps">Steps for a powered unit. Without them the sequence is the example's.</param>
    public EngineRig(string? steps = null)
        : this("dlpc3437", EngineDesign.Dlpc3437, new())
    {
        if (steps is not null)
        {
            Product.WithSequence(ProductFolder.Powered + steps);
        }
    }

    /// <summary>With the example of this device.</summary>
    public EngineRig(string device, EngineDesign design, FirmwareVariant variant)
    {
        Product = new(device);
        Bench = new(Clock, Area, seed: 0) { Design = design, Variant = variant };
        Wiring = LightEngineFamily.WiringOf(Bench, Area);
    }

    public ProductFolder Product { get; }

    public SimulatedClock Clock { get; } = new();

    public LightEngineBench Bench { get; }

    /// <summary>Replace a link here to put a fault in it.</summary>
    public Wiring Wiring { get; set; }

    public Func<Journal, IUnitHistory> History { get; set; } = journal => journal;

    public StopSignal Stop { get; private set; } = new();

    public Action<SocketEvent> OnEvent { get; set; } = _ => { };

    public string Trace => trace.ToString();

    /// <summary>The last run's transfers, as the columns of its trace.</summary>
    public IEnumerable<string[]> Transfers =>
        trace.ToString().Split('\n').Select(line => line.Split('\t')).Where(columns => columns.Length >= 4);

    /// <summary>What the last run wrote to the controller, in hex.</summary>
    public IEnumerable<string> Written => Transfers.Where(columns => columns is [_, "unit", "W", ..]).Select(columns => columns[3]);

    public SimulatedEngine Insert(params Fault[] faults) => Bench.Insert(Serial, "L2611A", faults);

    /// <summary>Tests the unit in the socket, or a good one if there is none.</summary>
    public async Task<RunRecord> RunAsync()
    {
        var engine = Bench.Engine ?? Insert();
        var file = Setup.LoadSequence(Product.Sequence);
        using var journal = await Journal.OpenAsync(new(Product.Data), simulated: true);
        trace.GetStringBuilder().Clear();
        Stop = new();

        var fixture = new LightEngineFixture(file, Wiring, Clock, new Trace(trace, Clock));
        var socket = new Socket(new("EOL-1", "A", true, fixture, journal, History(journal), Clock, news => OnEvent(news)));
        return await socket.TestAsync(file.Sequence, new(engine.Serial, engine.Lot), Stop);
    }

    public void AssertSafelyOff()
    {
        Assert.False(Bench.SupplyIsOn);
        Assert.False(Bench.ProjOn);
        Assert.Empty(Bench.Abuses);
    }

    public void Dispose()
    {
        trace.Dispose();
        Product.Dispose();
    }
}
