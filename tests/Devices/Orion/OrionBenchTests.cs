using Station.Devices;
using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Devices;

/// <summary>The driver against the simulator, always with split replies and noise.</summary>
public sealed class OrionBenchTests
{
    private static readonly Chromaticity D65 = new(0.3127, 0.3290);

    private readonly SimulatedClock clock = new();
    private readonly OrionBench bench;
    private OrionProfile profile = new();

    public OrionBenchTests() => bench = new(clock, seed: 1) { Line = { SplitsReplies = true, IsNoisy = true } };

    private Orion Set => new(bench.Unit, clock, profile);

    [Fact]
    public async Task A_good_set_goes_through_the_whole_procedure_unharmed()
    {
        profile = new() { Resends = 0 };
        var unit = await SwitchOnAsync();
        Assert.Equal(unit.Serial, await Set.ReadSerialAsync(default));
        Assert.Equal("00260937", await Set.WriteSerialAsync("260937", default));
        Assert.Equal(unit.Elapsed, await Set.ReadElapsedAsync(default));
        Assert.Equal(unit.Temperature, await Set.ReadTemperatureAsync(default));
        await Set.LoadDefaultsAsync(default);
        await Set.AutoCalibrateAsync(default);
        await Set.SetGainsAsync(new(200, 2, 3), default);
        await Set.WriteAsync(OrionCommands.Offsets[0], new() { ["value"] = 127 }, default);
        await Set.WriteAsync(OrionCommands.Offsets[2], new() { ["value"] = 129 }, default);
        await Set.WriteBicAsync(0x10, 0x02030203, default);
        var status = await Set.ReadStatusAsync(default);
        await Set.SwitchOffAsync(default);

        Assert.Equal(
            ("00260937", "2012-12-29", "pc", true, true),
            (status.Serial, status.Firmware, status.Input, status.HasSignal, status.FanIsGood));
        Assert.Equal((new Rgb(200, 2, 3), new Rgb(127, 128, 129), 0x02030203u), (unit.Panel.Gains, unit.Panel.Offsets, unit.Bic[0x10]));
        Assert.True(unit.Panel.IsCalibrated && unit.IsOff);
        Assert.Empty(bench.Abuses);
    }

    [Fact]
    public async Task Every_read_is_answered_however_the_noise_falls()
    {
        profile = new() { Resends = 0 };
        await SwitchOnAsync();
        foreach (var command in Enumerable.Repeat(OrionCommands.All.Where(each => each.Read is not null), 50).SelectMany(each => each))
        {
            Assert.NotEmpty(await Set.ReadAsync(command, command == OrionCommands.Bic ? new() { ["register"] = 2 } : [], default));
        }
    }

    [Fact]
    public async Task Every_set_needs_its_white_adjusted_and_the_gains_reach_d65()
    {
        for (var number = 0; number < 30; number++)
        {
            bench.Insert($"PD{number}", $"L{number % 5}", []);
            await Set.SwitchOnAsync(default);
            await Set.ShowAsync(ScreenColour.White, default);
            Assert.InRange(bench.Illuminance.Chromaticity.DistanceTo(D65), 0.008, 0.06);

            double red = 192, blue = 192;
            for (var turn = 0; turn < 25; turn++)
            {
                var (light, wanted) = (bench.Illuminance, D65.At(bench.Illuminance.Y));
                (red, blue) = (red * Math.Pow(wanted.X / light.X, 2), blue * Math.Pow(wanted.Z / light.Z, 0.7));
                await Set.SetGainsAsync(new((int)Math.Round(red), 180, (int)Math.Round(blue)), default);
            }

            Assert.InRange(bench.Illuminance.Chromaticity.DistanceTo(D65), 0, 0.001);
        }
    }

    [Fact]
    public async Task The_colorimeter_sees_the_pattern()
    {
        await SwitchOnAsync();
        var colorimeter = new Cl200a(bench.Colorimeter, clock, new(), "the colorimeter");
        await colorimeter.SetUpAsync(default);
        await Set.ShowAsync(ScreenColour.Red, default);
        Assert.InRange((await colorimeter.MeasureAsync(default)).Colour.Value.X, 0.63, 0.67);
        await Set.ShowAsync(null, default);
        Assert.InRange((await colorimeter.MeasureAsync(default)).Lux, 450, 700);
    }

    [Theory]
    [InlineData("no-answer", "did not answer")]
    [InlineData("no-power", "still in stand-by")]
    [InlineData("sensor-fault", "sensor has failed")]
    [InlineData("serial-not-stored", "after 42 was written")]
    [InlineData("bic-stuck", "holds FFFFFFFFh")]
    public async Task A_set_that_does_not_obey_fails(string fault, string message)
    {
        var failure = await Assert.ThrowsAsync<UnitFailureException>(async () =>
        {
            await SwitchOnAsync(OrionBench.Faults.Single(each => each.Name == fault));
            await Set.ReadTemperatureAsync(default);
            await Set.WriteSerialAsync("42", default);
            await Set.WriteBicAsync(1, 1, default);
        });
        Assert.Contains(message, failure.Message);
    }

    [Fact]
    public async Task Defects_that_the_set_reports_are_read()
    {
        await SwitchOnAsync(OrionFaults.Hot, OrionFaults.FanStopped, OrionFaults.UsedPanel);
        Assert.InRange(await Set.ReadTemperatureAsync(default), 71, 110);
        Assert.InRange(await Set.ReadElapsedAsync(default), 5001, 5100);
        Assert.False((await Set.ReadStatusAsync(default)).FanIsGood);
    }

    [Fact]
    public async Task Without_a_signal_neither_calibration_is_tried_and_the_station_is_blamed()
    {
        var unit = await SwitchOnAsync(OrionFaults.NoVideo);
        await Assert.ThrowsAsync<StationFaultException>(() => Set.AutoCalibrateAsync(default));
        var fault = await Assert.ThrowsAsync<StationFaultException>(() => Set.SetGainsAsync(new(1, 2, 3), default));
        Assert.Contains("no signal on its pc input", fault.Message);
        Assert.False(unit.Panel.IsCalibrated);
    }

    [Fact]
    public async Task A_signal_that_is_lost_during_the_calibration_is_noticed()
    {
        await SwitchOnAsync();
        using var loss = clock.CreateTimer(_ => bench.Video = null, null, TimeSpan.FromSeconds(5), Timeout.InfiniteTimeSpan);
        await Assert.ThrowsAsync<StationFaultException>(() => Set.AutoCalibrateAsync(default));
    }

    [Fact]
    public async Task Other_codes_and_the_other_checksum_rule_are_settings()
    {
        bench.Variant = new()
        {
            SumsFromStx = true,
            Codes = new Dictionary<byte, byte> { [0x40] = 0x20, [0x87] = 0x21 },
            InputCodes = new Dictionary<OrionInput, byte[]> { [OrionInput.Dvi] = [0x44, 0x01] },
        };
        profile = new()
        {
            Checksum = OrionChecksum.FromStx,
            Codes = new Dictionary<string, byte> { ["power-on"] = 0x20, ["status"] = 0x21 },
            InputCodes = new Dictionary<string, byte[]> { ["dvi"] = [0x44, 0x01] },
        };
        bench.Video = VideoSignal.BarsAndWhite with { Input = OrionInput.Dvi };
        await SwitchOnAsync();
        Assert.False((await Set.ReadStatusAsync(default)).HasSignal);

        await Set.SelectInputAsync("dvi", default);
        Assert.Contains(
            "needs pc, dtv or dvd", (await Assert.ThrowsAsync<StationFaultException>(() => Set.AutoCalibrateAsync(default))).Message);
    }

    [Fact]
    public async Task On_a_chain_only_the_set_with_the_id_obeys_and_answers()
    {
        var neighbour = bench.Chain(new(clock, new("PD2"), new() { Id = 2 }, () => null));
        var unit = await SwitchOnAsync();
        profile = new() { Id = 2 };
        await Set.WriteSerialAsync("2", default);

        Assert.Equal(("00000002", false), (neighbour.Serial, neighbour.IsOn));
        Assert.NotEqual(neighbour.Serial, unit.Serial);
    }

    [Theory]
    [InlineData("")]
    [InlineData("40")]
    [InlineData("40 wait")]
    [InlineData("40 wait 80")]
    public async Task It_is_switched_off_from_stand_by_while_starting_while_on_and_while_busy(string before)
    {
        var unit = bench.Insert("PD1", null, []);
        foreach (var code in before.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            await (code == "wait"
                ? clock.WaitAsync(TimeSpan.FromSeconds(5), default)
                : bench.Unit.WriteAsync(Hex.Bytes($"02 {code} 01 01 03"), default));
        }

        var start = clock.GetTimestamp();
        await Set.SwitchOffAsync(default);
        Assert.True(unit.IsOff);
        Assert.InRange(clock.GetElapsedTime(start), profile.CoolDown, profile.LongestSwitchOff);
    }

    [Fact]
    public async Task A_set_that_stays_on_is_never_confirmed_off()
    {
        bench.Variant = new() { Codes = new Dictionary<byte, byte> { [0x41] = 0x21 } };
        await SwitchOnAsync();
        Assert.Contains("still on", (await Assert.ThrowsAsync<UnitFailureException>(() => Set.SwitchOffAsync(default))).Message);
    }

    [UnixTheory]
    [InlineData("tcp")]
    [InlineData("pty")]
    public async Task It_works_in_real_time_over_a_real_link(string kind)
    {
        var served = new OrionBench(Clock.Real, seed: 1)
        {
            Line = { SplitsReplies = true, IsNoisy = true },
            PortDelay = TimeSpan.FromMilliseconds(100),
        };
        served.Variant = new() { StartTime = TimeSpan.Zero };
        var unit = served.Insert("PD1", null, []);
        await using var server = kind == "tcp" ? InstrumentServer.OnTcp(served.Unit) : InstrumentServer.OnPty(served.Unit);
        using var pool = new LinkPool();
        var quick = new OrionProfile { WarmUp = TimeSpan.Zero, CoolDown = TimeSpan.Zero, ReplyTimeout = TimeSpan.FromSeconds(10) };
        var set = new Orion(pool.Stream("unit", server.Url, SerialSettings.Usual), Clock.Real, quick);

        await set.SwitchOnAsync(default);
        Assert.Equal("02030203", await set.WriteSerialAsync("2030203", default));
        await set.SetGainsAsync(new(2, 3, 13), default);
        await set.SwitchOffAsync(default);
        Assert.Equal((new Rgb(2, 3, 13), true), (unit.Panel.Gains, unit.IsOff));
    }

    private async Task<SimulatedOrion> SwitchOnAsync(params Fault[] faults)
    {
        var unit = bench.Insert("PD26110042", "L1", faults);
        await Set.SwitchOnAsync(default);
        return unit;
    }
}
