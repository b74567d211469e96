using System.Text;
using CsCheck;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class FirmwareTests
{
    private static readonly int[] ParsedAddresses = [0, 0x40, 0x15000, 0x16000, 0x47000, 0x48000];

    private readonly byte[] image = SampleFirmware.Build(new Version(1, 2, 300));

    [Fact]
    public void The_sample_is_repeatable_marked_and_laid_out_like_a_real_image()
    {
        Assert.Equal(512 * 1024, image.Length);
        Assert.True(image.AsSpan().SequenceEqual(SampleFirmware.Build(new Version(1, 2, 300))));
        Assert.True(SampleImage.IsMarked(image));
        Assert.Equal("42 41 54 46 00 10 00 00 08 20 01 00", Hex.Of(image.AsSpan(0, 12))); // as in Samsung's DPP3430 image
        Assert.Equal(
            ["TDAT", "BATC", "LOOK", "SEQS", "CMTS", "CCAS", "GLUT", "SPLA"],
            Enumerable.Range(4, 8).Select(entry => Encoding.ASCII.GetString(image, BitConverter.ToInt32(image, 8 * entry), 4)));
        Assert.False(image.AsSpan(0x7E000).ContainsAnyExcept((byte)0xFF));
    }

    [Fact]
    public void A_version_that_D9h_cannot_hold_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => SampleFirmware.Build(new Version(256, 0, 0)));

    [Theory]
    [InlineData(0x80000)]
    [InlineData(0x40000)]
    [InlineData(0x90000)]
    public async Task A_changed_image_of_any_length_reads_back_and_runs_from_the_next_boot(int length)
    {
        var changed = image;
        changed[0x5000] ^= 0xFF;
        Array.Resize(ref changed, length);

        var rig = await Rig.BootedAsync();
        Assert.True((await rig.UpdateAsync("00 00 00 00", changed)).SequenceEqual(changed));
        Assert.Equal("00 00 00 01", await rig.AskAsync("D9", 4));
        await rig.RebootAsync();
        Assert.Equal(("81", "2C 01 02 01"), (await rig.AskAsync("D0", 1), await rig.AskAsync("D9", 4)));
        Assert.Empty(rig.Engine.Abuses);
    }

    [Theory]
    [InlineData(0, "00")] // signature
    [InlineData(0x04, "FF FF FF FF")] // no application
    [InlineData(0x30, "01")] // a block off its sector
    [InlineData(0x34, "00 00 40 00")] // a block past the chip
    [InlineData(0x1000, "FF FF FF FF FF FF FF FF")]
    [InlineData(0x1004, "00 01 00 00")] // an even reset vector
    public async Task A_broken_start_leaves_the_unit_dead(int address, string bytes)
    {
        var rig = await BootPatchedAsync(address, Hex.Bytes(bytes));
        Assert.True(await rig.HostIrqAsync());
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.SendAsync("D0"));
    }

    [Theory]
    [InlineData(0x15000, "00", "83")] // the batch block's tag
    [InlineData(0x15008, "FF FF FF FF FF FF FF FF", "83")] // its directory
    [InlineData(0x15018, "D0", "83")] // a read in batch file 0
    [InlineData(0x16004, "FF FF FF FF", "89")] // the count of looks
    [InlineData(0x16009, "63", "8B")] // look 0, whose duty cycles no longer add up
    public async Task Nonsense_in_a_block_is_flagged_and_the_unit_boots(int address, string bytes, string status) =>
        Assert.Equal(status, await (await BootPatchedAsync(address, Hex.Bytes(bytes))).AskAsync("D0", 1));

    [Fact]
    public Task No_bytes_in_flash_make_the_controller_throw() =>
        Gen.Select(Gen.Int[0, ParsedAddresses.Length - 1], Gen.Int[0, 0x50], Gen.Byte.Array[1, 4]).SampleAsync(
            async (block, offset, bytes) =>
            {
                var rig = await BootPatchedAsync(ParsedAddresses[block] + offset, bytes);
                if (rig.Engine.IsBooted)
                {
                    await rig.SendAsync("2D 01, 22 01, 26, 0F 00, 0D 00, 05 02, 35, 16 0F, DE 91 00, DF 00 01, E3, E0 AA BB CC DD");
                }

                Assert.True(double.IsFinite(rig.Engine.Light.Y));
            },
            threads: 1);

    [Fact]
    public async Task A_new_batch_file_0_and_its_delay_count_from_the_next_boot()
    {
        var rig = await Rig.BootedAsync();
        await rig.UpdateAsync("30", Hex.Bytes("42 41 54 43 01 00 00 00 05 00 00 00 10 00 00 00 DB F4 01 22 02"));
        Assert.StartsWith("00", await rig.AskAsync("2D 00, 23", 6), StringComparison.Ordinal);

        await rig.RebootAsync();
        Assert.True(await rig.HostIrqAsync());
        await rig.WaitAsync(500);
        Assert.StartsWith("02", await rig.AskAsync("23", 6), StringComparison.Ordinal);
    }

    private async Task<Rig> BootPatchedAsync(int address, byte[] bytes)
    {
        var rig = new Rig();
        var start = address & ~0xFFF;
        var sector = image[start..(start + 0x1000)];
        bytes.CopyTo(sector, address - start);
        rig.Engine.Flash.Erase(new Block(start, sector.Length));
        rig.Engine.Flash.Program(start, sector);
        await rig.PowerOnAsync();
        return rig;
    }
}
