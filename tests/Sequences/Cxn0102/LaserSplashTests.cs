using Station.Devices;
using Station.Sequences;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class LaserSplashTests
{
    [Fact]
    public void A_picture_of_few_colours_arrives_pixel_for_pixel()
    {
        // Long runs, short runs and lone pixels, and no two rows alike.
        var picture = Draw(601, 9, (x, y) =>
            x < 300 + y ? [200, 10, 30] : x < 400 ? [0, (byte)(x / 2 % 2 * 90), 255] : [(byte)(x % 3 * 100), 7, 7]);
        var bitmap = SplashBitmap.Of(picture, picture.Width, colours: 16);

        Assert.Equal(picture.Rgb, Shown(bitmap).Rgb);
        Assert.Equal((200, 10, 30), bitmap.Corner);
    }

    [Theory]
    [InlineData(1920, 1080, 256)]
    [InlineData(300, 1900, 16)]
    [InlineData(1, 1, 2)]
    public void Even_noise_is_scaled_until_it_fits_20_KiB_in_its_own_proportions(int width, int height, int colours)
    {
        var bitmap = SplashBitmap.Of(new(width, height, new Chance(1).Bytes(3 * width * height)), Math.Min(width, 1280), colours);
        var shown = Shown(bitmap);
        Assert.InRange(64 + bitmap.Bmp.Length, width == 1 ? 0 : 15_000, 20_480);
        Assert.InRange((double)shown.Width / shown.Height / width * height, 0.97, 1.03);
    }

    [Fact]
    public void A_ramp_is_kept_within_half_a_step_of_its_palette()
    {
        var ramp = Draw(256, 4, (x, _) => [(byte)x, (byte)x, (byte)x]);
        Assert.InRange(Shown(SplashBitmap.Of(ramp, 256, colours: 16)).Rgb.Zip(
            ramp.Rgb, (got, wanted) => Math.Abs(got - wanted)).Max(), 1, 8);
    }

    [Fact]
    public async Task The_fill_version_and_date_go_into_the_header()
    {
        using var rig =
            new LaserRig(
                "- { do: splash.flash, with: { picture: logo.png, width: 200, fill: [16, 32, 48], version: G001, date: 2014-02-10 } }");
        Assert.Equal(200, (await rig.RunAsync()).Expect(Verdict.Pass).Number("splash_width"));

        // From the firmware specification: the signature, the version, a BCD date, the centre, and the fill as B G R.
        Assert.Equal("F3 00 00 00 47 30 30 31 20 14 02 10 00 30 20 10", Hex.Of(rig.Module.SplashFile.AsSpan(0, 16)));
    }

    private static Picture Draw(int width, int height, Func<int, int, byte[]> pixel) =>
        new(width, height, [.. Enumerable.Range(0, width * height).SelectMany(at => pixel(at % width, at / width))]);

    private static (int Width, int Height, byte[] Rgb) Shown(SplashBitmap bitmap) =>
        LaserFiles.ReadSplash(
            Cxn0102Files.Splash(bitmap.Bmp, new("G002", default, default), bigEndian: false), bigEndian: false).Value;
}
