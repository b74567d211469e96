using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class SimulatedLaserTests
{
    [Theory]
    [InlineData("02 00", "02 01 FC")]
    [InlineData("33 00", "33 01 FC")]
    [InlineData("01 00 | 0B 01 00", "01 01 00 | 0B 01 FC")]
    [InlineData("32 00 | A0 00", "32 01 00 | A0 01 FC")]
    [InlineData("A0 00 00", "A0 01 FE")]
    [InlineData("03 01 03", "03 01 FE")]
    [InlineData("26 09 1F 00 00 64 00 00 00 00 00", "26 01 FE")]
    [InlineData("01 00 | 4F 01 07", "01 01 00 | 4F 01 FE")]
    [InlineData("2A 04 64 00 00 00 | 36 00 | 37 00", "36 01 00 | 37 01 FE")]
    [InlineData("82 08 01 00 00 00 07 00 00 00 07", "82 01 F0")]
    [InlineData("82 01 00 00 00 08 00 00 00 07", "82 01 F2")]
    [InlineData("92 46 00 00 00 8F 39 00 00 00 01 00", "92 01 F1")]
    [InlineData("CA 05 01 24 10 06 00", "CA 03 00 01 00")]
    public async Task It_refuses_what_a_module_would(string written, string notifies) =>
        Assert.Equal(notifies, await (await new BareLaser().BootAsync()).AskAsync(written));

    [Fact]
    public async Task A_fourth_command_jams_it_and_a_fourth_notify_is_lost()
    {
        var laser = await new BareLaser().BootAsync();
        Assert.Equal("12 02 FB 43 | 08 01 00 | 08 01 00", await laser.AskAsync("08 00 | 08 00 | 08 00 | 43 01 00"));
        Assert.Equal("-", await laser.AskAsync("0B 01 01"));
        Assert.Equal([Abuse.CommandQueueOverflow], laser.Bench.Abuses);
    }

    [Fact]
    public async Task The_ninth_call_of_a_guided_alignment_saves()
    {
        var laser = await new BareLaser().BootAsync();
        var before = laser.Module.Stored.Alignment;
        for (var call = 1; call <= 8; call++)
        {
            Assert.Equal("32 01 00 | 33 01 00", await laser.AskAsync("32 00 | 33 00"));
        }

        Assert.Equal("32 01 01", await laser.AskAsync("32 00"));
        Assert.Equal([0, 1, 1, 2, 1, 0, -1, -1, -2, -1, 0, 0, 0],
            laser.Module.Stored.Alignment.Zip(before, (now, then) => (int)(sbyte)(now - then)));
    }

    [Fact]
    public async Task Crossing_both_thresholds_gives_two_notifies_and_stops_it_until_it_cools()
    {
        var laser = await new BareLaser().BootAsync();
        laser.Bench.Touch(module => module.SetTemperature(70));
        Assert.Equal("11 01 80 | 11 01 81 | 01 01 FC", await laser.AskAsync("01 00"));
        laser.Bench.Touch(module => module.SetTemperature(50));
        Assert.Equal("11 01 01 | 11 01 00 | 01 01 00", await laser.AskAsync("01 00"));
    }

    [Fact]
    public async Task Losing_power_in_a_save_ruins_it()
    {
        var laser = await new BareLaser().BootAsync();
        await laser.WriteAsync("07 05 00 00 01 00 00");
        await laser.Bench.SetAsync("EN", false, default);
        Assert.Equal([Abuse.PowerLostInFlashJob, Abuse.PowerCutBeforeShutDown], laser.Bench.Abuses);
        Assert.Equal("-", await (await laser.PowerAsync()).AskAsync("-"));
    }

    [Fact]
    public async Task Starting_it_without_a_supply_or_with_the_interlock_open_is_an_abuse()
    {
        var laser = new BareLaser(faults: LaserFaults.InterlockOpen);
        await laser.Bench.SetAsync("EN", true, default);
        Assert.Equal([Abuse.EnabledOutOfOrder, Abuse.EmissionWithInterlockOpen], laser.Bench.Abuses);
    }

    [Fact]
    public async Task Its_white_is_near_that_of_the_datasheet()
    {
        var laser = await new BareLaser().BootAsync();
        await laser.Unit.ShowWhiteAsync(default);
        var white = laser.Module.Light(head: 0);
        Assert.InRange(white.Y, 27, 37);
        Assert.InRange(white.Chromaticity.DistanceTo(new(0.2831, 0.2971)), 0, 0.01);
    }
}
