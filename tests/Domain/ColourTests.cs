using System.Globalization;

namespace Station.Tests.Domain;

public sealed class ColourTests
{
    [ReferenceFact]
    public void Colour_temperature_and_duv_match_every_reference_row() =>
        Assert.All(Reference.Rows("reference/colour-cct.csv"), row =>
        {
            var (kelvin, duv) = ColourTemperature.Of(new(Number(row["x"]), Number(row["y"])));
            Assert.Equal(1, kelvin / Number(row["cct_recomputed"]), tolerance: 0.001);
            Assert.Equal(Number(row["duv_recomputed"]), duv, tolerance: 0.0001);
        });

    [ReferenceFact]
    public void Conversions_match_every_reference_row() =>
        Assert.All(Reference.Rows("reference/colour-conversions.csv"), row =>
        {
            var colour = new Chromaticity(Number(row["x"]), Number(row["y"]));
            Assert.Equal(Number(row["u_prime"]), colour.U, tolerance: 1e-7);
            Assert.Equal(Number(row["v_prime"]), colour.V, tolerance: 1e-7);
            if (row["X"].Length > 0)
            {
                var light = new Tristimulus(Number(row["X"]), Number(row["Y"]), Number(row["Z"]));
                Assert.Equal(0, light.Chromaticity.DistanceTo(colour), tolerance: 1e-7);
                Assert.Equal(light.X, colour.At(light.Y).X, tolerance: 1e-7);
                Assert.Equal(light.Z, colour.At(light.Y).Z, tolerance: 1e-7);
            }
        });

    [ReferenceFact]
    public void The_fitted_locus_follows_Plancks_law_under_the_full_observer()
    {
        var observer = Observer();
        for (var kelvin = 910.0; kelvin < 100_000; kelvin *= 1.05)
        {
            var blackBody = observer
                .Select(line => line.Value * (Math.Pow(line.Key, -5) / (Math.Exp(1.4388e7 / (line.Key * kelvin)) - 1)))
                .Aggregate((sum, light) => sum + light).Chromaticity;
            Assert.Equal(0, ColourTemperature.LocusAt(kelvin).DistanceTo(blackBody), tolerance: 3e-6);
            Assert.Equal(1, ColourTemperature.Of(blackBody).Kelvin / kelvin, tolerance: 0.001);
        }
    }

    [ReferenceFact]
    public void The_spectral_locus_lies_on_the_observer()
    {
        var observer = Observer();
        Assert.All(SpectralLocus.Points, point =>
            Assert.InRange(point.Colour.DistanceTo(observer[point.Nanometres].Chromaticity), 0, 2e-4));
    }

    [Fact]
    public void D65_is_6504_kelvin_and_slightly_green()
    {
        var (kelvin, duv) = ColourTemperature.Of(new(0.3127, 0.3290));
        Assert.Equal((6504, 0.0032), (Math.Round(kelvin), Math.Round(duv, 4)));
    }

    [Theory]
    [InlineData(0.15, 0.03)] // a blue LED
    [InlineData(0.17, 0.70)] // deep green
    [InlineData(0.72, 0.28)] // redder than 900 K
    [InlineData(1.5, 0)] // u and v are not finite
    [InlineData(double.NaN, 0.3)]
    public void A_colour_far_from_white_has_no_temperature(double x, double y) =>
        Assert.Equal((double.NaN, double.NaN), ColourTemperature.Of(new(x, y)));

    private static Dictionary<double, Tristimulus> Observer() => Reference.Rows("reference/cie1931-2deg-1nm.csv")
        .ToDictionary(row => Number(row["nm"]), row => new Tristimulus(Number(row["xbar"]), Number(row["ybar"]), Number(row["zbar"])));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
