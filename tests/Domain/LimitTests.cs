namespace Station.Tests.Domain;

public sealed class LimitTests
{
    private static readonly Limit Band = new() { Min = 15, Max = 60, WarnMax = 55 };

    [Theory]
    [InlineData(15, true)]
    [InlineData(60, true)]
    [InlineData(14.999999999999998, false)]
    [InlineData(60.00000000000001, false)]
    public void Bounds_are_inclusive_and_exact(double value, bool admitted) => Assert.Equal(admitted, Band.Admits(value));

    [Fact]
    public void An_unusable_or_wrongly_typed_value_meets_no_limit()
    {
        Assert.All<Value>([Value.Missing, double.NaN, double.PositiveInfinity, "20", true], value =>
        {
            Assert.False(new Limit { Min = 0 }.Admits(value));
            Assert.False(new Limit { EqualTo = 20 }.Admits(value));
            Assert.False(new Limit { OneOf = [1, 20] }.Admits(value));
        });
        Assert.False(new Limit { Max = 0 }.Admits(double.NegativeInfinity));
        Assert.False(new Limit { Matches = new Pattern("2") }.Admits(20));
    }

    [Fact]
    public void An_exclusive_bound_refuses_its_own_value()
    {
        var limit = new Limit { Min = 0, Max = 10, MinExclusive = true, MaxExclusive = true };
        Assert.Equal((false, true, false), (limit.Admits(0), limit.Admits(5), limit.Admits(10)));
        Assert.Equal("> 0, < 10", limit.ToString());
    }

    [Fact]
    public void A_warning_is_a_pass_outside_the_warning_band() =>
        Assert.Equal((false, true, false), (Band.Warns(55), Band.Warns(56), Band.Warns(61)));

    [Theory]
    [InlineData(42.612345678, "42.612")]
    [InlineData(60.0000004, "60.0000004")]
    [InlineData(14.9999996, "14.9999996")]
    [InlineData(59.9999996, "60")]
    [InlineData(1234567, "1234567")]
    public void Display_never_rounds_a_failure_into_a_pass(double value, string shown) =>
        Assert.Equal(shown, new Measurement("temperature", value, "°C", Band, Verdict.Pass).Display());

    [Fact]
    public void A_pattern_that_backtracks_without_end_is_no_match() =>
        Assert.False(new Pattern(@"^(\w+\s?)*$").IsMatch(new string('a', 60) + "!"));
}
