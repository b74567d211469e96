using Station.Hosting;
using Station.Simulation;

namespace Station.Tests.Hosting;

/// <summary>
/// These tests run in real time against deadlines in the link code, so they get their process to themselves. Give each the trait
/// <c>Pace=real-time</c> too, by which <c>tests/run</c> runs them beside the others and at a higher priority.
/// </summary>
[CollectionDefinition(Name, DisableParallelization = true)]
public sealed class RealTime
{
    public const string Name = "Real time";
}

/// <summary>
/// A simulated fixture behind the real link code: two FT232Hs through the stand-in D2XX library, the supply and the multimeter
/// on TCP, and the colorimeter on a pty. The product is the example, with only its station file changed.
/// </summary>
internal sealed class WiredFixture : IAsyncDisposable
{
    public const string Serial = "LE26110042";

    private readonly InstrumentServer[] servers;

    public WiredFixture()
    {
        Bench.Insert(Serial, lot: null, []);
        var pins = new Dictionary<string, string> { ["PROJ_ON"] = "AC0", ["HOST_IRQ"] = "AC1", ["RESETZ"] = "AC2" };
        I2c = new("FTI2C", Bench, new() { I2c = true, Pins = pins });
        Spi = new("FTSPI", Bench, new() { SpiSelects = ["AD3", "AD4"] });
        D2xx = new(I2c, Spi);
        servers = [InstrumentServer.OnTcp(Bench.Supply), InstrumentServer.OnTcp(Bench.Meter), InstrumentServer.OnPty(Bench.Colorimeter)];
        Product.Folder.Write(
            "station.yaml",
            $$"""
            station: EOL-1
            simulated: true
            sockets:
              A:
                unit: ftdi://FTI2C/i2c?khz=100
                flash: { link: 'ftdi://FTSPI/spi?khz=3000', selects: [AD3, AD4] }
                pins: { PROJ_ON: AC0, HOST_IRQ: AC1, RESETZ: AC2, HEARTBEAT: AC3 }
                supply: { link: '{{servers[0].Url}}' }
                meter: { link: '{{servers[1].Url}}' }
                colorimeter: { link: '{{servers[2].Url}}', picture_area: 0.441 }
            """);
    }

    public ProductFolder Product { get; } = new();

    public LightEngineBench Bench { get; } = new(Clock.Real, pictureArea: 0.441, seed: 0) { PortDelay = InstrumentServer.PortDelay };

    public SimulatedFtdi I2c { get; }

    public SimulatedFtdi Spi { get; }

    public FtdiStandIn D2xx { get; }

    public string SupplyUrl => servers[0].Url.ToString();

    public StationProcess Start(params string[] arguments) => new(Product.Folder.Path, StationProcess.Command(arguments), D2xx.Environment);

    public async Task<Finished> RunAsync(params string[] arguments)
    {
        using var station = Start(arguments);
        return await station.FinishAsync();
    }

    public void AssertTreatedWell()
    {
        Assert.Equal((false, false), (Bench.SupplyIsOn, Bench.ProjOn));
        Assert.Empty(Bench.Abuses);
        Assert.Empty(I2c.Violations.Concat(Spi.Violations));
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var server in servers)
        {
            await server.DisposeAsync();
        }

        D2xx.Dispose();
        Product.Dispose();
    }
}
