using Station.Links;
using Station.Simulation;

namespace Station.Tests.Links;

public sealed class FtdiSpiTests
{
    [Fact]
    public async Task A_transfer_is_mode_0_between_edges_of_its_select()
    {
        using var rig = await FtdiRig.ForSpi(kilohertz: 1000, port: "AC").PoweredAsync();

        // A W25Q32JV.
        Assert.Equal("EF 40 16", await rig.FlashAsync(0, "9F", 3));

        Assert.StartsWith("8A 97 8D 85 9E 00 00 86 1D 00 80 00 00", rig.Sent[1]);
        Assert.Contains("80 18 1B 80 10 1B 11 00 00 9F 20 02 00 80 18 1B", rig.Sent[^1]);
    }

    [Theory]
    [InlineData("FT232H", 3000)]
    [InlineData("FT2232H", 30_000)]
    [InlineData("FT4232H", 10)]
    public async Task Each_select_reaches_its_own_flash_with_transfers_longer_than_the_fifo(string chip, double kilohertz)
    {
        using var rig = await FtdiRig.ForSpi(kilohertz, FtdiRig.ChipNamed(chip)).PoweredAsync();
        var page = Hex.Of([.. Enumerable.Range(0, 256).Select(value => (byte)value)]);

        await rig.FlashAsync(1, "06");
        await rig.FlashAsync(1, "02 3F 00 00 " + page);

        Assert.Equal(Hex.Of(rig.Bench.Engine.Flash.Read(0, 5000)), await rig.FlashAsync(0, "03 00 00 00", 5000));
        Assert.Equal(page, await rig.FlashAsync(1, "03 3F 00 00", 256));
        Assert.Equal("FF FF", await rig.FlashAsync(0, "03 3F 00 00", 2));
        Assert.Empty(rig.Chip.Violations);
    }

    [Fact]
    public async Task The_lines_float_except_from_a_transfer_until_the_release()
    {
        using var rig = await FtdiRig.ForSpi().PoweredAsync();
        Assert.False(rig.Bench.SpiIsDriven);

        await rig.FlashAsync(0, "9F", 3);
        await rig.Pins.SetAsync("HEARTBEAT", true, default);
        Assert.True(rig.Bench.SpiIsDriven);

        await rig.Spi.ReleaseAsync(default);
        await rig.Pins.SetAsync("RESETZ", true, default);
        await rig.Clock.WaitAsync(TimeSpan.FromSeconds(0.5), default);
        Assert.True(rig.Bench.Engine.IsBooted);
        Assert.Empty(rig.Bench.Abuses);
    }

    [Fact]
    public async Task Releasing_after_a_fault_in_mid_transfer_frees_the_bus()
    {
        using var rig = await FtdiRig.ForSpi().PoweredAsync();
        rig.Chip.Inject(AdapterFault.Silent, Moment.AtOpcode(0x03));
        await Assert.ThrowsAsync<LinkException>(() => rig.FlashAsync(0, "03 00 00 00", 4096));
        Assert.True(rig.Bench.SpiIsDriven);
        rig.Chip.Restore();

        await rig.Spi.ReleaseAsync(default);

        Assert.Equal((false, false), (rig.Bench.SpiIsDriven, rig.Bench.ResetZ));
    }

    [Fact]
    public async Task A_transfer_does_not_go_on_after_a_pin_met_a_fault_in_the_middle_of_it()
    {
        using var rig = await FtdiRig.ForSpi().PoweredAsync();
        Task beat = null;
        var trips = 0;
        rig.BeforeRead = () =>
        {
            beat ??= rig.Pins.SetAsync("HEARTBEAT", true, default);
            rig.Chip.Inject(++trips == 2 ? AdapterFault.Reject : AdapterFault.None);
        };

        var error = await Assert.ThrowsAsync<LinkException>(() => rig.FlashAsync(0, "03 00 00 00", 4096));

        Assert.Contains("rejected a command", error.Message);
        await Assert.ThrowsAsync<LinkException>(() => beat);
    }

    [Fact]
    public async Task A_cancelled_read_deselects_the_chip()
    {
        using var rig = await FtdiRig.ForSpi().PoweredAsync();
        using var stop = new CancellationTokenSource();
        rig.BeforeRead = stop.Cancel;

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => rig.Spi.TransferAsync(0, Hex.Bytes("03 00 00 00"), 1 << 20, stop.Token));

        Assert.Equal("EF 40 16", await rig.FlashAsync(0, "9F", 3));
        Assert.InRange(rig.Chip.RoundTrips, 1, 10);
    }
}
