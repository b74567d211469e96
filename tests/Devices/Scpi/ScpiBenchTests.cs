using Station.Devices;
using Station.Simulation;
using Station.Tests.Simulation;

namespace Station.Tests.Devices;

/// <summary>The supply's and the multimeter's drivers against their simulators.</summary>
public sealed class ScpiBenchTests
{
    private readonly SimulatedClock clock = new();

    [Theory]
    [InlineData("plain")]
    [InlineData("rigol")]
    [InlineData("hp")]
    [InlineData("keysight")]
    [InlineData("siglent")]
    public async Task Each_dialect_powers_a_unit_and_reports_a_refusal(string dialect)
    {
        var (bench, supply) = Connect(dialect, speaking: dialect);
        await supply.ConfigureAsync(19, 3, default);
        await supply.SwitchOnAsync(default);
        await clock.WaitAsync(TimeSpan.FromSeconds(0.5), default);

        Assert.Equal((true, 19), (bench.SupplyIsOn, await supply.MeasureVoltsAsync(default)));
        Assert.Equal(0.03, await supply.MeasureAmpsAsync(default), tolerance: 0.001);
        await supply.SwitchOffAsync(default);
        Assert.False(bench.SupplyIsOn);
        Assert.Contains("-222", await FaultAsync(() => supply.ConfigureAsync(40, 3, default)));
    }

    [Theory]
    [InlineData("plain", "keysight")]
    [InlineData("plain", "siglent")]
    [InlineData("siglent", "plain")]
    [InlineData("hp", "rigol")]
    public async Task The_wrong_dialect_is_named_and_powers_nothing(string dialect, string speaking)
    {
        var (bench, supply) = Connect(dialect, speaking);
        Assert.Contains("dialect", await FaultAsync(() => supply.ConfigureAsync(19, 3, default)));
        Assert.False(bench.SupplyIsOn);
    }

    [Fact]
    public async Task The_multimeter_sees_the_rail_only_while_it_is_powered()
    {
        var rig = new Rig();
        var meter = new ScpiMultimeter(rig.Bench.Meter, rig.Clock, new(), "the multimeter");
        Assert.Equal("Station,Simulated multimeter,0,1.0", await meter.IdentifyAsync(default));
        Assert.Equal(0, await meter.MeasureAsync(MeterFunction.Volts, null, default));
        Assert.Equal(4700, await meter.MeasureAsync(MeterFunction.Ohms, 1e4, default));

        await rig.PowerOnAsync();
        Assert.Equal(3.3, await meter.MeasureAsync(MeterFunction.Volts, 10, default), tolerance: 0.06);
        Assert.Equal(0, await meter.MeasureAsync(MeterFunction.Amps, null, default));
        Assert.Contains("overload", await FaultAsync(() => meter.MeasureAsync(MeterFunction.Volts, 1, default)));
        Assert.Contains("overload", await FaultAsync(() => meter.MeasureAsync(MeterFunction.Ohms, null, default)));
        await Assert.ThrowsAsync<BadInputException>(() => meter.MeasureAsync(MeterFunction.Volts, double.NaN, default));
    }

    [Fact]
    public async Task The_multimeters_lines_can_be_overridden()
    {
        var port = new ScriptedStream(clock, ("SYST:REM\n", null), ("MEAS:FRES? 0.5\n", "-1.25E-01\r\n"));
        var commands = new MeterCommands { Remote = "SYST:REM", MeasureOhms = "MEAS:FRES? {range}" };
        var meter = new ScpiMultimeter(port, clock, new() { Commands = commands }, "the multimeter");
        Assert.Equal(-0.125, await meter.MeasureAsync(MeterFunction.Ohms, 0.5, default));
    }

    private static async Task<string> FaultAsync(Func<Task> action) => (await Assert.ThrowsAsync<StationFaultException>(action)).Message;

    private (LightEngineBench Bench, ScpiSupply Supply) Connect(string dialect, string speaking)
    {
        var bench = new LightEngineBench(clock, pictureArea: 0.5, seed: 1, Names.Parse<SupplyDialect>(dialect));
        bench.Insert("LE26110042", null, []);
        return (bench, new(bench.Supply, clock, new() { Commands = SupplyCommands.Dialects[speaking], Channel = 2 }, "the supply"));
    }
}
