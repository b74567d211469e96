using Station.Devices;

namespace Station.Tests.Devices;

public sealed class ImageTests
{
    private static readonly Dlpc34xxProfile Profile = new() { Leds = new(Pmic.Dlpa3000, 0.025, new(800, 900, 900)) };
    private static readonly LedCodes Codes = new(0x101, 0x202, 0x303);
    private static readonly SplashItem Small = SplashItem.Rgb565(2, 1, new byte[6]);

    [Theory]
    [InlineData("FF 00 00", "5A 51 F0 51")] // the 100 % colour bars of BT.601, as Cb Y Cr Y
    [InlineData("00 FF 00", "36 91 22 91")]
    [InlineData("00 00 FF", "F0 29 6E 29")]
    [InlineData("FF FF FF", "80 EB 80 EB")]
    [InlineData("00 00 00", "80 10 80 10")]
    public void Yuv_is_BT601_with_Cb_first(string rgb, string pair) => Assert.Equal(
        $"01 {pair} 00 00 00 00 01 00 00 00 00 00 00", Hex.Of(SplashItem.YuvRle(2, 1, Hex.Bytes($"{rgb} {rgb}")).Bytes.AsSpan(32)));

    [Fact]
    public void Rgb565_is_little_endian_with_red_on_top()
    {
        var item = SplashItem.Rgb565(3, 1, Hex.Bytes("FF 00 00 00 FF 00 00 00 FF"));
        Assert.Equal(new SplashHeader(3, 1, 6, "rgb565", "none"), item.Header);
        Assert.Equal("00 F8 E0 07 1F 00", Hex.Of(item.Bytes.AsSpan(32)));
    }

    [Theory]
    [InlineData(1921, 1)]
    [InlineData(240, 427)]
    [InlineData(1, 1)]
    public void A_picture_that_the_controller_cannot_show_is_refused(int width, int height) =>
        Assert.Throws<BadInputException>(() => SplashItem.YuvRle(width, height, new byte[width * height * 3]));

    [Fact]
    public void Replacing_a_splash_keeps_the_others_and_their_alignment()
    {
        byte[] bytes = [.. Hex.Bytes("53 50 4C 41 02 00 00 00 24 00 00 00 20 00 00 00 24 00 00 00 60 00 00 00"), .. new byte[8],
            .. Small.Bytes, .. new byte[28], .. Small.Bytes];
        Assert.Equal(0x84, SplashBlock.LengthInUse(bytes.AsSpan(0, 24), 0x1000));
        Assert.True(SplashBlock.TryParse(bytes, out var block, out _));

        var larger = SplashItem.Rgb565(20, 1, new byte[60]);
        var replaced = block.Replace(0, larger, 0xA4);
        Assert.Equal("53 50 4C 41 02 00 00 00 48 00 00 00 20 00 00 00 24 00 00 00 80 00 00 00", Hex.Of(replaced.AsSpan(0, 24)));
        Assert.Equal(Small.Bytes, replaced[0x80..]);
        Assert.Contains("need 164 bytes", Assert.Throws<BadInputException>(() => block.Replace(0, larger, 0xA3)).Message);
        Assert.Throws<BadInputException>(() => block.Replace(2, larger, 0x1000));
        Assert.Same(bytes, SplashBlock.ReadyMade(bytes, 0x84));
        Assert.Throws<BadInputException>(() => SplashBlock.ReadyMade(bytes, 0x83));
    }

    [Theory]
    [InlineData("FF FF FF FF FF FF FF FF", "it does not start with 'SPLA'")]
    [InlineData("53 50 4C 41 FF FF FF FF", "it claims 4294967295 items")]
    [InlineData("53 50 4C 41 00 00 00 00", "it holds no picture")]
    [InlineData("53 50 4C 41 01 00 00 00 FF FF FF FF 10 00 00 00", "item 0 lies outside the block")]
    [InlineData("53 50 4C 41 01 00 00 00 20 00 00 00 10 00 00 00", "picture 0 does not start with a 'Splc' header")]
    [InlineData("53 50 4C 41 02 00 00 00 20 00 00 00 18 00 00 00 20 00 00 00 1C 00 00 00", "item 1 overlaps another")]
    [InlineData("53 50 4C 41 01 00 00 00 20 00 00 00 10 00 00 00 53 70 6C 63 02 00 01 00 FF FF FF FF",
        "picture 0 claims more data than it has")]
    public void An_unknown_splash_layout_is_explained(string head, string reason)
    {
        Assert.False(SplashBlock.TryParse([.. Hex.Bytes(head), .. new byte[64]], out _, out var whyNot));
        Assert.Equal(reason, whyNot);
    }

    [Fact]
    public void The_flash_table_gives_sizes_unless_it_makes_no_sense()
    {
        var image = Enumerable.Repeat((byte)0xFF, FlashTable.Length).ToArray();
        "BATF"u8.CopyTo(image);
        Hex.Bytes("00 50 06 00 00 90 01 00 00 F0 07 00 14 00 00 00 00 E0 07 00 00 10 00 00").CopyTo(image, 0x58); // a DPP3430 image
        FlashBlock[] blocks =
            [FlashBlock.Splash, FlashBlock.OemCalibration, FlashBlock.Scratchpad1, FlashBlock.AllButUserData, FlashBlock.Entire];
        Assert.Equal([0x19000, 20, null, 0x7E000, 0x80000], blocks.Select(FlashTable.Parse(image).SizeOf));
        image[0x5D]++;
        Assert.Null(FlashTable.Parse(image));
    }

    [Theory]
    [InlineData("50 00 0B 01 70 22 54 DB 54 22", "50 00 0B 01 70 22 54 DB 54 22 22 03 54 01 01 02 02 03 03")]
    [InlineData("22 00 54 01 00 01 00 01 00 52 07 22 01", "22 03 54 01 01 02 02 03 03 52 07 22 03")]
    [InlineData("", "22 03 54 01 01 02 02 03 03")]
    public void Patching_sets_the_white_in_file_0_once_and_keeps_file_1(string before, string after)
    {
        var patched = BatchBlock.WithStartUpWhite(Batches(before), 3, Codes, Profile);
        Assert.Equal(Batches(after), patched);
        Assert.Equal(patched, BatchBlock.WithStartUpWhite(patched, 3, Codes, Profile));
    }

    [Theory]
    [InlineData("50 00 F9 01", "unknown command F9h at offset 2")]
    [InlineData("12 80 07 38 04", "unknown command 12h")]
    [InlineData("55", "unknown command 55h")]
    [InlineData("E0 AA BB CC DD", "unknown command E0h")]
    [InlineData("54 01 00", "cut short")]
    [InlineData("0B 09 52 07", "not understood")]
    [InlineData("52 07 52 07 52 07 52 07 52 07 52 07 52 07 52 07 52 07 52 07 52 07 52 07", "would need 68 bytes and holds 64")]
    public void A_batch_file_that_is_not_fully_understood_is_left_alone(string file, string reason) => Assert.Contains(
        reason, Assert.Throws<StationFaultException>(() => BatchBlock.WithStartUpWhite(Batches(file), 3, Codes, Profile)).Message);

    [Fact]
    public void Patching_needs_the_tag_an_empty_tail_and_currents_within_the_ceiling()
    {
        Assert.Throws<StationFaultException>(() => BatchBlock.WithStartUpWhite(new byte[64], 3, Codes, Profile));
        Assert.Throws<StationFaultException>(() => BatchBlock.WithStartUpWhite([.. Batches(""), 0x5A], 3, Codes, Profile));
        Assert.Throws<BadInputException>(() => BatchBlock.WithStartUpWhite(Batches(""), 3, new(801, 0, 0), Profile));
    }

    /// <summary>A block of 64 bytes with this as file 0, and the second file of a DPP3430 image.</summary>
    private static byte[] Batches(string first)
    {
        var (file, block) = (Hex.Bytes(first), Enumerable.Repeat((byte)0xFF, 64).ToArray());
        var second = 0x18 + (file.Length + 3) / 4 * 4;
        Hex.Bytes($"42 41 54 43 02 00 00 00 {file.Length:X2} 00 00 00 18 00 00 00 05 00 00 00 {second:X2} 00 00 00 {first}")
            .CopyTo(block, 0);
        Hex.Bytes("05 01 0B 00 00").CopyTo(block, second);
        return block;
    }
}
