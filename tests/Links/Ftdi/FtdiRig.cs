using Station.Links;
using Station.Simulation;
using Station.Tests.Simulation;

namespace Station.Tests.Links;

/// <summary>The link code in front of a simulated adapter and bench, joined at the byte pipe. Each read takes 1 ms.</summary>
internal sealed class FtdiRig : IDisposable
{
    public const string Serial = "FT1AB2CD";
    public const byte Address = 0x1B;

    private readonly Rig rig = new();
    private readonly List<byte[]> sent = [];
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private FtdiRig(MpsseWiring wiring, MpsseChip chip, params (string Name, string Line, PinMode Mode)[] pins)
    {
        Chip = new SimulatedFtdi(Serial, Bench, wiring with { Pins = pins.ToDictionary(pin => pin.Name, pin => pin.Line) }, chip);
        Adapter = new FtdiAdapter(Serial, () => new Pipe(this, Chip.Open() ?? throw Gone), Clock);
        Pins = Adapter.Pins(pins.ToDictionary(pin => pin.Name, pin => new Pin(pin.Line, pin.Mode)));
    }

    public SimulatedClock Clock => rig.Clock;

    public LightEngineBench Bench => rig.Bench;

    public SimulatedFtdi Chip { get; }

    public FtdiAdapter Adapter { get; }

    public IPinLink Pins { get; }

    public II2cLink I2c { get; private set; }

    public ISpiLink Spi { get; private set; }

    /// <summary>Runs on the adapter's thread, between a batch and its reply.</summary>
    public Action BeforeRead { get; set; }

    /// <summary>Ends when a pipe is first closed.</summary>
    public Task Closed => closed.Task;

    /// <summary>Each USB write so far, in hex.</summary>
    public IReadOnlyList<string> Sent => [.. sent.Select(bytes => Hex.Of(bytes))];

    private static LinkException Gone => new($"FTDI adapter {Serial} was unplugged.");

    /// <summary>The pins are on AD, where every bus command rewrites them, unless <paramref name="port"/> says AC.</summary>
    public static FtdiRig ForI2c(FtdiI2cSettings settings = null, MpsseChip chip = null, string port = "AD", bool feedback = true)
    {
        var rig = new FtdiRig(
            new MpsseWiring { I2c = true, ClockFeedback = feedback }, chip, ("RESETZ", port + 3, PinMode.OpenDrain),
            ("PROJ_ON", port + 4, PinMode.Output), ("HOST_IRQ", port + 5, PinMode.Input), ("HEARTBEAT", port + 6, PinMode.Output));
        rig.I2c = rig.Adapter.I2c(settings ?? new FtdiI2cSettings());
        return rig;
    }

    /// <summary>With the unit powered by other means, so that it runs on through a reset of the adapter.</summary>
    public static async Task<FtdiRig> ForI2cAloneAsync()
    {
        var alone = new FtdiRig(new MpsseWiring { I2c = true }, MpsseChip.FT232H);
        alone.I2c = alone.Adapter.I2c(new FtdiI2cSettings());
        await alone.rig.PowerOnAsync();
        return alone;
    }

    public static FtdiRig ForSpi(double kilohertz = 3000, MpsseChip chip = null, string port = "AD")
    {
        var rig = new FtdiRig(
            new MpsseWiring { SpiSelects = ["AD3", "AD4"] }, chip,
            ("RESETZ", port + 5, PinMode.OpenDrain), ("PROJ_ON", port + 6, PinMode.Output), ("HEARTBEAT", port + 7, PinMode.Output));
        rig.Spi = rig.Adapter.Spi(kilohertz, ["AD3", "AD4"]);
        return rig;
    }

    public static MpsseChip ChipNamed(string name) =>
        new[] { MpsseChip.FT232H, MpsseChip.FT2232H, MpsseChip.FT4232H }.Single(chip => chip.Name == name);

    /// <summary>Powers the unit, in reset if this is an SPI rig.</summary>
    public async Task<FtdiRig> PoweredAsync()
    {
        await rig.ScpiAsync("VOLT 19\nCURR 3\nOUTP ON");
        await Pins.SetAsync("RESETZ", Spi is null, default);
        await Pins.SetAsync("PROJ_ON", true, default);
        await rig.WaitAsync(500);
        return this;
    }

    public Task WriteAsync(string hex) => I2c.WriteAsync(Address, Hex.Bytes(hex), default);

    public async Task<string> AskAsync(string hex, int count, int times = 1) =>
        Hex.Of([.. (await I2c.AskAsync(Address, Hex.Bytes(hex), count, times, default)).SelectMany(reply => reply)]);

    public async Task<string> FlashAsync(int chip, string hex, int count = 0) =>
        Hex.Of(await Spi.TransferAsync(chip, Hex.Bytes(hex), count, default));

    public void Dispose()
    {
        Chip.Restore();
        Adapter.Dispose();
    }

    private sealed class Pipe : IFtdiPipe
    {
        private readonly FtdiRig rig;
        private readonly SimulatedFtdi.Handle handle;

        public Pipe(FtdiRig rig, SimulatedFtdi.Handle handle)
        {
            (this.rig, this.handle) = (rig, handle);
            handle.ReadTimeout = FtdiLimits.Reply;
            handle.SetMode(mpsse: false);
            handle.Purge(replies: true, commands: true);
            handle.SetMode(mpsse: true);
        }

        public FtdiChip Chip => (FtdiChip)rig.Chip.Chip.Type;

        public int Write(byte[] bytes) => Guard(() =>
        {
            rig.sent.Add(bytes);
            handle.Write(bytes);
            return bytes.Length;
        });

        public int Read(byte[] bytes) => Guard(() =>
        {
            rig.BeforeRead?.Invoke();
            _ = rig.Clock.WaitAsync(TimeSpan.FromMilliseconds(1), default);
            var reply = handle.Read(bytes.Length);
            reply.CopyTo(bytes, 0);
            return reply.Length;
        });

        public void Dispose()
        {
            handle.Close();
            rig.closed.TrySetResult();
        }

        private static int Guard(Func<int> call)
        {
            try
            {
                return call();
            }
            catch (IOException)
            {
                throw Gone;
            }
        }
    }
}
