using Station.Simulation;

namespace Station.Tests.Simulation;

/// <summary>The simulated set on bare bytes, built from the OPM-4240 user manual.</summary>
public sealed class SimulatedOrionTests
{
    private const string On = "02 40 01 01 03", RedGain = "02 AC 02 01 C8 03", Calibrate = "02 80 01 01 03";

    private readonly SimulatedClock clock = new();
    private readonly OrionBench bench;

    public SimulatedOrionTests() => bench = new(clock, seed: 1);

    [Fact]
    public async Task What_is_written_comes_back_in_the_manuals_frames()
    {
        bench.Variant = new() { Id = 3 };
        Insert();
        Assert.Equal("", await SendAsync("02 76 09 03 00 00 01 02 03 04 05 06 03"));
        Assert.Equal("02 75 09 03 00 00 01 02 03 04 05 06 E7 03", await SendAsync("02 75 01 03 03"));

        bench.Variant = new();
        Insert();
        Assert.Equal(
            "02 6A 08 01 04 00 10 12 34 56 78 D6 03",
            await SendAsync("02 6A 08 01 04 00 10 12 34 56 78 03", "02 6A 04 01 04 01 10 03"));
    }

    [Theory]
    [InlineData("02 75 01 02 03")]
    [InlineData("02 75 01 00 03")]
    [InlineData("02 75 01 01 04")]
    [InlineData("02 75 02 01 00 03")]
    [InlineData("02 75 01 01 FE 03")]
    [InlineData("02 75 00 03")]
    [InlineData("02 11 FF")]
    public async Task A_wrong_frame_is_met_with_silence_and_the_next_is_answered(string frame)
    {
        Insert();
        Assert.Equal("", await SendAsync(frame));
        Assert.StartsWith("02 75 09 01", await SendAsync("02 75 01 01 03"));
    }

    [Fact]
    public async Task A_request_may_come_byte_by_byte_but_not_hard_on_a_write()
    {
        var unit = Insert();
        Assert.Single(Hex.Bytes("00 02 75 01 01 03").SelectMany(each => unit.Receive([each])));
        Assert.Equal("", await SendAsync($"{On} 02 75 01 01 03"));
    }

    [Fact]
    public async Task Gains_are_lost_in_stand_by_and_without_a_signal()
    {
        var unit = Insert();
        await SendAsync(RedGain, On);
        bench.Video = null;
        await SendAsync(RedGain);
        Assert.Equal((192, 0), (unit.Panel.Gains.Red, bench.Illuminance.Y));

        bench.Video = VideoSignal.BarsAndWhite;
        await SendAsync(RedGain);
        Assert.Equal(200, unit.Panel.Gains.Red);
    }

    [Theory]
    [InlineData("DefaultLoadAfterCalibration", RedGain, "02 81 01 01 03")]
    [InlineData("CalibrationOnWrongPicture", Calibrate)]
    [InlineData("SerialBroadcast", "02 76 09 00 00 00 00 00 00 00 00 01 03")]
    [InlineData("QueryBroadcast", "02 87 01 00 03")]
    [InlineData("ValueOutOfRange", "02 8C 02 01 1D 03")]
    [InlineData("ValueOutOfRange", "02 76 09 01 30 30 30 30 30 30 30 31 03")]
    public async Task Abuse_is_noted(string abuse, params string[] frames)
    {
        Insert();
        bench.Video = VideoSignal.Flat(1, 1, 1);
        await SendAsync([On, .. frames]);
        Insert();
        Assert.Equal([abuse, "UnpluggedWhileOn"], bench.Abuses.Select(each => each.ToString()));
    }

    [Fact]
    public async Task Defects_of_the_light_show_only_in_the_light()
    {
        var good = await LightAsync();
        Assert.Equal(0.4, (await LightAsync(OrionFaults.DimPanel)).Y / good.Y, tolerance: 0.001);
        Assert.InRange((await LightAsync(OrionFaults.DeadBlue)).Z / good.Z, 0, 0.1);
        Assert.InRange((await LightAsync(OrionFaults.GainsIgnored)).X / good.X, 0.95, 0.99);
        Assert.Equal(40, (await LightAsync(Fault.LightLeak)).Y - good.Y, tolerance: 0.1);

        async Task<Tristimulus> LightAsync(params Fault[] faults)
        {
            Insert(faults);
            await SendAsync(On, Calibrate, RedGain);
            return bench.Illuminance;
        }
    }

    [Fact]
    public void A_label_gives_one_serial_of_its_own_and_a_twin_another()
    {
        var serials = Enumerable.Range(0, 20_000).Select(number => new UnitOrigin($"PD{26_110_000 + number}").OwnSerial("board", 7));
        Assert.Equal(20_000, serials.Distinct().Count());
        Assert.Equal(Insert().Serial, new OrionBench(clock, seed: 2).Insert("PD1", "L9", []).Serial);
        Assert.NotEqual(Insert().Serial, bench.Insert("PD1", null, [], twin: 1).Serial);
        Assert.Matches("^[0-9]{8}$", bench.Insert("no digits", null, []).Serial);
    }

    private SimulatedOrion Insert(params Fault[] faults) => bench.Insert("PD1", null, faults);

    /// <summary>Leaves ten seconds after each frame, and returns all that came back.</summary>
    private async Task<string> SendAsync(params string[] frames)
    {
        foreach (var frame in frames)
        {
            await bench.Unit.WriteAsync(Hex.Bytes(frame), default);
            await clock.WaitAsync(TimeSpan.FromSeconds(10), default);
        }

        return Hex.Of(await bench.Unit.ReadAsync(TimeSpan.Zero, default));
    }
}
