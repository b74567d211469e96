using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Support;

/// <summary>
/// The real MPSSE code in front of a simulated FT232H, where each round trip takes 1 ms and the time of its bits on the given clock.
/// The benchmarks use it too.
/// </summary>
internal sealed class TimedAdapter : IDisposable
{
    private readonly FtdiAdapter adapter;

    private TimedAdapter(LightEngineBench bench, Clock clock, MpsseWiring wiring)
    {
        Chip = new("FT1", bench, wiring);
        adapter = new(Chip.Serial, () => new Pipe(Chip, Chip.Open()!, clock), clock);
    }

    public SimulatedFtdi Chip { get; }

    /// <summary>Moves the socket's I2C, at 100 kHz, and its pins to an adapter.</summary>
    public static TimedAdapter ForI2c(LightEngineBench bench, Clock clock, Wiring direct, out Wiring wiring)
    {
        var pins = new Dictionary<string, Pin> { ["PROJ_ON"] = new("AC0", PinMode.Output), ["HOST_IRQ"] = new("AC1", PinMode.Input) };
        var timed = new TimedAdapter(bench, clock, new() { I2c = true, Pins = pins.ToDictionary(pin => pin.Key, pin => pin.Value.Line) });
        wiring = direct with { Unit = timed.adapter.I2c(new()), Pins = timed.adapter.Pins(pins), PinNames = pins.Keys, Flash = null };
        return timed;
    }

    /// <summary>At 3 MHz, the default.</summary>
    public static TimedAdapter ForSpi(LightEngineBench bench, Clock clock, out ISpiLink spi)
    {
        var timed = new TimedAdapter(bench, clock, new() { SpiSelects = ["AD3", "AD4"] });
        spi = timed.adapter.Spi(3000, ["AD3", "AD4"]);
        return timed;
    }

    public void Dispose() => adapter.Dispose();

    private sealed class Pipe : IFtdiPipe
    {
        // A sleep may overshoot by this much, so the end of a wait is spun.
        private static readonly TimeSpan Overshoot = TimeSpan.FromMilliseconds(0.2);

        private readonly SimulatedFtdi chip;
        private readonly SimulatedFtdi.Handle handle;
        private readonly Clock clock;
        private (long Timestamp, TimeSpan BusTime) began;

        public Pipe(SimulatedFtdi chip, SimulatedFtdi.Handle handle, Clock clock)
        {
            (this.chip, this.handle, this.clock) = (chip, handle, clock);
            handle.ReadTimeout = FtdiLimits.Reply;
            handle.SetMode(mpsse: true);
        }

        public FtdiChip Chip => FtdiChip.FT232H;

        private TimeSpan Left => chip.BusTime - began.BusTime - clock.GetElapsedTime(began.Timestamp);

        public int Write(byte[] bytes)
        {
            began = (clock.GetTimestamp(), chip.BusTime);
            handle.Write(bytes);
            return bytes.Length;
        }

        public int Read(byte[] bytes)
        {
            var reply = handle.Read(bytes.Length);
            reply.CopyTo(bytes, 0);
            if (clock is SimulatedClock)
            {
                _ = clock.WaitAsync(Left, CancellationToken.None);
            }

            for (TimeSpan left; (left = Left) > TimeSpan.Zero;)
            {
                if ((int)(left - Overshoot).TotalMilliseconds is > 0 and var milliseconds)
                {
                    Thread.Sleep(milliseconds);
                }
            }

            return reply.Length;
        }

        public void Dispose() => handle.Close();
    }
}
