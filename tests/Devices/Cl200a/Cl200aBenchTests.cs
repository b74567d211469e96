using Station.Devices;
using Station.Simulation;
using Station.Tests.Simulation;

namespace Station.Tests.Devices;

/// <summary>The colorimeter's driver against its simulator.</summary>
public sealed class Cl200aBenchTests
{
    private Rig rig;

    private ColorimeterHead Head => rig.Bench.Heads[7];

    [Fact]
    public async Task Thirteen_heads_each_give_their_own_light_though_one_changes_range()
    {
        var heads = await SetUpAsync();
        Head.RangeChanges = 5;
        var readings = await heads.MeasureAsync(default);

        Assert.Equal(13, readings.Count);
        Assert.All(readings, (reading, head) => Assert.Equal(1, reading.Lux / rig.Bench.IlluminanceAt(head).Y, tolerance: 0.015));
        Assert.InRange(readings[12].Lux / readings[0].Lux, 0.68, 0.8);
    }

    [Fact]
    public async Task A_head_that_never_settles_is_named()
    {
        var heads = await SetUpAsync();
        Head.RangeChanges = 6;
        Assert.StartsWith("Head 7 of the colorimeter had not settled", await FaultAsync(() => heads.MeasureAsync(default)));
    }

    [Theory]
    [InlineData('1', "lost power")]
    [InlineData('2', "EEPROM")]
    [InlineData('3', "EEPROM")]
    [InlineData('5', "over its measuring range")]
    public async Task An_error_that_spoils_the_reading_is_the_stations_fault(char error, string message)
    {
        var heads = await SetUpAsync();
        Head.Error = error;
        Assert.Matches($@"^Head 7 .*{message} \(ERR {error}\)", await FaultAsync(() => heads.MeasureAsync(default)));
    }

    [Theory]
    [InlineData('4', true)]
    [InlineData('6', false)]
    [InlineData('7', true)]
    public async Task The_other_errors_leave_the_level_good(char error, bool hasColour)
    {
        var heads = await SetUpAsync();
        Head.Error = error;
        var reading = (await heads.MeasureAsync(default))[7];

        Assert.Equal(1, reading.Lux / rig.Bench.IlluminanceAt(7).Y, tolerance: 0.015);
        Assert.Equal(hasColour, reading.Colour is not null);
    }

    [Fact]
    public async Task A_low_battery_a_broken_head_and_a_missing_one_are_noticed()
    {
        var heads = await SetUpAsync();
        Head.BatteryIsLow = true;
        Assert.Contains("low battery", await FaultAsync(() => heads.MeasureAsync(default)));
        Head.Error = '2';
        Assert.Contains("ERR 2", await FaultAsync(() => heads.SetUpAsync(default)));
        Head.IsConnected = false;
        Assert.StartsWith("Head 7 of the colorimeter did not answer", await FaultAsync(() => heads.SetUpAsync(default)));
    }

    private static async Task<string> FaultAsync(Func<Task> action) => (await Assert.ThrowsAsync<StationFaultException>(action)).Message;

    private async Task<Cl200aHeads> SetUpAsync()
    {
        rig = await Rig.BootedAsync();
        await new Cl200a(rig.Bench.Colorimeter, rig.Clock, new(), "the colorimeter").SetUpAsync(default);
        var heads = new Cl200aHeads(rig.Bench.Colorimeter, rig.Clock, new(), [.. Enumerable.Range(0, 13)], "the colorimeter");
        await heads.SetUpAsync(default);
        return heads;
    }
}
