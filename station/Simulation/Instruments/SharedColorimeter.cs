using Station.Domain;
using Station.Links;

namespace Station.Simulation;

/// <summary>One CL-200A whose heads look into several sockets.</summary>
internal sealed class SharedColorimeter
{
    private const int MostHeads = 99;

    private readonly Lock gate = new();
    private readonly JointClock time = new();
    private readonly ColorimeterHead[] heads = new ColorimeterHead[MostHeads];
    private readonly SimulatedColorimeter meter;

    public SharedColorimeter()
    {
        Array.Fill(heads, new(() => default, new(0)) { IsConnected = false });
        meter = new(time, heads, () => TimeSpan.Zero);
    }

    /// <summary>Fits a socket's heads under their numbers, in place of any that had them.</summary>
    /// <param name="isSilent">Whether the meter is to ignore this socket, as a defect of that socket alone.</param>
    /// <returns>The socket's line to the meter.</returns>
    public IStreamLink Connect(Clock clock, IEnumerable<(int Number, ColorimeterHead Head)> fitted, Func<bool> isSilent)
    {
        lock (gate)
        {
            time.Clocks.Add(clock);
            foreach (var (number, head) in fitted)
            {
                heads[number] = head;
            }
        }

        return new InstrumentLink(clock, baud: 9600, bytes =>
        {
            lock (gate)
            {
                return isSilent() ? [] : meter.Receive(bytes.Span);
            }
        });
    }

    /// <summary>Sockets may each have a simulated time of their own. The meter's passes whenever any of theirs does.</summary>
    private sealed class JointClock : Clock
    {
        public HashSet<Clock> Clocks { get; } = [];

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Clocks.Sum(clock => clock.Now().Ticks);
    }
}
