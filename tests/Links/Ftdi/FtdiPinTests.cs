using Station.Links;
using Station.Simulation;

namespace Station.Tests.Links;

public sealed class FtdiPinTests
{
    [Theory]
    [InlineData("AD")]
    [InlineData("AC")]
    public async Task Pins_start_at_rest_and_then_follow_their_commands(string port)
    {
        using var rig = FtdiRig.ForI2c(port: port);
        Assert.False(await rig.Pins.IsHighAsync("PROJ_ON", default));
        Assert.Equal((0, 0), (rig.Chip.Edges("PROJ_ON"), rig.Chip.Edges("RESETZ")));

        await rig.PoweredAsync();
        Assert.False(await rig.Pins.IsHighAsync("HOST_IRQ", default));
        await rig.Pins.SetAsync("RESETZ", false, default);
        Assert.True(await rig.Pins.IsHighAsync("HOST_IRQ", default));
        await rig.Pins.SetAsync("RESETZ", true, default);

        Assert.Equal((true, true), (rig.Bench.ProjOn, rig.Bench.ResetZ));
        Assert.Empty(rig.Chip.Violations);
    }

    [Fact]
    public async Task An_output_that_does_not_follow_is_an_error_but_an_open_drain_line_may_stay_low()
    {
        using var rig = FtdiRig.ForI2c();
        rig.Chip.ShortToGround("PROJ_ON");
        rig.Chip.ShortToGround("RESETZ");

        await rig.Pins.SetAsync("RESETZ", true, default);
        var error = await Assert.ThrowsAsync<LinkException>(() => rig.Pins.SetAsync("PROJ_ON", true, default));

        Assert.Contains("drives PROJ_ON high, but AD4 does not follow", error.Message);
    }

    [Theory]
    [InlineData("HOST_IRQ", "wired as an input")]
    [InlineData("FAN", "no pin named FAN")]
    public async Task Only_a_wired_output_can_be_set(string pin, string message)
    {
        using var rig = FtdiRig.ForI2c();

        Assert.Contains(message, (await Assert.ThrowsAsync<LinkException>(() => rig.Pins.SetAsync(pin, true, default))).Message);
    }

    [Fact]
    public async Task AC_pins_on_an_FT4232H_are_refused_when_it_opens()
    {
        using var rig = FtdiRig.ForI2c(chip: MpsseChip.FT4232H, port: "AC");

        Assert.Contains("no AC pins", (await Assert.ThrowsAsync<LinkException>(() => rig.WriteAsync("D0"))).Message);
    }

    [Fact]
    public async Task Disposing_lowers_the_outputs_and_closes_for_good()
    {
        using var rig = await FtdiRig.ForSpi().PoweredAsync();
        await rig.FlashAsync(0, "9F", 3);

        rig.Adapter.Dispose();

        Assert.Equal((false, false, false), (rig.Bench.ProjOn, rig.Bench.SpiIsDriven, rig.Chip.IsOpen));
        await Assert.ThrowsAsync<LinkException>(() => rig.Pins.SetAsync("PROJ_ON", true, default));
    }

    [Theory]
    [InlineData("AD8", "no line 'AD8' for FAN")]
    [InlineData("17", "no line '17' for FAN")]
    [InlineData("AD4", "both PROJ_ON and FAN")]
    [InlineData("AD2", "both I2C's SDA in and FAN")]
    [InlineData("AD7", "SCL feedback")]
    public void A_line_that_is_unknown_or_taken_is_refused_before_anything_opens(string line, string message)
    {
        using var rig = FtdiRig.ForI2c();
        var pins = new Dictionary<string, Pin> { ["FAN"] = new(line, PinMode.Output) };

        Assert.Contains(message, Assert.Throws<FormatException>(() => rig.Adapter.Pins(pins)).Message);
        Assert.Equal(0, rig.Chip.Opens);
    }

    [Theory]
    [InlineData(1000, "", "needs a select")]
    [InlineData(1000, "AC0", "from AD3 to AD7")]
    [InlineData(1000, "AD1", "both SPI's MOSI and SPI chip select 0")]
    [InlineData(1000, "AD3 AD3", "both SPI chip select 0 and SPI chip select 1")]
    [InlineData(30_001, "AD3", "1 to 30000 kHz")]
    [InlineData(double.NaN, "AD3", "1 to 30000 kHz")]
    public void An_SPI_bus_that_cannot_work_is_refused(double kilohertz, string selects, string message)
    {
        using var adapter = new FtdiAdapter(FtdiRig.Serial, () => throw new InvalidOperationException(), Clock.Real);
        var lines = selects.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Assert.Contains(message, Assert.Throws<FormatException>(() => adapter.Spi(kilohertz, lines)).Message);
    }

    [Fact]
    public void One_channel_carries_one_bus()
    {
        using var rig = FtdiRig.ForI2c();

        Assert.Contains("either I2C or SPI", Assert.Throws<FormatException>(() => rig.Adapter.Spi(1000, ["AD3"])).Message);
    }
}
