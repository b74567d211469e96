using Station.Simulation;

namespace Station.Tests.Simulation;

public sealed class OpticsTests
{
    private const int Units = 5000;
    private static readonly Chromaticity D65 = new(0.3127, 0.3290);
    private static readonly Rgb Look0 = new(0.31, 0.48, 0.21);
    private static readonly Rgb White = new(1, 1, 1);

    [Fact]
    public void A_nominal_warm_unit_gives_400_lumens_of_D65_at_code_430()
    {
        var light = LedSet.Nominal.Light(new LedDrive(White * 430, Look0), White, rise: 6);
        Assert.Equal(400, light.Y, 0.01);
        Assert.InRange(light.Chromaticity.DistanceTo(D65), 0, 0.00002);
    }

    [Theory]
    [InlineData(0, 0.690, 0.308, 0.002, 0.85)]
    [InlineData(1, 0.330, 0.630, 0.006, 0.65)]
    [InlineData(2, 0.150, 0.030, 0.0015, 0.78)]
    public void The_population_has_its_stated_spread(int colour, double x, double y, double sigma, double exponent)
    {
        var oneLot = Enumerable.Range(0, Units).Select(n => LedSet.Draw($"LE{n:D8}", "L1", 1)).ToList();
        var manyLots = Enumerable.Range(0, Units).Select(n => LedSet.Draw("LE00000001", $"L{n}", 1));

        AssertNormal(x, sigma, oneLot.Select(leds => Light(leds, 430).Chromaticity.X));
        AssertNormal(y, sigma, oneLot.Select(leds => Light(leds, 430).Chromaticity.Y));
        AssertNormal(exponent, 0.03, oneLot.Select(leds => Math.Log2(Light(leds, 800).Y / Light(leds, 400).Y)));
        Assert.Equal(0.08, Sigma(oneLot.Select(LogFlux)), 0.003);
        Assert.Equal(0.04, Sigma(manyLots.Select(LogFlux)), 0.0015);
        AssertNormal(0, double.Hypot(0.08, 0.04), Enumerable.Range(0, Units).Select(seed => LogFlux(LedSet.Draw("LE1", "L1", seed))));

        double LogFlux(LedSet leds) => Math.Log(Light(leds, 430).Y / Light(LedSet.Nominal, 430).Y);

        Tristimulus Light(LedSet leds, int code) => leds.Light(new LedDrive(Rgb.Each(c => c == colour ? code : 0), Look0), White, 6);
    }

    [Fact]
    public void Each_colour_varies_alone()
    {
        var units = Enumerable.Range(0, Units).Select(n => LedSet.Draw($"LE{n}", null, 1));
        Assert.Equal(0.08 * Math.Sqrt(2), Sigma(units.Select(leds => Math.Log(leds.Red.Strength / leds.Green.Strength))), 0.004);
    }

    [Fact]
    public void A_retest_meets_the_same_unit()
    {
        Assert.Equal(new Rig(1, seed: 7).Engine.Leds, new Rig(2, seed: 7).Engine.Leds);
        Assert.NotEqual(new Rig(1, seed: 7).Engine.Leds, new Rig(1, seed: 8).Engine.Leds);
    }

    [Theory]
    [InlineData("16 03", 1, 0, 0)]
    [InlineData("16 09", 0, 1, 1)]
    [InlineData("16 01", 0, 0, 0)]
    [InlineData("0B 00 60", 1, 1, 0)]
    [InlineData("0B 03 70 01 09", 0.1, 0.1, 0.1)]
    [InlineData("0B 07 13 04 00 04 00", 0.5, 0, 0.5)]
    [InlineData("05 00", 0, 0, 0)]
    [InlineData("05 00, 62 00, 67 10 00", 0, 0, 1)]
    [InlineData("05 00, 62 00, 67 60 00", 1, 1, 0)]
    [InlineData("0B 00 10, 1A 01, 0B 00 20", 1, 0, 0)]
    [InlineData("0B 00 10, 1A 01, 0B 00 20, 1A 00", 0, 1, 0)]
    [InlineData("50 01, 16 0F", 1, 1, 1)]
    public async Task The_light_follows_the_screen(string commands, double red, double green, double blue)
    {
        var rig = await Rig.BootedAsync();
        var expected = await LightAsync(rig, "16 03") * red
            + await LightAsync(rig, "16 05") * green
            + await LightAsync(rig, "16 07") * blue;
        var light = await LightAsync(rig, "16 00, " + commands);
        Assert.Equal(expected.X, light.X, 1e-9);
        Assert.Equal(expected.Z, light.Z, 1e-9);
    }

    [Fact]
    public async Task The_light_follows_the_enables_the_look_and_CAIC()
    {
        var rig = await Rig.BootedAsync();
        var blue = await LightAsync(rig, "0B 00 70, 52 04");
        Assert.InRange(blue.Chromaticity.DistanceTo(rig.Engine.Leds.Blue.Colour), 0, 1e-9);
        Assert.Equal(15 / 21.0, (await LightAsync(rig, "22 02")).Y / blue.Y, 1e-9);
        Assert.InRange((await LightAsync(rig, "22 00, 50 01")).Y / blue.Y, 0.9, 0.99);
        Assert.Equal(default, await LightAsync(rig, "52 00"));
    }

    [Fact]
    public async Task Codes_are_clamped_by_5Ch_and_the_highest_lit_are_remembered()
    {
        var rig = await Rig.BootedAsync();
        var nominal = await LightAsync(rig, $"16 0F, {Rig.NominalCodes}");
        Assert.Equal(nominal, await LightAsync(rig, "5C AE 01 AE 01 AE 01, 54 FF 03 FF 03 FF 03"));
        await rig.SendAsync("52 01, 5C 20 03 20 03 20 03");
        await rig.RebootAsync();
        Assert.Equal(new Rgb(800, 430, 430), rig.Engine.HighestCodes);
    }

    [Theory]
    [InlineData("16 03", 0.970)]
    [InlineData("16 05", 0.988)]
    [InlineData("16 07", 1)]
    public async Task Warming_by_6_degrees_costs_red_3_and_green_1_2_per_cent(string curtain, double left)
    {
        var rig = await Rig.BootedAsync();
        await rig.SendAsync($"52 00, {curtain}, {Rig.NominalCodes}");
        await rig.WaitAsync(30_000);
        await rig.SendAsync("52 07");
        var cold = rig.Engine.Light.Y;
        await rig.WaitAsync(30_000);
        Assert.Equal(left, rig.Engine.Light.Y / cold, 1e-6);
        Assert.Equal(rig.Engine.WarmLight.Y, rig.Engine.Light.Y, 1e-6);
    }

    [Fact]
    public async Task Bad_LEDs_are_dark_or_cannot_reach_the_target()
    {
        var rig = await Rig.BootedAsync(Fault.DeadBlueLed, Fault.WeakGreenLed);
        Assert.Equal(0, (await LightAsync(rig, "54 00 00 84 03 84 03, 16 07")).Y);
        Assert.InRange((await LightAsync(rig, "22 01, 16 05")).Y, 150, 260);
    }

    private static async Task<Tristimulus> LightAsync(Rig rig, string commands)
    {
        await rig.SendAsync(commands);
        return rig.Engine.WarmLight;
    }

    // Four standard errors each way.
    private static void AssertNormal(double mean, double sigma, IEnumerable<double> sample)
    {
        var values = sample.ToList();
        Assert.Equal(mean, values.Average(), 4 * sigma / Math.Sqrt(values.Count));
        Assert.Equal(sigma, Sigma(values), 4 * sigma / Math.Sqrt(2 * values.Count));
    }

    internal static double Sigma(IEnumerable<double> sample)
    {
        var values = sample.ToList();
        var mean = values.Average();
        return Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1));
    }
}
