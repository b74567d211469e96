using Station.Simulation;

namespace Station.Tests.Simulation;

/// <summary>Opcodes, status bits and the JEDEC ID are the W25Q32JV's.</summary>
public class SpiFlashTests
{
    [Fact]
    public async Task In_reset_both_chips_give_their_ID_and_their_image()
    {
        var rig = await InResetAsync();

        Assert.Equal(("EF 40 16", "EF 40 16"), (await SpiAsync(rig, "9F", 3), await SpiAsync(rig, "9F", 3, chip: 1)));
        Assert.Equal("42 41 54 46", await SpiAsync(rig, "03 00 00 00", 4));
        Assert.Equal("41 54 46", await SpiAsync(rig, "0B 00 00 01 00", 3, chip: 1));
        Assert.True(await rig.HostIrqAsync());
        Assert.Empty(rig.Bench.Abuses);
    }

    [Fact]
    public async Task The_chips_can_be_worked_a_byte_at_a_time()
    {
        var chip = (await InResetAsync(Fault.WrongFlashChip)).Bench.FlashChips[1];

        chip.Select();
        byte[] reply = [Exchange(0x9F), Exchange(0), Exchange(0), Exchange(0)];
        chip.Deselect();

        Assert.Equal("FF EF 60 16", Hex.Of(reply));

        byte Exchange(byte value)
        {
            var output = chip.Output();
            chip.Input(value);
            return output;
        }
    }

    [Fact]
    public async Task A_chip_that_is_unpowered_or_not_fitted_reads_as_ones()
    {
        Assert.Equal("FF FF FF", await SpiAsync(new Rig(), "9F", 3));
        Assert.Equal("FF FF FF", await SpiAsync(await InResetAsync(Fault.NoSecondFlash), "9F", 3, chip: 1));
    }

    [Fact]
    public async Task A_controller_that_is_not_in_reset_contests_the_bus()
    {
        var rig = await Rig.BootedAsync();

        Assert.NotEqual("EF 40 16", await SpiAsync(rig, "9F", 3));
        Assert.Equal([Abuse.SpiContention], rig.Bench.Abuses);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_controller_boots_out_of_reset_only_on_a_released_bus(bool released)
    {
        var rig = await InResetAsync();
        await SpiAsync(rig, "9F", 3);
        await (released ? rig.Bench.Flash.ReleaseAsync(default) : Task.CompletedTask);
        await rig.Bench.Pins.SetAsync("RESETZ", true, default);
        await rig.WaitAsync(500);

        Assert.Equal(released, rig.Engine.IsBooted);
        Assert.Equal(released ? [] : [Abuse.SpiContention], rig.Bench.Abuses);
    }

    [Fact]
    public async Task Resetting_a_running_controller_leaves_its_mirrors_unparked()
    {
        var rig = await Rig.BootedAsync();
        await rig.Bench.Pins.SetAsync("RESETZ", false, default);

        Assert.False(rig.Engine.IsBooted);
        Assert.Equal([Abuse.ResetBeforeParking], rig.Bench.Abuses);
    }

    [Fact]
    public async Task A_program_needs_write_enable_and_wraps_in_its_page()
    {
        var rig = await InResetAsync();
        await SpiAsync(rig, "02 10 00 FE 00 00 00");
        Assert.Equal("02", await SpiAsync(rig, "06, 05", 1));
        Assert.Equal("03", await SpiAsync(rig, "02 10 00 FE 11 22 33, 05", 1));
        await rig.WaitAsync(1);

        Assert.Equal("00", await SpiAsync(rig, "05", 1));
        Assert.Equal(("11 22 FF", "33"), (await SpiAsync(rig, "03 10 00 FE", 3), await SpiAsync(rig, "03 10 00 00", 1)));
    }

    [Theory]
    [InlineData("20 00 01 23", 45, 0x1000)]
    [InlineData("D8 00 80 00", 150, 0x10000)]
    [InlineData("C7", 10_000, 0x400000)]
    public async Task An_erase_takes_its_time_and_the_chip_hears_only_status_reads_meanwhile(string erase, int milliseconds, int size)
    {
        var rig = await InResetAsync();
        await SpiAsync(rig, $"06, {erase}");
        await rig.WaitAsync(milliseconds - 1);
        Assert.Equal(("FF FF FF", "03"), (await SpiAsync(rig, "9F", 3), await SpiAsync(rig, "05", 1)));
        await rig.WaitAsync(1);

        Assert.Equal(("00", "FF FF"), (await SpiAsync(rig, "05", 1), await SpiAsync(rig, "03 00 00 00", 2)));
        Assert.Equal((size, 0), (rig.Engine.Chips[0].BytesErased, rig.Engine.Chips[1].BytesErased));
    }

    [Theory]
    [InlineData("1C", "00", false)]
    [InlineData("04", "3F", false)]
    [InlineData("04", "3E", true)]
    [InlineData("24", "00", false)]
    [InlineData("24", "01", true)]
    public async Task Block_protect_bits_shield_their_blocks(string status, string block, bool erased)
    {
        var rig = await InResetAsync();
        await SpiAsync(rig, $"06, 01 {status}");
        await rig.WaitAsync(10);
        await SpiAsync(rig, $"06, 20 {block} 00 00");

        Assert.Equal(erased ? 4096 : 0, rig.Engine.Chips[0].BytesErased);
    }

    [Fact]
    public async Task Cutting_the_power_of_a_busy_chip_is_an_abuse()
    {
        var rig = await InResetAsync();
        await SpiAsync(rig, "06, C7");
        await rig.ProjOnAsync(false);

        Assert.Equal([Abuse.PowerLostInFlashJob], rig.Bench.Abuses);
    }

    [Fact]
    public async Task A_blank_board_does_not_boot_and_a_blank_follower_does_not_answer()
    {
        Assert.False((await Rig.BootedAsync(Fault.BlankFlash)).Engine.IsBooted);

        var rig = new Rig();
        rig.Engine.FollowerFlash.Erase(new Block(0, 1));
        await rig.PowerOnAsync();
        Assert.EndsWith("04", await rig.AskAsync("D1", 4), StringComparison.Ordinal);
    }

    private static async Task<Rig> InResetAsync(params Fault[] faults)
    {
        var rig = new Rig(faults);
        await rig.Bench.Pins.SetAsync("RESETZ", false, default);
        await rig.PowerOnAsync();
        return rig;
    }

    /// <summary>Sends commands in hex, with a comma between them, and reads after the last.</summary>
    private static async Task<string> SpiAsync(Rig rig, string commands, int count = 0, int chip = 0)
    {
        var each = commands.Split(',');
        foreach (var command in each[..^1])
        {
            await rig.Bench.Flash.TransferAsync(chip, Hex.Bytes(command), 0, default);
        }

        return Hex.Of(await rig.Bench.Flash.TransferAsync(chip, Hex.Bytes(each[^1]), count, default));
    }
}
