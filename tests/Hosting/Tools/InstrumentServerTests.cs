using Station.Devices;
using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Hosting;

public class InstrumentServerTests
{
    private readonly LightEngineBench bench = new(Clock.Real, pictureArea: 0.5, seed: 1) { PortDelay = InstrumentServer.PortDelay };

    [UnixTheory]
    [InlineData("tcp")]
    [InlineData("pty")]
    public async Task One_client_after_another_finds_the_instrument_as_it_was_left(string kind)
    {
        await using var server = kind == "tcp" ? InstrumentServer.OnTcp(bench.Supply) : InstrumentServer.OnPty(bench.Supply);
        foreach (var wasOn in (bool[])[false, true])
        {
            using var pool = new LinkPool();
            var supply = new ScpiSupply(pool.Stream("supply", server.Url, SerialSettings.Usual), Clock.Real, new(), "the supply");
            Assert.Equal(wasOn, await supply.IsOnAsync(default));
            await supply.SwitchOnAsync(default);
        }
    }

    [UnixFact]
    public async Task The_colorimeter_keeps_its_timing_on_a_pty()
    {
        bench.Insert("LE26110042", null, [Fault.LightLeak]);
        await using var server = InstrumentServer.OnPty(bench.Colorimeter);
        using var pool = new LinkPool();
        var meter = new Cl200a(pool.Stream("colorimeter", server.Url, SerialSettings.SevenEven), Clock.Real, new(), "the colorimeter");
        await meter.SetUpAsync(default);
        Assert.Equal(40, (await meter.MeasureAsync(default)).Lux, tolerance: 1);
    }

    [UnixFact]
    public async Task A_port_that_is_taken_is_named()
    {
        await using var server = InstrumentServer.OnTcp(bench.Supply);
        var fault = Assert.Throws<LinkException>(() => InstrumentServer.OnTcp(bench.Supply, (TcpUrl)server.Url));
        Assert.StartsWith($"Cannot listen on {server.Url}", fault.Message);
    }
}
