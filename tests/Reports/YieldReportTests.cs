using System.Xml.Linq;
using Station.Reports;
using static Station.Tests.Reports.SampleRuns;

namespace Station.Tests.Reports;

public class YieldReportTests : IDisposable
{
    private readonly History history;

    public YieldReportTests() : this(onServer: false)
    {
    }

    protected YieldReportTests(bool onServer) => history = new(onServer);

    public void Dispose()
    {
        history.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_week_is_summed_up_on_one_page_and_then_each_question_is_answered()
    {
        await history.AddAsync(Enumerable.Range(0, 200).SelectMany(n => Unit(n, day: n / 40, $"L261{n / 70}A", n switch
        {
            _ when n % 20 == 0 => [9, 3.3],
            7 or 47 or 48 or 49 => [9, 9],
            _ => [3.3 + n % 7 / 100.0],
        })));

        var pages = await ReadAsync(
            "product=LE-3310", "from=2026-03-02", "to=2026-03-06", "zone=Asia/Shanghai", "measurement=volts", "max=3.35", "serial=U7",
            "firmware=8.1.2");

        Assert.All(
            [
                "Units200214 runs", "First-pass yield93.0 %", "Second pass98.0 %", "Final yield98.0 %", "Retested14", "Station errors0",
                "Product: LE-3310", "Asia/Shanghai", "2026-03-02 to 2026-03-06", "Yield by day", "p chart", "rail: volts1810100 %",
                "Least capable", "SIMULATED",
            ],
            phrase => Assert.Contains(phrase, pages[0]));
        Assert.StartsWith("How is the line doing?", pages[1]);
        Assert.All(
            [
                "2026-03-034087.5 %", "L2612A60", "Slowest steps", "What fails?", "Is the process capable and stable?", "Histogram",
                "Nelson rules",
                "Is it the product or the tester?", "What if the limits changed?", "Runs that would flip", "Run 2 of 2: FAIL",
                "Which units must be recalled?",
            ],
            phrase => Assert.Contains(phrase, string.Concat(pages)));
    }

    [Fact]
    public async Task A_year_of_many_troubles_still_has_a_summary_of_one_page()
    {
        await history.AddAsync(Enumerable.Range(0, 730).Select(n =>
        {
            var values = Enumerable.Range(0, 6).Select(m => Measure($"value_{m}", n / 30 * 10 + n % 30, limit: new() { Max = 500 }));
            var run =
                history.Run($"U{n}", Step("rail", [.. values]), Step($"step_{n % 30}", Measure("ok", n % 7, limit: new() { Min = 1 })));
            return run with { Lot = $"批次{n / 30}", Started = History.Start.AddDays(n / 2).AddMinutes(n % 2) };
        }));

        var pages = await ReadAsync();

        Assert.All(["2026-03-02 to 2027-03-01", "25 other causes", "批次", "more of this kind"], phrase => Assert.Contains(phrase, pages[0]));
        Assert.StartsWith("How is the line doing?", pages[1]);
        Assert.Contains("2027-03-012", string.Concat(pages));
    }

    [Fact]
    public async Task An_empty_report_says_so()
    {
        await history.AddAsync();
        Assert.Contains("No unit had its first run", Assert.Single(await ReadAsync()));
    }

    [Fact]
    public async Task Users_text_stays_text_in_a_chart_and_in_its_links()
    {
        const string Lot = "<b>&\"\u0001";
        await history.AddAsync(Unit(0, 0, Lot, [3.3]));

        var answer = await history.InquireAsync(inquiry => inquiry.AnswerAsync(Topic.Yield), "by=lot");
        var svg =
            XElement.Parse(SvgCanvas.Render(answer.Passages.OfType<Drawing>().First(), link => Uri.EscapeDataString(link.Terms[0].Value!)));

        Assert.Contains(svg.Descendants("text"), text => text.Value == "<b>&\"[U+0001]");
        Assert.Equal(Lot, Uri.UnescapeDataString(Assert.Single(svg.Descendants("a")).Attribute("href")!.Value));
    }

    [Theory]
    [InlineData(99_999, 100_000, "99.9 %")]
    [InlineData(1, 100_000, "0.1 %")]
    [InlineData(2, 3, "66.7 %")]
    [InlineData(3, 3, "100 %")]
    public void Only_all_is_a_hundred_percent(long part, long whole, string shown) => Assert.Equal(shown, Wording.Percent(part, whole));

    [Fact]
    public void An_index_just_short_of_its_target_is_not_rounded_up_to_it() => Assert.Equal("1.32", Wording.Index(1.3299));

    private IEnumerable<RunRecord> Unit(int number, int day, string lot, double[] volts) => volts.Select(value =>
    {
        var run = history.Volts($"U{number}", value);
        return run with { Lot = lot, Started = run.Started.AddDays(day) };
    });

    private Task<IReadOnlyList<string>> ReadAsync(params string[] terms) => history.InquireAsync(
        async inquiry =>
        {
            using var pdf = new MemoryStream();
            await YieldReport.WriteAsync(inquiry, pdf);
            return PdfText.Pages(pdf.WriteTo);
        },
        terms);
}
