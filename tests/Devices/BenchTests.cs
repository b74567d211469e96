using Station.Devices;
using Station.Simulation;
using SplashItem = Station.Devices.SplashItem;

namespace Station.Tests.Devices;

/// <summary>The drivers against the simulator, which shares no code with them.</summary>
public sealed class BenchTests
{
    private readonly SimulatedClock clock = new();
    private readonly StatusLog log = new();
    private readonly LightEngineBench bench;
    private Dlpc34xxProfile profile = new() { Leds = new(Pmic.Dlpa3000, 0.025, new(800, 900, 900)) };

    public BenchTests() => bench = new LightEngineBench(clock, pictureArea: 0.5, seed: 1);

    private Dlpc34xx Unit => new(bench.Unit, clock, profile, log);

    private ScpiSupply Supply => new(bench.Supply, clock, new() { Channel = 1 }, "the supply");

    [Theory]
    [InlineData("both", 6)]
    [InlineData("short-only", 2)]
    public async Task Firmware_is_flashed_with_a_retry_and_boots(string selection, int statusLength)
    {
        bench.Variant = new() { DataType = Names.Parse<DataTypeForm>(selection), CommunicationStatusLength = statusLength };
        profile = profile with { CommunicationStatusLength = statusLength };
        var engine = await StartAsync();
        engine.WriteJobsToCorrupt = 1;
        var image = SampleFirmware.Build(new Version(2, 3, 4));

        await Unit.Flash.PrepareAsync(default);
        var write = await Unit.Flash.PrecheckAsync(FlashBlock.Entire, image, default);
        var start = clock.GetTimestamp();
        Assert.Equal(2, await write.RunAsync(retries: 1, null, default));
        Assert.True(clock.GetElapsedTime(start) < Unit.Flash.TimeBound(image.Length, retries: 1));
        Assert.Equal(image, engine.Flash.Read(0, image.Length));

        await RestartAsync();
        Assert.Equal("2.3.4", await Unit.ReadFlashVersionAsync(default));
        AssertUnharmed();
    }

    [Fact]
    public async Task A_stuck_bit_fails_the_unit_at_its_offset()
    {
        await StartAsync(Fault.FlashBitError);
        var write = await Unit.Flash.PrecheckAsync(FlashBlock.Entire, SampleFirmware.Build(new(2, 0, 0)).AsMemory(0, 0x1000), default);
        Assert.Contains("offset 800h", (await Assert.ThrowsAsync<UnitFailureException>(() => write.RunAsync(1, null, default))).Message);
    }

    [Fact]
    public async Task Blocks_are_found_measured_and_never_overrun()
    {
        var engine = await StartAsync();
        Assert.False(await Unit.Flash.ExistsAsync(FlashBlock.Scratchpad1, default));
        Assert.Equal(NorFlash.Size, await Unit.Flash.SizeAsync(FlashBlock.Entire, default));
        Assert.Equal(SampleFirmware.Splash.Size, await Unit.Flash.SizeAsync(FlashBlock.Splash, default));
        Assert.Equal(20, await Unit.Flash.SizeAsync(FlashBlock.OemCalibration, default));
        await Assert.ThrowsAsync<BadInputException>(() => Unit.Flash.PrecheckAsync(FlashBlock.Scratchpad0, new byte[4097], default));

        var calibration = engine.Flash.Read(SampleFirmware.Calibration.Address, 20);
        await WriteAsync(FlashBlock.Scratchpad0, new byte[4096]);
        Assert.Equal(calibration, await Unit.Flash.ReadAsync(FlashBlock.OemCalibration, 20, null, default));
        await WriteAsync(FlashBlock.OemCalibration, calibration);
        AssertUnharmed();
    }

    [Theory]
    [InlineData(427, true)]
    [InlineData(640, true)]
    [InlineData(515, true)]
    [InlineData(427, false)]
    public async Task A_splash_is_flashed_shown_and_looks_as_it_should(int width, bool compressed)
    {
        const int Height = 60;

        // The flat stretch grows row by row, so that runs and literals of many lengths meet. Pairs share their chroma.
        static byte[] Pixel(int x, int y) => x / 2 < y * y / 10 ? [200, 30, 90] : [(byte)(x / 2 * 7), (byte)(y * 4), (byte)(x / 2 * 13)];
        var places = Enumerable.Range(0, width * Height).Select(at => (X: at % width, Y: at / width)).ToList();
        byte[] rgb = [.. places.SelectMany(at => Pixel(Math.Min(at.X, width - 2), at.Y))];
        var picture = compressed ? SplashItem.YuvRle(width, Height, rgb) : SplashItem.Rgb565(width, Height, rgb);

        var engine = await StartAsync();
        var size = SampleFirmware.Splash.Size;
        var head = await Unit.Flash.ReadAsync(FlashBlock.Splash, SplashBlock.HeadLength, null, default);
        var old = await Unit.Flash.ReadAsync(FlashBlock.Splash, SplashBlock.LengthInUse(head, size).Value, null, default);
        Assert.True(SplashBlock.TryParse(old, out var block, out _));
        await WriteAsync(FlashBlock.Splash, block.Replace(0, picture, size));
        Assert.Equal(picture.Header, await Unit.ReadSplashHeaderAsync(0, default));
        await Unit.ShowSplashAsync(0, default);

        var shown = places.Select(at => engine.Splash[at.X, at.Y]).SelectMany(pixel => new[] { pixel.Red, pixel.Green, pixel.Blue });
        Assert.InRange(shown.Zip(rgb, (seen, sent) => Math.Abs(seen - sent)).Max(), 0, 4);
        AssertUnharmed();
    }

    [Theory]
    [InlineData("after-summary")]
    [InlineData("after-summary-padded")]
    [InlineData("alone")]
    public async Task Training_is_read_in_every_form(string form)
    {
        bench.Variant = new() { TrainingProfile = Names.Parse<TrainingProfileForm>(form) };
        await StartAsync();
        var pairs = await Unit.ReadTrainingAsync(default);
        Assert.Equal("ABCDEFGH", string.Concat(pairs.Select(pair => pair.Pair)));
        Assert.Contains(pairs, pair => pair.IsSelected);
        Assert.All(pairs.Where(pair => pair.IsSelected), pair =>
        {
            Assert.Equal(new string('F', pair.Low) + new string('P', pair.Width) + new string('F', 50 - pair.High), pair.Profile);
            Assert.True(pair is { HasError: false, Width: >= PairTraining.MinWidth, Margin: > 0 });
        });
        AssertUnharmed();
    }

    [Fact]
    public async Task A_patched_batch_file_boots_into_the_calibrated_white()
    {
        await StartAsync();
        var block = await Unit.Flash.ReadAsync(FlashBlock.BatchFiles, 0x1000, null, default);
        await WriteAsync(FlashBlock.BatchFiles, BatchBlock.WithStartUpWhite(block, 2, new(412, 655, 380), profile));
        await RestartAsync();
        Assert.Equal((2, new LedCodes(412, 655, 380)), (await Unit.ReadLookAsync(default), await Unit.ReadLedCurrentAsync(default)));
        Assert.Equal(new DutyCycles(42, 43, 15), await Unit.ReadDutyCyclesAsync(default));
        AssertUnharmed();
    }

    [Fact]
    public async Task Every_setting_is_accepted_as_it_reads()
    {
        profile = profile with { Leds = profile.Leds with { Ceiling = new(1023, 1023, 1023) } };
        await StartAsync();
        foreach (var command in profile.Commands.All.Where(command => command is { Read: not null, Write: not null }))
        {
            var reply = await Unit.ReadAsync(command, default);
            var written = reply.Where(pair => command.Write.Parameters.Named.Any(field => field.Name == pair.Key));
            await Unit.WriteAsync(command, command.Write.Parameters.Parse(written.Select(pair => $"{pair.Key}={pair.Value}")), default);
            Assert.Equal(reply.ToString(), (await Unit.ReadAsync(command, default)).ToString());
        }
    }

    [Fact]
    public async Task The_colorimeter_sees_darkness_and_then_the_units_white()
    {
        await StartAsync();
        var meter = new Cl200a(bench.Colorimeter, clock, new(), "the colorimeter");
        await meter.SetUpAsync(default);
        await Unit.SetCurtainAsync(ScreenColour.Black, default);
        await Unit.EnableLedsAsync(red: false, green: false, blue: false, default);
        Assert.Null((await meter.MeasureAsync(default)).Colour);

        await Unit.SetCurtainAsync(ScreenColour.White, default);
        await Unit.EnableLedsAsync(red: true, green: true, blue: true, default);
        var reading = await meter.MeasureAsync(default);
        Assert.Equal(1, reading.Lux / bench.Illuminance.Y, tolerance: 0.02);
        Assert.InRange(reading.Colour.Value.DistanceTo(bench.Illuminance.Chromaticity), 0, 0.002);
        Assert.Equal(19, await Supply.MeasureVoltsAsync(default));
    }

    private async Task<SimulatedEngine> StartAsync(params Fault[] faults)
    {
        var engine = bench.Insert("LE26110042", null, faults);
        await RestartAsync();
        return engine;
    }

    private async Task RestartAsync()
    {
        await bench.Pins.SetAsync("PROJ_ON", false, default);
        await clock.WaitAsync(TimeSpan.FromSeconds(0.5), default);
        await Supply.ConfigureAsync(19, 3, default);
        await Supply.SwitchOnAsync(default);
        await bench.Pins.SetAsync("PROJ_ON", true, default);
        await clock.WaitAsync(TimeSpan.FromSeconds(1), default);
    }

    private async Task WriteAsync(FlashBlock block, byte[] data)
    {
        await Unit.Flash.PrepareAsync(default);
        await (await Unit.Flash.PrecheckAsync(block, data, default)).RunAsync(retries: 0, null, default);
    }

    private void AssertUnharmed()
    {
        Assert.Empty(log.Faults);
        Assert.Empty(bench.Abuses);
    }
}
