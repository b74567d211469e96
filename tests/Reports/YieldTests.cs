using System.Globalization;
using Station.Db;
using Station.Reports;

namespace Station.Tests.Reports;

public sealed class YieldTests
{
    private static readonly TimeZoneInfo China = TimeZoneInfo.CreateCustomTimeZone("China", TimeSpan.FromHours(8), null, null);

    [ReferenceFact]
    public void Daily_counts_match_the_reference()
    {
        var units = Reference.Rows("reference/yield-runs.csv").GroupBy(run => run["serial"]).Select(runs =>
            Unit(runs.First()["started_utc"], [.. runs.Select(run => Enum.Parse<Verdict>(run["outcome"], ignoreCase: true))]));

        var rows = Yields.By(units, YieldGrouping.Day, TimeZoneInfo.Utc);

        Assert.Equal(
            Reference.Rows("reference/yield-expected.csv").Select(row => string.Join(',', row.Values)),
            rows.Select(row =>
                $"{row.Group},{row.Units},{row.FirstPass},{row.PassedBySecond},{row.EverPassed},{row.LastPassed},{row.Retested}"));
    }

    [Fact]
    public void Errors_and_aborts_are_attempts_and_are_counted_beside_the_yield()
    {
        UnitOutcome[] units =
            [Unit("2026-03-02T08:00Z", Verdict.Error, Verdict.Aborted, Verdict.Pass), Unit("2026-03-09T08:00Z", Verdict.Pass)];
        var (group, all, first, second, ever, last, retested, runs, errors, aborts) = Assert.Single(Yields.By(units, null, China));
        Assert.Equal(("all", 2, 1, 1, 2, 2, 1, 4, 1, 1), (group, all, first, second, ever, last, retested, runs, errors, aborts));
    }

    [Theory]
    [InlineData("day", "2026-03-02T16:00Z", "2026-03-03")]
    [InlineData("week", "2026-03-02T08:00Z", "2026-W10")]
    [InlineData("week", "2027-01-01T08:00Z", "2026-W53")]
    [InlineData("shift", "2026-03-03T05:59+08:00", "2026-03-02 22:00 night")]
    [InlineData("shift", "2026-03-03T06:00+08:00", "2026-03-03 06:00 day")]
    [InlineData("shift", "2026-03-03T06:00Z", "2026-03-03 14:00 late")]
    [InlineData("shift", "2026-03-03T22:00+08:00", "2026-03-03 22:00 night")]
    [InlineData("lot", "2026-03-02T08:00Z", "(none)")]
    [InlineData("operator", "2026-03-02T08:00Z", "(none)")]
    [InlineData("product", "2026-03-02T08:00Z", "LE-3310")]
    [InlineData("station", "2026-03-02T08:00Z", "EOL-1")]
    [InlineData("socket", "2026-03-02T08:00Z", "A")]
    public void A_unit_is_grouped_by_its_first_run_in_the_given_zone(string by, string started, string group) =>
        Assert.Equal(group, Assert.Single(Yields.By([Unit(started, Verdict.Pass)], Names.Parse<YieldGrouping>(by), China)).Group);

    [Theory]
    [InlineData("2026-03-28T21:00Z", "2026-03-29T03:59Z", "2026-03-28 22:00 night")] // Seven hours: clocks go forward.
    [InlineData("2026-10-24T20:00Z", "2026-10-25T04:59Z", "2026-10-24 22:00 night")] // Nine hours: clocks go back.
    public void A_night_shift_stays_whole_when_the_clocks_change(string first, string last, string shift)
    {
        var next = $"{DateTimeOffset.Parse(last, CultureInfo.InvariantCulture).AddMinutes(1):O}";
        var rows = Yields.By(
            new[] { first, last, next }.Select(started => Unit(started, Verdict.Pass)), YieldGrouping.Shift,
            TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin"));

        Assert.Equal([2, 1], rows.Select(row => row.Units));
        Assert.Equal(shift, rows[0].Group);
    }

    [Fact]
    public void Rolled_yield_multiplies_the_first_pass_yields_of_a_route()
    {
        var units = Enumerable.Range(0, 10).SelectMany(n => new[]
        {
            Unit("2026-03-02T08:00Z", n < 9 ? Verdict.Pass : Verdict.Fail) with { Operation = "flash" },
            Unit("2026-03-02T09:00Z", n < 8 ? Verdict.Pass : Verdict.Fail) with { Operation = "final" },
        });
        Assert.Equal(0.72, Assert.Single(Yields.By(units, null, China)).RolledYield, 12);
    }

    [Fact]
    public void Units_an_hour_counts_short_gaps_and_not_the_night()
    {
        string[] starts = ["2026-03-02T08:00Z", "2026-03-02T08:10Z", "2026-03-03T08:00Z", "2026-03-03T08:10Z"];
        var units = starts.Select(started => Unit(started, Verdict.Pass) with { Seconds = 300 });
        Assert.Equal(8, Assert.Single(Yields.By(units, null, China)).UnitsPerHour);
    }

    [Fact]
    public void Units_with_no_finished_run_make_no_row() => Assert.Empty(Yields.By([Unit("2026-03-02T08:00Z")], null, China));

    private static UnitOutcome Unit(string started, params Verdict[] verdicts) =>
        new("LE-3310", null, "EOL-1", "A", null, DateTimeOffset.Parse(started, CultureInfo.InvariantCulture), verdicts);
}
