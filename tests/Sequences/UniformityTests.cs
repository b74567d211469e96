using System.Globalization;
using Station.Hosting;
using Station.Sequences;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class UniformityTests
{
    private const string PowerOn = "{ do: power.on, with: { volts: 19, amps: 3 } }";
    private const string Calibrate = "{ do: white.calibrate, with: { x: 0.3127, y: 0.3290, lumens: 400 } }";
    private const string NinePoints = "{ do: uniformity.measure, limits: { uniformity: { min: 85 } } }";
    private const string ThirteenPoints = "{ do: uniformity.measure, with: { points: 13 }, limits: { uniformity_minus: { min: -25 } } }";

    [ReferenceFact]
    public void The_arithmetic_gives_the_published_figures()
    {
        var row = Assert.Single(Reference.Rows("reference/nine-point.csv"));
        double Cell(string name) => double.Parse(row[name], CultureInfo.InvariantCulture);
        var picture = new NinePoint([.. Enumerable.Range(1, 13).Select(point => Cell($"lux{point}"))], Cell("width_m") * Cell("height_m"));

        Assert.Equal(Cell("lumens"), picture.Lumens, tolerance: 0.0005);
        Assert.Equal(Cell("plus_pct"), picture.Plus, tolerance: 0.0005);
        Assert.Equal(Cell("minus_pct"), picture.Minus, tolerance: 0.0005);
        Assert.Equal(Cell("corner_zones_over_centre_pct"), picture.CornerRatio, tolerance: 0.0005);
        Assert.Equal(Cell("min9_over_mean9_pct"), picture.Uniformity, tolerance: 0.0005);
    }

    [Fact]
    public async Task The_calibrated_white_is_measured_even_after_a_restart_and_a_change_of_range()
    {
        using var rig = new EngineRig();
        rig.Bench.Heads[11].RangeChanges = 3;
        var run = await rig.RunStepsAsync(PowerOn, Calibrate, PowerOn.Replace("{ do", "{ prefix: again, do"), ThirteenPoints);

        run.Expect(Verdict.Pass);
        var shares = rig.Bench.Engine.Shares;
        Assert.Equal(400 * shares.Take(9).Average(), run.Number("nine_point_lumens"), tolerance: 8);
        Assert.Equal(400 / 0.441, run.Number("point_5_lux"), tolerance: 20);
        Assert.Equal(400 / 0.441 * shares[12], run.Number("point_13_lux"), tolerance: 15);
        Assert.Empty(rig.Bench.Abuses);
    }

    [Fact]
    public async Task Without_a_calibration_the_units_own_currents_are_used_and_nine_heads_suffice()
    {
        using var rig = new EngineRig();
        rig.Bench.Heads[9].IsConnected = false;

        Assert.Equal(Verdict.Pass, (await rig.RunStepsAsync(PowerOn, NinePoints)).Verdict);
        Assert.Equal(100, rig.Bench.Engine.HighestCodes[1]);
        var run = await rig.RunStepsAsync(PowerOn, ThirteenPoints);
        Assert.Equal(Verdict.Error, run.Verdict);
        Assert.Contains("Head 9 of the simulated colorimeter did not answer", run.Words());
    }

    [Theory]
    [InlineData(NinePoints)]
    [InlineData(ThirteenPoints)]
    public async Task A_dark_corner_fails_the_unit(string step)
    {
        using var rig = new EngineRig();
        rig.Insert(Fault.DarkCorner);
        var run = await rig.RunStepsAsync(PowerOn, Calibrate, step);
        Assert.Equal([Verdict.Pass, Verdict.Pass, Verdict.Fail], run.Steps.Select(each => each.Verdict));
    }

    [Fact]
    public async Task A_light_leak_is_the_stations_fault()
    {
        using var rig = new EngineRig();
        rig.Insert(Fault.LightLeak);
        var run = await rig.RunStepsAsync(PowerOn, NinePoints);
        Assert.Equal(Verdict.Error, run.Verdict);
        Assert.Contains("light leak", run.Words());
    }

    [Fact]
    public void Calibrated_currents_need_a_calibration_and_the_points_need_heads()
    {
        using var rig = new EngineRig();
        var path = rig.Sequence(PowerOn, "{ do: uniformity.measure, with: { currents: calibrated } }");
        Assert.Contains("needs a white.calibrate", Assert.Throws<BadInputException>(() => Setup.LoadSequence(path)).Message);

        var colorimeter = rig.Wiring.Colorimeter;
        var wiring = rig.Wiring with { Colorimeter = colorimeter with { Settings = colorimeter.Settings with { ZoneHeads = [] } } };
        Assert.Contains("13", Assert.Single(LightEngineFixture.Missing(Setup.LoadSequence(rig.Sequence(PowerOn, ThirteenPoints)), wiring)));
    }
}
