using System.Globalization;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class PowerTests
{
    [Fact]
    public async Task HOST_IRQ_is_low_unpowered_then_high_until_the_boot_ends()
    {
        var rig = new Rig();
        Assert.False(await rig.HostIrqAsync());

        await rig.ScpiAsync("VOLT 19\nCURR 3\nOUTP ON");
        await rig.WaitAsync(1000);
        await rig.ProjOnAsync(true);
        await rig.WaitAsync(300);
        Assert.True(await rig.HostIrqAsync());
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.SendAsync("D0"));

        await rig.WaitAsync(200);
        Assert.False(await rig.HostIrqAsync());
        Assert.Equal("81", await rig.AskAsync("D0", 1));
    }

    [Fact]
    public async Task The_current_follows_what_the_unit_does()
    {
        var rig = new Rig();
        await rig.ScpiAsync("VOLT 19\nCURR 3\nOUTP ON");
        Assert.InRange(await MeasureAsync(rig, "CURR"), 0.02, 0.05);
        await rig.PowerOnAsync();
        Assert.InRange(await MeasureAsync(rig, "CURR"), 0.3, 0.5);
        await rig.SendAsync(Rig.NominalCodes);
        Assert.InRange(await MeasureAsync(rig, "CURR") * 19, 17, 20);
    }

    [Fact]
    public async Task A_short_circuit_pulls_the_supply_down_at_its_limit()
    {
        var rig = await Rig.BootedAsync(Fault.ShortCircuit);
        Assert.Equal(3, await MeasureAsync(rig, "CURR"));
        Assert.InRange(await MeasureAsync(rig, "VOLT"), 0, 1);
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.SendAsync("D0"));
    }

    [Fact]
    public async Task A_sagging_supply_is_reported_and_a_collapsed_one_stops_the_unit()
    {
        var rig = await Rig.BootedAsync();
        await rig.ScpiAsync("CURR 0.3");
        Assert.Equal("00 07 04 0C", await rig.AskAsync("D1", 4));

        await rig.SendAsync(Rig.NominalCodes);
        await rig.WaitAsync(2000);
        Assert.True(await rig.HostIrqAsync());
        Assert.Equal([Abuse.SupplyCutBeforeParking], rig.Bench.Abuses);

        await rig.RebootAsync();
        Assert.Equal("81", await rig.AskAsync("D0", 1));
    }

    [Fact]
    public async Task A_unit_that_does_not_answer_keeps_HOST_IRQ_high()
    {
        var rig = await Rig.BootedAsync(Fault.NoAnswer);
        await rig.WaitAsync(60_000);
        Assert.True(await rig.HostIrqAsync());
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.SendAsync("D4"));
    }

    [Theory]
    [InlineData(true, 1000, true)]
    [InlineData(false, 390, true)]
    [InlineData(false, 400, false)]
    public async Task The_mirrors_need_400_ms_to_park(bool projOn, int milliseconds, bool abused)
    {
        var rig = await Rig.BootedAsync();
        await rig.ProjOnAsync(projOn);
        await rig.WaitAsync(milliseconds);
        await rig.ScpiAsync("OUTP OFF");
        Assert.Equal(abused ? [Abuse.SupplyCutBeforeParking] : [], rig.Engine.Abuses);
        Assert.False(rig.Bench.SupplyIsOn);
    }

    [Fact]
    public async Task The_bench_remembers_the_abuses_of_earlier_units()
    {
        var rig = new Rig();
        await rig.ScpiAsync("VOLT 24\nOUTP ON\nOUTP OFF");
        rig.Bench.Insert("LE26110043", null, []);
        Assert.Empty(rig.Engine.Abuses);
        Assert.Equal([Abuse.OverVoltage], rig.Bench.Abuses);
    }

    [Fact]
    public async Task A_unit_put_back_keeps_its_flash_and_loses_its_faults_even_on_another_bench()
    {
        var first = await Rig.BootedAsync(Fault.WrongController, Fault.LightLeak);
        await first.UpdateAsync("B0", [1, 2, 3, 4]);
        await first.PowerOffAsync();

        var second = new Rig();
        second.Bench.Insert(first.Engine, []);
        await second.PowerOnAsync();
        Assert.Equal("01 02 03 04", await second.AskAsync("DE B0, DF 04 00, E3", 4));
        Assert.Equal("07", await second.AskAsync("D4", 1));
    }

    [Fact]
    public async Task An_empty_socket_acknowledges_nothing_in_real_time_too()
    {
        var bench = new LightEngineBench(Clock.Real, 1, 1);
        Assert.False(await bench.Pins.IsHighAsync("HOST_IRQ", default));
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => bench.Unit.ReadAsync(0x1B, 1, default));
    }

    [Fact]
    public async Task Unknown_pins_and_faults_are_refused()
    {
        var bench = new Rig().Bench;
        await Assert.ThrowsAsync<LinkException>(() => bench.Pins.SetAsync("HOST_IRQ", true, default));
        await Assert.ThrowsAsync<LinkException>(() => bench.Pins.IsHighAsync("PARKZ", default));
        Assert.Throws<ArgumentException>(() => bench.Insert("LE1", null, [new Fault("wet", "", true)]));
    }

    [Fact]
    public void Three_of_the_twenty_faults_are_the_stations()
    {
        Assert.Equal(20, LightEngineBench.Faults.DistinctBy(fault => fault.Name).Count());
        Assert.Equal(
            ["colorimeter-silent", "supply-silent", "light-leak"],
            LightEngineBench.Faults.Where(fault => !fault.IsUnits).Select(fault => fault.Name));
    }

    private static async Task<double> MeasureAsync(Rig rig, string what)
    {
        await rig.WaitAsync(400);
        return double.Parse(await rig.ScpiAsync($"MEAS:{what}?"), CultureInfo.InvariantCulture);
    }
}
