using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Links;
using Station.Simulation;
using Station.Tests.Support;

namespace Station.Benchmarks;

/// <summary>
/// The example's cycle through the MPSSE code, against the floor of that same run: the bytes in its trace at each link's rate, and the
/// waits that its drivers asked for. In simulated time only the round trips are above the floor; in real time the PC is too.
/// </summary>
internal static class Cycle
{
    private const double Area = 0.441;

    // At 100 kHz with three phases, SCL is low for this long anyway, so only the rest of a target's stretch is added to a byte.
    private static readonly TimeSpan ClockLow = TimeSpan.FromMicroseconds(20.0 / 3);

    public static async IAsyncEnumerable<Result> MeasureAsync(double scale)
    {
        foreach (var (clock, time) in new[] { (new SimulatedClock(), "simulated"), (Clock.Real, "real") })
        {
            foreach (var flashing in new[] { false, true })
            {
                var (took, floor, trips) = await RunAsync(clock, flashing, flashing ? 1 : (int)Math.Ceiling(4 * scale));
                var figure = $"{(flashing ? "With" : "Without")} flashing, {time} time, {trips} round trips";
                yield return new(figure, took, "the floor", floor, "s") { AtMost = 1.08 };
            }
        }
    }

    /// <returns>Means for a unit.</returns>
    private static async Task<(double Took, double Floor, int Trips)> RunAsync(Clock clock, bool flashing, int units)
    {
        using var folder = new ScratchFolder();
        await Products.TeachAsync(Products.WithoutFlashing(folder.Path), new(folder.Path));
        using var other = new ScratchFolder();
        var file = Setup.LoadSequence(flashing ? Products.WithFlashing(other.Path) : Products.WithoutFlashing(other.Path));
        var (bench, waits) = (new LightEngineBench(clock, Area, seed: 0), new AskedWaits(clock));
        using var adapter = TimedAdapter.ForI2c(bench, clock, LightEngineFamily.WiringOf(bench, Area), out var wiring);
        using var journal = await Journal.OpenAsync(new(folder.Path), simulated: true);
        await using var text = new StringWriter();
        using var trace = new Trace(text, clock);
        var fixture = new LightEngineFixture(file, wiring, waits, trace);
        var socket = new Socket(new("EOL-1", "A", true, fixture, journal, journal, waits, _ => { }));

        var start = clock.GetTimestamp();
        for (var unit = 0; unit < units; unit++)
        {
            bench.Insert(Products.Serial(unit), lot: null, []);
            Products.RequirePass(await socket.TestAsync(file.Sequence, new(Products.Serial(unit)), new()));
        }

        var took = clock.GetElapsedTime(start).TotalSeconds;
        var bits = text.ToString().Split('\n').Sum(line => SecondsOf(line.Split('\t'), adapter.Chip.Habits.Stretch - ClockLow));
        return (took / units, (bits + waits.Total.TotalSeconds) / units, adapter.Chip.RoundTrips / units);
    }

    /// <summary>On I2C a byte is nine clocks and the address is one more. The last byte of a read is not stretched.</summary>
    private static double SecondsOf(string[] columns, TimeSpan stretch) => (columns, BytesIn(columns)) switch
    {
        ([_, "unit", var way, ..], var bytes) => (bytes + 1) * 9 / 100e3 + (way == "W" ? bytes + 1 : bytes) * stretch.TotalSeconds,
        ([_, "supply", ..], var bytes) => bytes * 10 / 115_200.0,
        ([_, "colorimeter", ..], var bytes) => bytes * 10 / 9600.0,
        _ => 0,
    };

    private static int BytesIn(string[] columns) => columns is [_, _, _, var hex, ..] ? (hex.Length + 1) / 3 : 0;

    /// <summary>Adds up the waits as they were asked for, without what a timer adds to them.</summary>
    private sealed class AskedWaits(Clock clock) : Clock
    {
        public TimeSpan Total { get; private set; }

        public override long TimestampFrequency => clock.TimestampFrequency;

        public override long GetTimestamp() => clock.GetTimestamp();

        public override Task WaitAsync(TimeSpan time, CancellationToken cancellation)
        {
            Total += time;
            return clock.WaitAsync(time, cancellation);
        }
    }
}
