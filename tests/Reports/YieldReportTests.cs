using Station.Db;
using Station.Reports;

namespace Station.Tests.Reports;

public sealed class YieldReportTests
{
    private static readonly DateTimeOffset Start = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);
    private static readonly RunFilter Everything =
        new(TimeZoneInfo.CreateCustomTimeZone("Asia/Shanghai", TimeSpan.FromHours(8), null, null));

    [Fact]
    public void A_week_fits_on_one_page_with_its_filters_and_figures()
    {
        var units = Enumerable.Range(0, 200).Select(n => Unit(n / 40, $"L261{n / 70}A", n switch
        {
            _ when n % 20 == 0 => [Verdict.Fail, Verdict.Pass],
            7 or 47 or 48 or 49 => [Verdict.Fail, Verdict.Fail],
            90 or 91 => [Verdict.Error, Verdict.Aborted, Verdict.Pass],
            _ => [Verdict.Pass],
        }));
        FailureCount[] failures =
            [new("identify", null, 2), new("white.calibrate", "colour_error", 11), new("dmd.training", "pair_c_width", 5)];

        var page = Assert.Single(
            Read(Everything with { Product = "LE-3310", From = new(2026, 3, 2), To = new(2026, 3, 6) }, units, failures));

        Assert.All(
            [
                "Units200218 runs", "First-pass yield92.0 %", "Second-pass yield97.0 %", "Final yield98.0 %", "Retested16",
                "Station errors2",
                "Aborts2", "Product: LE-3310", "Asia/Shanghai", "2026-03-02 to 2026-03-06", "2026-03-034087.5 %", "L2612A60",
                "Cumulativewhite.calibrate: colour_error1161.1 %", "SIMULATED", "Definitions",
            ],
            phrase => Assert.Contains(phrase, page));
    }

    [Fact]
    public void A_year_runs_on_to_more_pages_and_gathers_rare_failures()
    {
        var units = Enumerable.Range(0, 3650).Select(n => Unit(n / 10, $"批次{n / 100}", [n % 13 == 0 ? Verdict.Fail : Verdict.Pass]));

        var pages = Read(Everything, units, [.. Enumerable.Range(1, 30).Select(n => new FailureCount($"step_{n}", null, n * n))]);

        Assert.Contains("21 other causes", pages[0]);
        Assert.Contains("2027-03-0110", string.Concat(pages));
        Assert.All(pages.SkipLast(1), page => Assert.Contains("Second pass", page));
    }

    [Fact]
    public void An_empty_report_says_so() => Assert.Contains("No units", Assert.Single(Read(Everything, [], [])));

    [Theory]
    [InlineData(99_999, 100_000, "99.9 %")]
    [InlineData(1, 100_000, "0.1 %")]
    [InlineData(2, 3, "66.7 %")]
    [InlineData(3, 3, "100 %")]
    public void Only_all_is_a_hundred_percent(long part, long whole, string shown) => Assert.Equal(shown, Wording.Percent(part, whole));

    private static UnitOutcome Unit(int day, string lot, Verdict[] verdicts) =>
        new("LE-3310", lot, "EOL-1", "A", null, Start.AddDays(day), verdicts);

    private static IReadOnlyList<string> Read(RunFilter filter, IEnumerable<UnitOutcome> units, FailureCount[] failures) =>
        PdfText.Pages(stream => YieldReport.Write(new(filter, Simulated: true, Start, YieldGrouping.Day, [.. units], failures), stream));
}
