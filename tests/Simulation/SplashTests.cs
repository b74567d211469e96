using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class SplashTests
{
    private const string YuvRle = "03 03 01 01 00";
    private const string Rgb565 = "02 00 00 00 00";

    // From Samsung's DPP3430 image: 427 pixels of Y 2Bh.
    private const string RealRow = "D4 80 2B 80 2B 00 03 80 2B 80 2B 80 2B 00 00 00";

    [Fact]
    public async Task The_factory_picture_shows_only_on_35h_and_until_the_source_changes()
    {
        var rig = await Rig.BootedAsync();
        await rig.SendAsync("1A 01, 0D 00, 05 02");
        Assert.Null(rig.Engine.Splash);

        Assert.Equal("00", await rig.AskAsync("35, 1B", 1));
        var picture = rig.Engine.Splash;
        Assert.Equal((427, 240), (picture.Width, picture.Height));
        Assert.Equal(((0, 0, 0), (255, 255, 255)), (Pixel(picture, 0, 0), Pixel(picture, 426, 239)));

        await rig.SendAsync("05 01");
        Assert.Null(rig.Engine.Splash);
    }

    [Fact]
    public async Task A_real_row_decodes_and_0Fh_reports_the_new_header_without_a_reboot()
    {
        var rig = await ShowAsync(427, 2, YuvRle, $"{RealRow} {RealRow} 00 01");
        Assert.Equal("AB 01 02 00 22 00 00 00 03 03 01 01 00", await rig.AskAsync("0F 00", 13));
        Assert.Equal((31, 31, 31), Pixel(rig.Engine.Splash, 426, 1));
        Assert.Empty(rig.Engine.Abuses);
    }

    // BT.601 red is Y 81, Cb 90, Cr 240.
    [Theory]
    [InlineData(YuvRle, "01 5A 51 F0 51 00 00 00 00 01", 254, 0, 0)]
    [InlineData("03 03 01 00 00", "01 F0 51 5A 51 00 01", 254, 0, 0)]
    [InlineData(Rgb565, "00 F8 00 F8", 255, 0, 0)]
    [InlineData(Rgb565, "E0 07 E0 07", 0, 255, 0)]
    [InlineData("02 00 00 00 01", "00 1F 00 1F", 0, 0, 255)]
    [InlineData("02 00 01 00 00", "00 F8 00 F8", 0, 255, 0)]
    public async Task Pixels_decode_as_the_header_says(string formats, string data, int red, int green, int blue) =>
        Assert.Equal((red, green, blue), Pixel((await ShowAsync(2, 1, formats, data)).Engine.Splash, 1, 0));

    [Fact]
    public async Task The_light_is_the_pictures_mean_colour()
    {
        var rig = await ShowAsync(2, 1, Rgb565, "00 F8 00 00");
        var half = rig.Engine.WarmLight;
        await rig.SendAsync("16 03");
        Assert.Equal(rig.Engine.WarmLight * 0.5, half);
    }

    [Theory]
    [InlineData(426, 1, YuvRle, RealRow + " 00 01")] // a row too long
    [InlineData(428, 1, YuvRle, RealRow + " 00 01")] // a row too short
    [InlineData(427, 2, YuvRle, RealRow + " 00 01")] // a row missing
    [InlineData(427, 1, YuvRle, RealRow)] // no end
    [InlineData(2, 2, YuvRle, "01 80 10 80 10 00 00 01 80 10 80 10 00 00 00 01")] // no padding
    [InlineData(2, 1, YuvRle, "00 02 80 10 80 10 00 00 00 01")] // a literal shorter than any seen
    [InlineData(4, 1, YuvRle, "00 04 80 10")]
    [InlineData(2, 1, Rgb565, "00 F8")]
    [InlineData(0, 0, Rgb565, "")]
    [InlineData(2, 1, "02 01 00 00 00", "00 F8 00 F8")] // RGB RLE
    public async Task A_malformed_item_is_a_processing_error(int width, int height, string formats, string data)
    {
        var rig = await ShowAsync(width, height, formats, data);
        Assert.Equal("04 35", await rig.ErrorsAsync());
        Assert.Null(rig.Engine.Splash);
    }

    private static (int, int, int) Pixel(SplashPicture picture, int x, int y) => picture[x, y];

    private static async Task<Rig> ShowAsync(int width, int height, string formats, string hex)
    {
        var data = Hex.Bytes(hex);
        byte[] block =
        [
            .. "SPLA"u8, 1, 0, 0, 0, .. BitConverter.GetBytes(32 + data.Length), 0, 0x10, 0, 0, .. new byte[0x1000 - 16],
            .. "Splc"u8, .. BitConverter.GetBytes(width | (height << 16)), .. BitConverter.GetBytes(data.Length),
            .. Hex.Bytes($"FF FF FF FF FF FF FF FF 00 00 00 00 {formats} 01 00 00"), .. data,
        ];
        var rig = await Rig.BootedAsync();
        await rig.UpdateAsync("90", block);
        await rig.SendAsync("0D 00, 05 02, 35");
        return rig;
    }
}
