using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class FlashTests
{
    private const int Scratchpad = 0x7E000;
    private const int Calibration = 0x7F000;

    [Theory]
    [InlineData("00 00 00 00", 12, false)]
    [InlineData("02 00 00 00", 1.48, true)]
    public async Task An_erase_is_busy_in_proportion_to_its_size_and_type_00_takes_the_calibration(string type, double seconds, bool kept)
    {
        var rig = await Rig.BootedAsync();
        var calibration = rig.Engine.Flash.Read(Calibration, 20);
        await rig.SendAsync($"DE {type}, E0 AA BB CC DD");
        await rig.WaitAsync(seconds * 1000 - 20);
        Assert.Equal("91", await rig.AskAsync("D0", 1));
        await rig.WaitAsync(40);
        Assert.Equal("81", await rig.AskAsync("D0", 1));
        Assert.Equal(kept, calibration.SequenceEqual(rig.Engine.Flash.Read(Calibration, 20)));
    }

    [Fact]
    public async Task Programming_only_clears_bits()
    {
        var rig = await Rig.BootedAsync();
        Assert.Equal("00 0C 55 FF", await rig.AskAsync("DE B0, DF 04 00, E1 F0 0F 55 FF, E1 0F 3C FF FF, E3", 4));
    }

    [Fact]
    public async Task Of_128_byte_chunks_only_the_first_lands_and_nothing_says_so()
    {
        var rig = await Rig.BootedAsync();
        await rig.SendAsync("DE B0, DF 80 00");
        foreach (var opcode in Hex.Bytes("E1 E2 E2 E2"))
        {
            await rig.SendAsync([opcode, .. new byte[128]]);
        }

        Assert.Equal("81", await rig.AskAsync("D0", 1));
        Assert.Equal([.. new byte[128], .. Enumerable.Repeat((byte)0xFF, 384)], rig.Engine.Flash.Read(Scratchpad, 512));
    }

    [Fact]
    public async Task A_partial_selection_starts_at_its_offset_and_the_length_is_rounded_down()
    {
        var rig = await Rig.BootedAsync();
        await rig.SendAsync("DE B1 00 00 01, DF 07 00, E1 01 02 03 04");
        Assert.Equal("FF 01 02 03 04 FF", Hex.Of(rig.Engine.Flash.Read(Scratchpad + 255, 6)));
    }

    [Fact]
    public async Task Selecting_zeroes_the_length()
    {
        var rig = await Rig.BootedAsync();
        await rig.SendAsync("DF 04 00, DE B0, E1 01 02 03 04");
        Assert.Equal(("20 E1", "FF"), (await rig.ErrorsAsync(), Hex.Of(rig.Engine.Flash.Read(Scratchpad, 1))));
    }

    [Fact]
    public async Task After_a_rejected_selection_the_erase_hits_the_earlier_one()
    {
        var rig = await Rig.BootedAsync();
        await rig.SendAsync("DE 40, DE B2, E0 AA BB CC DD");
        Assert.Equal("FF FF FF FF", Hex.Of(rig.Engine.Flash.Read(0x16000, 4)));
    }

    [Fact]
    public async Task A_write_runs_on_past_its_block_into_the_next()
    {
        var rig = await Rig.BootedAsync();
        await rig.UpdateAsync("A0", new byte[20]);
        Assert.Empty(rig.Engine.Abuses);

        await rig.UpdateAsync("A0", [.. Enumerable.Repeat((byte)0x55, 20)]);
        await rig.UpdateAsync("B0", new byte[4100]);
        Assert.Equal("00 00 00 00 55", Hex.Of(rig.Engine.Flash.Read(Calibration, 5)));
        Assert.Equal([Abuse.WritePastBlock], rig.Engine.Abuses);
    }

    [Theory]
    [InlineData("DE 00, DD 00 00 40 00", "00")]
    [InlineData("DE 00, DD 01 00 40 00", "01")]
    [InlineData("DE 02, DD 00 E0 07 00", "00")]
    [InlineData("DE 02, DD 00 00 08 00", "01")]
    [InlineData("DE A0, DD 14 00 00 00", "00")]
    [InlineData("DE A0, DD 15 00 00 00", "01")]
    [InlineData("DE 90, DD 00 60 03 00", "00")]
    [InlineData("DE B0, DD FF FF FF FF", "01")]
    [InlineData("DE 91 01, DD 04 00 00 00", "04")]
    public async Task The_precheck_compares_with_the_selections_size(string commands, string reply) =>
        Assert.Equal(reply, await (await Rig.BootedAsync()).AskAsync(commands, 1));

    [Theory]
    [InlineData("Both", "00 00", "00 00")]
    [InlineData("LongOnly", "00 00", "20 DE")]
    [InlineData("ShortOnly", "20 DE", "00 00")]
    public async Task Firmware_differs_in_the_length_of_DEh(string form, string afterLong, string afterShort)
    {
        var rig = await Rig.BootedAsync(new FirmwareVariant { DataType = Enum.Parse<DataTypeForm>(form) });
        await rig.SendAsync("DE A0 00 00 00");
        Assert.Equal(afterLong, await rig.ErrorsAsync());
        await rig.SendAsync("DE A0");
        Assert.Equal(afterShort, await rig.ErrorsAsync());
    }

    [Theory]
    [InlineData(false, "81")]
    [InlineData(true, "A1")]
    public async Task Erasing_what_is_read_only_is_a_flash_error_that_some_firmware_holds(bool holds, string again)
    {
        var rig = await Rig.BootedAsync(new FirmwareVariant { HoldsFlashError = holds });
        Assert.Equal("A1", await rig.AskAsync("DE 51 00 00 00, E0 AA BB CC DD, D0", 1));
        Assert.Equal((again, "81"), (await rig.AskAsync("D0", 1), await rig.AskAsync("DE B0, D0", 1)));
    }

    [Fact]
    public async Task A_write_during_an_erase_is_lost()
    {
        var rig = await Rig.BootedAsync();
        Assert.Equal("B1", await rig.AskAsync("DE B0, E0 AA BB CC DD, DF 04 00, E1 00 00 00 00, D0", 1));
        Assert.Equal("FF", Hex.Of(rig.Engine.Flash.Read(Scratchpad, 1)));
    }

    [Fact]
    public async Task A_stuck_bit_fails_every_read_back_but_a_corrupted_job_only_its_own()
    {
        var image = SampleFirmware.Build(new Version(1, 2, 0))[..0x2000];
        var (stuck, flaky) = (await Rig.BootedAsync(Fault.FlashBitError), await Rig.BootedAsync());
        flaky.Engine.WriteJobsToCorrupt = 2;
        foreach (var mended in (bool[])[false, false, true])
        {
            Assert.NotEqual(image, await stuck.UpdateAsync("02", image));
            Assert.Equal(mended, (await flaky.UpdateAsync("02", image)).SequenceEqual(image));
        }
    }

    [Fact]
    public async Task Stopping_before_the_read_back_is_an_abuse()
    {
        var rig = await Rig.BootedAsync();
        await rig.EraseAsync("02");
        await rig.RebootAsync();
        Assert.Equal([Abuse.PowerLostInFlashJob], rig.Engine.Abuses);
        Assert.False(rig.Engine.IsBooted);
    }

    [Theory]
    [InlineData("02", "22 00", true)]
    [InlineData("02", "0F 00", true)]
    [InlineData("02", "05 02", true)]
    [InlineData("02", "52 00", false)]
    [InlineData("B0", "22 00", false)]
    [InlineData("B0", "E0 AA BB CC DD, 22 00", true)]
    public async Task Loading_from_flash_is_an_abuse_during_a_job_and_until_new_firmware_boots(string type, string commands, bool abused)
    {
        var rig = await Rig.BootedAsync();
        await rig.UpdateAsync(type, new byte[4]);
        await rig.SendAsync(commands);
        Assert.Equal(abused ? [Abuse.FlashLoadDuringUpdate] : [], rig.Engine.Abuses);
    }

    [Fact]
    public async Task A_fresh_unit_has_its_own_calibration_and_nothing_of_the_unit_before()
    {
        var rig = await Rig.BootedAsync();
        var first = rig.Engine.Flash.Read(Calibration, 20);
        await rig.UpdateAsync("B0", new byte[4]);
        var next = rig.Bench.Insert("LE26110043", "L2611A", []).Flash;
        Assert.NotEqual(first, next.Read(Calibration, 20));
        Assert.Contains(next.Read(Calibration, 20), b => b != 0xFF);
        Assert.DoesNotContain(next.Read(Scratchpad, 4096), b => b != 0xFF);
    }
}
