using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Support;

/// <summary>
/// A family's example, with the real executive, drivers and store, in front of a bench whose truth a test can see.
/// </summary>
internal sealed class MainsRig<TUnit, TAbuse> : IDisposable where TUnit : class, IMainsUnit<TAbuse>
{
    private readonly StringWriter trace = new();
    private readonly Family family;
    private ITimer stopper;

    public MainsRig(string device, Func<Clock, MainsBench<TUnit, TAbuse>> bench) =>
        (family, Product, Bench) = (Family.Named(device), new(device), bench(Clock));

    public ProductFolder Product { get; }

    public SimulatedClock Clock { get; } = new();

    public MainsBench<TUnit, TAbuse> Bench { get; }

    public StopSignal Stop { get; private set; } = new();

    public Action<SocketEvent> OnEvent { get; set; } = _ => { };

    /// <summary>What the last run wrote to the unit, in hex.</summary>
    public IEnumerable<string> Written =>
        trace.ToString().Split('\n').Select(line => line.Split('\t')).Where(line => line is [_, "unit", "W", ..])
            .Select(line => line[3].Trim());

    public string Label(int number = 1) => family.SampleSerial(number);

    public TUnit Insert(params Fault[] faults) => Bench.Insert(Label(), lot: null, faults);

    public string Refusal() => Assert.Throws<BadInputException>(() => Setup.LoadSequence(Product.Sequence)).Message;

    /// <summary>Tests the unit in the socket, or a good one if there is none.</summary>
    public async Task<RunRecord> RunAsync(string label = null)
    {
        _ = Bench.Seated ?? Insert();
        var file = Setup.LoadSequence(Product.Sequence);
        using var journal = await Journal.OpenAsync(new(Product.Data), simulated: true);
        trace.GetStringBuilder().Clear();
        Stop = new();

        var wiring = MainsFamily.WiringOf(Bench.Unit, Bench.Colorimeter, BarcoFamily.UsualPictureArea);
        var fixture = family.CreateFixture(file, wiring, Clock, new Trace(trace, Clock));
        var socket = new Socket(new("EOL-1", "A", true, fixture, journal, journal, Clock, news => OnEvent(news)));
        return await socket.TestAsync(file.Sequence, new(label ?? Label()), Stop);
    }

    public void WhenFinished(string step, Action action) => OnEvent += news =>
    {
        if (news is StepFinished(var record) && record.Name == step)
        {
            action();
        }
    };

    public void StopDuring(string step, TimeSpan after) => OnEvent += news =>
    {
        if (news is StepStarted(var name) && name == step)
        {
            stopper = Clock.CreateTimer(_ => Stop.Stop(Ending.Operator), null, after, Timeout.InfiniteTimeSpan);
        }
    };

    /// <summary>Takes the unit out, which is itself an abuse unless it is off and cool.</summary>
    public void AssertSafelyOff()
    {
        Insert();
        Assert.Empty(Bench.Abuses);
    }

    public void Dispose()
    {
        stopper?.Dispose();
        trace.Dispose();
        Product.Dispose();
    }
}
