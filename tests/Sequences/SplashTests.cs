using Station.Simulation;

namespace Station.Tests.Sequences;

/// <summary>The pictures were made with ImageMagick. Their quarters are red and green above, blue and white below.</summary>
public sealed class SplashTests : IDisposable
{
    private const string Erase = "E0 AA BB CC DD";

    private readonly EngineRig rig = new();
    private readonly SimulatedEngine engine;
    private SplashPicture? shown;

    public SplashTests()
    {
        engine = rig.Insert();
        rig.OnEvent = _ => shown = engine.Splash ?? shown;
    }

    public void Dispose() => rig.Dispose();

    [Theory]
    [InlineData("palette.png", "")]
    [InlineData("16-bit-interlaced.png", "")]
    [InlineData("progressive.jpg", "")]
    [InlineData("sideways.jpg", "")]
    [InlineData("plain.bmp", "")]
    [InlineData("palette.png", ", format: rgb565")]
    public async Task An_ordinary_picture_is_scaled_converted_and_shown_upright(string file, string settings)
    {
        (await FlashAsync($"picture: '{PathOf(file)}'{settings}")).Expect(Verdict.Pass);

        Assert.Equal((427, 240), (shown!.Width, shown.Height));
        AssertColour((255, 0, 0), 100, 60);
        AssertColour((0, 255, 0), 320, 60);
        AssertColour((0, 0, 255), 100, 180);
        AssertColour((255, 255, 255), 320, 180);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task A_picture_keeps_its_proportions_and_what_is_transparent_is_black()
    {
        (await FlashAsync($"picture: '{PathOf("half-transparent-square.png")}', width: 640, height: 360")).Expect(Verdict.Pass);

        AssertColour((0, 0, 0), 300, 180);
        AssertColour((255, 255, 255), 490, 5);
        AssertColour((0, 0, 0), 510, 5);
    }

    [Fact]
    public async Task A_ready_made_block_is_written_as_it_is()
    {
        var block = File.ReadAllBytes(rig.Product["engine.img"])[SampleFirmware.Splash.Address..SampleFirmware.Splash.End];
        "padding"u8.CopyTo(block.AsSpan(0x800));
        File.WriteAllBytes(rig.Product["splash.bin"], block);

        (await FlashAsync("block: splash.bin")).Expect(Verdict.Pass);
        Assert.Equal(block, engine.Flash.Read(SampleFirmware.Splash.Address, block.Length));
    }

    [Fact]
    public async Task A_picture_that_does_not_fit_writes_nothing()
    {
        var run = await FlashAsync("picture: logo.png, width: 1280, height: 720, format: rgb565");

        Assert.Contains("Use a smaller or plainer picture", run.Expect(Verdict.Error).Step("splash.flash").Message);
        Assert.DoesNotContain(Erase, rig.Written);
    }

    [Fact]
    public async Task An_unknown_layout_writes_nothing_and_says_what_to_do()
    {
        engine.Flash.Program(SampleFirmware.Splash.Address, [0, 0]);
        var run = await FlashAsync("picture: logo.png");

        Assert.Contains("Build the picture into the firmware", run.Expect(Verdict.Error).Step("splash.flash").Message);
        Assert.DoesNotContain(Erase, rig.Written);
    }

    [Theory]
    [InlineData("palette.png", 80, "cut off")]
    [InlineData("progressive.jpg", 500, "cut off")]
    [InlineData("plain.bmp", 3000, "cut off")]
    [InlineData("plain.bmp", 1, "not a PNG, JPEG or BMP")]
    public async Task A_damaged_picture_is_refused_when_the_sequence_loads(string file, int length, string cause)
    {
        File.WriteAllBytes(rig.Product["cut"], File.ReadAllBytes(PathOf(file))[..length]);
        Assert.Contains(cause, (await Assert.ThrowsAsync<BadInputException>(() => FlashAsync("picture: cut"))).Message);
    }

    [Fact]
    public async Task A_segment_that_reaches_beyond_the_end_of_a_JPEG_does_not_hang_the_decoder()
    {
        var bytes = File.ReadAllBytes(PathOf("sideways.jpg"));
        bytes[bytes.AsSpan().IndexOf("JFIF"u8) - 2] = 0x80;
        File.WriteAllBytes(rig.Product["long.jpg"], bytes);

        var flashing = Task.Run(() => FlashAsync("picture: long.jpg")).WaitAsync(TimeSpan.FromMinutes(2));
        Assert.Contains("cannot be read as a picture", (await Assert.ThrowsAsync<BadInputException>(() => flashing)).Message);
    }

    [Fact]
    public async Task A_picture_of_over_64_megapixels_is_refused_by_its_header()
    {
        var bytes = File.ReadAllBytes(PathOf("plain.bmp"));
        Hex.Bytes("28 23 00 00 28 23 00 00").CopyTo(bytes, 18);
        File.WriteAllBytes(rig.Product["huge.bmp"], bytes);

        var refusal = await Assert.ThrowsAsync<BadInputException>(() => FlashAsync("picture: huge.bmp"));
        Assert.Contains("9000 x 9000, which is over the limit of 64 megapixels", refusal.Message);
    }

    private static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "Sequences", "Pictures", file);

    private Task<RunRecord> FlashAsync(string settings)
    {
        rig.Product.WithSequence($"{ProductFolder.Powered}  - {{ do: splash.flash, with: {{ {settings} }} }}");
        return rig.RunAsync();
    }

    private void AssertColour((int Red, int Green, int Blue) expected, int x, int y)
    {
        var (red, green, blue) = shown![x, y];
        Assert.All([red - expected.Red, green - expected.Green, blue - expected.Blue], difference => Assert.InRange(difference, -6, 6));
    }
}
