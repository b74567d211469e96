using Station.Devices;
using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Devices;

/// <summary>The driver against the simulator, always with split replies and noise, and never a second try.</summary>
public sealed class BarcoBenchTests
{
    private static readonly Chromaticity D65 = new(0.3127, 0.3290);

    private readonly SimulatedClock clock = new();
    private readonly LampTimer timer = new();
    private readonly BarcoBench bench;
    private BarcoProfile profile = new() { Address = 1, Resends = 0, Blanking = new() { HasLinesAndTriangles = true } };

    public BarcoBenchTests() => bench = new(clock, pictureArea: 2, seed: 1) { Line = { SplitsReplies = true, IsNoisy = true } };

    private Barco Projector => new(bench.Unit, clock, profile, timer);

    [Fact]
    public async Task A_good_projector_goes_through_the_whole_procedure_unharmed()
    {
        var unit = await SwitchOnAsync();
        Assert.Equal(new(unit.Serial, "SIMULATED", "1.02", "STANDARD", "ENGLISH"), await Projector.ReadIdentityAsync(default));
        Assert.Equal(new(unit.LampHours, unit.LampSerial, 1000, 2, true), await Projector.ReadLampAsync(default));
        Assert.Equal(unit.RunSeconds, (await Projector.ReadRunTimeAsync(default)).TotalSeconds, tolerance: 1);
        Assert.Equal(new(1.28, 0.9), await Projector.Picture.SetBalanceAsync(new(1.275, 0.904), default));

        var colorimeter = new Cl200a(bench.Colorimeter, clock, new(), "the colorimeter");
        await colorimeter.SetUpAsync(default);
        await Projector.Picture.ShowAsync(ScreenColour.White, default);
        Assert.InRange((await colorimeter.MeasureAsync(default)).Lux, 450, 600);
        await Projector.WriteAsync(BarcoPictureCommands.MuteOn, [], default);
        await clock.WaitAsync(profile.PictureTime, default);
        Assert.InRange((await colorimeter.MeasureAsync(default)).Lux, 0, 1);
        await Projector.Picture.LeavePatternAsync(default);
        Assert.Null(unit.Screen.Pattern);

        await Projector.SwitchOffAsync(default);
        bench.Insert("P2", null, []);
        Assert.Empty(bench.Abuses);
    }

    [Fact]
    public async Task Every_projector_needs_its_white_adjusted_and_the_balance_reaches_d65()
    {
        for (var number = 0; number < 30; number++)
        {
            bench.Insert($"P{number}", $"L{number % 5}", []);
            await Projector.SwitchOnAsync(default);
            await Projector.Picture.ShowAsync(ScreenColour.White, default);
            Assert.InRange(bench.Illuminance.Chromaticity.DistanceTo(D65), 0.005, 0.04);

            double red = 1, blue = 1;
            for (var turn = 0; turn < 25; turn++)
            {
                var (light, wanted) = (bench.Illuminance, D65.At(bench.Illuminance.Y));
                (red, blue) = (red * Math.Pow(wanted.X / light.X, 2), blue * Math.Pow(wanted.Z / light.Z, 0.7));
                await Projector.Picture.SetBalanceAsync(new(red, blue), default);
            }

            Assert.InRange(bench.Illuminance.Chromaticity.DistanceTo(D65), 0, 0.0015);
        }
    }

    [Fact]
    public async Task Shapes_are_drawn_in_order_on_a_blanked_panel()
    {
        var unit = await SwitchOnAsync();
        await BlankAsync("hole rectangle 1 1 5 5; solid circle 3 3 2; hole line 3 2 4; hole triangle 7 0 11 0 7 4; solid line 0 8 9");
        Assert.Equal(
            [
                "#######.##..#",
                "#..#..#....##",
                "#.###.#...###",
                "##...##..####",
                "#.###.#.#####",
                "#..#..#######",
                "#############",
            ],
            unit.Mask.Draw(0, 0, 13, 7));
        Assert.Empty(bench.Abuses);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_mask_darkens_the_heads_under_it_and_removing_it_opens_every_pixel(bool exclusive)
    {
        bench.Variant = new() { EndsAreExclusive = exclusive };
        profile = profile with { Blanking = new() { EndsAreExclusive = exclusive } };
        var unit = await SwitchOnAsync();
        await Projector.Picture.ShowAsync(ScreenColour.White, default);
        await BlankAsync("hole circle 512 384 383");
        Assert.InRange(bench.IlluminanceAt(head: 9).Y / bench.Illuminance.Y, 0, 0.001);

        await BlankAsync(exclusive ? "hole rectangle 0 0 1024 768" : "hole rectangle 0 0 1023 767");
        Assert.DoesNotContain(unit.Mask.Draw(0, 0, 1024, 768), row => row.Contains('#'));
        Assert.Empty(bench.Abuses);
    }

    [Fact]
    public async Task An_older_model_tells_less_and_needs_its_panel_set()
    {
        bench.Variant = new() { TellsPanelSize = false, LampHasChip = false, LeavingMenusEndsPattern = false };
        var unit = await SwitchOnAsync();
        Assert.Equal(new(unit.LampHours, unit.LampSerial, 1000, null, true), await Projector.ReadLampAsync(default));
        await Assert.ThrowsAsync<BadInputException>(() => BlankAsync("hole circle 9 9 9"));

        profile = profile with { Panel = new(1024, 768), SourceAfterPattern = 2 };
        await BlankAsync("hole circle 9 9 9");
        await Projector.Picture.ShowAsync(new FieldValues { ["pattern"] = "hatch" }, default);
        await Projector.Picture.LeavePatternAsync(default);
        Assert.Equal((false, null), (unit.Mask.IsOpen(0, 0), unit.Screen.Pattern));
    }

    [Theory]
    [InlineData("no-answer", "did not answer power-on")]
    [InlineData("no-strike", "still in stand-by")]
    [InlineData("lamp-drops-out", "went back to stand-by")]
    [InlineData("balance-not-stored", "holds a colour balance of 1 and 1")]
    [InlineData("no-blanking", "refused blanking")]
    [InlineData("wrong-panel", "800 × 600, not 1024 × 768")]
    public async Task A_projector_that_does_not_obey_fails(string fault, string message)
    {
        profile = profile with { Panel = new(1024, 768) };
        var failure = await Assert.ThrowsAsync<UnitFailureException>(async () =>
        {
            await SwitchOnAsync(BarcoBench.Faults.Single(each => each.Name == fault));
            await Projector.Picture.SetBalanceAsync(new(1.2, 0.9), default);
            await BlankAsync("hole rectangle 0 0 1023 767");
        });
        Assert.Contains(message, failure.Message);
        Assert.Empty(bench.Abuses);
    }

    [Fact]
    public async Task Other_defects_show_in_what_is_read_and_in_the_light()
    {
        var good = await LightAsync();
        Assert.Equal(0.4, (await LightAsync(BarcoFaults.DimLamp)).Y / good.Y, tolerance: 0.001);
        Assert.InRange((await LightAsync(BarcoFaults.DeadBlue)).Z / good.Z, 0, 0.1);
        Assert.InRange(
            (await LightAsync(BarcoFaults.BalanceIgnored, BarcoFaults.WornLamp, BarcoFaults.OldSoftware)).X / good.X, 0.8, 0.9);
        Assert.InRange((await Projector.ReadLampAsync(default)).Hours, 901, 1000);
        Assert.Equal("0.98", (await Projector.ReadIdentityAsync(default)).SoftwareVersion);

        async Task<Tristimulus> LightAsync(params Fault[] faults)
        {
            await SwitchOnAsync(faults);
            await Projector.Picture.ShowAsync(ScreenColour.White, default);
            await Projector.Picture.SetBalanceAsync(new(1.5, 1), default);
            return bench.Illuminance;
        }
    }

    [Fact]
    public async Task A_picture_that_is_accepted_in_stand_by_does_not_pass_for_shown()
    {
        bench.Insert("P1", null, []);
        await Assert.ThrowsAsync<UnitFailureException>(() => BlankAsync("hole circle 9 9 9"));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0)]
    [InlineData(100)]
    public async Task It_is_switched_off_and_cooled_from_stand_by_while_starting_and_while_on(int? secondsSinceOn)
    {
        var unit = bench.Insert("P1", null, []);
        if (secondsSinceOn is { } seconds)
        {
            await Projector.WriteAsync(BarcoCommands.PowerOn, [], default);
            await clock.WaitAsync(TimeSpan.FromSeconds(seconds), default);
        }

        var start = clock.GetTimestamp();
        await Projector.SwitchOffAsync(default);
        Assert.True(unit.Lamp.IsCold);
        Assert.InRange(clock.GetElapsedTime(start), profile.CoolDown, profile.LongestSwitchOff);
    }

    [Fact]
    public async Task A_finished_cool_down_is_not_repeated_unless_the_lamp_was_lit_again()
    {
        var unit = await SwitchOnAsync();
        await Projector.SwitchOffAsync(default);
        var start = clock.GetTimestamp();
        await Projector.SwitchOffAsync(default);
        Assert.InRange(clock.GetElapsedTime(start).TotalSeconds, 0, 1);

        await new Barco(bench.Unit, clock, profile).SwitchOnAsync(default);
        await Projector.SwitchOffAsync(default);
        Assert.True(unit.Lamp.IsCold);
    }

    [Fact]
    public async Task A_cool_down_that_was_cut_short_is_finished_before_the_next_strike()
    {
        var unit = await SwitchOnAsync();
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(10), clock);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Projector.SwitchOffAsync(stop.Token));
        await Projector.SwitchOnAsync(default);

        Assert.True(unit.Lamp.IsLit);
        Assert.Empty(bench.Abuses);
    }

    [Fact]
    public async Task A_silent_projector_is_never_confirmed_off_and_the_wait_is_bounded()
    {
        bench.Insert("P1", null, [BarcoFaults.NoAnswer]);
        await Assert.ThrowsAsync<UnitFailureException>(() => Projector.SwitchOffAsync(default));
        Assert.InRange(clock.GetElapsedTime(0), profile.OffTimeout, profile.LongestSwitchOff / 2);
    }

    [Fact]
    public async Task On_a_chain_only_the_projector_with_the_address_obeys_and_answers()
    {
        var twin = bench.Chain(new(clock, new("P1", Twin: 1), new() { Address = 0xFE }));
        var unit = await SwitchOnAsync();
        profile = profile with { Address = 0xFE };

        Assert.Equal(twin.Serial, (await Projector.ReadIdentityAsync(default)).Serial);
        Assert.NotEqual(unit.Serial, twin.Serial);
        Assert.True(twin.Lamp.IsCold);
    }

    [UnixTheory]
    [InlineData("tcp")]
    [InlineData("pty")]
    public async Task It_works_in_real_time_over_a_real_link(string kind)
    {
        var served = new BarcoBench(Clock.Real, pictureArea: 2, seed: 1) { Line = { SplitsReplies = true, IsNoisy = true } };
        served.Variant = new() { StartTime = TimeSpan.Zero, CoolDown = TimeSpan.Zero };
        var unit = served.Insert("P1", null, []);
        await using var server = kind == "tcp" ? InstrumentServer.OnTcp(served.Unit) : InstrumentServer.OnPty(served.Unit);
        using var pool = new LinkPool();
        var quick = profile with { WarmUp = default, CoolDown = default, PictureTime = default, ReplyTimeout = TimeSpan.FromSeconds(10) };
        var projector = new Barco(pool.Stream("unit", server.Url, SerialSettings.Usual), Clock.Real, quick);

        await projector.SwitchOnAsync(default);
        Assert.Equal(unit.Serial, (await projector.ReadIdentityAsync(default)).Serial);
        await projector.Picture.BlankAsync([BlankingShape.Parse("hole rectangle 128 254 511 640")], default);
        Assert.Equal(["##", "#."], unit.Mask.Draw(127, 253, 2, 2));
        await projector.SwitchOffAsync(default);
        Assert.True(unit.Lamp.IsCold);
    }

    private Task BlankAsync(string shapes) => Projector.Picture.BlankAsync(ShapesField.Split(shapes), default);

    private async Task<SimulatedBarco> SwitchOnAsync(params Fault[] faults)
    {
        var unit = bench.Insert("P1", "L1", faults);
        await Projector.SwitchOnAsync(default);
        return unit;
    }
}
