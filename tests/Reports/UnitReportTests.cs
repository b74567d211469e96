using System.Globalization;
using Station.Reports;
using static Station.Tests.Reports.SampleRuns;

namespace Station.Tests.Reports;

public sealed class UnitReportTests
{
    [Fact]
    public void A_pass_is_a_certificate_of_at_most_three_pages()
    {
        var pages = Read(Passed);

        Assert.InRange(pages.Count, 2, 3);
        AssertHolds(
            pages[0], "Test certificate", "PASS", "LE26110042", "L2611A", "OE47-B", "LE-3310, version 3", "EOL-1, socket A", "E1042",
            "2026-03-02 08:00:00 UTC+08:00", "118.4 s", $"{Passed.Id}", "8.1.2", "CL-200A", Note, "1 warning, 1 step skipped");
        AssertHolds(
            string.Concat(pages), SequenceHash, ImageHash, "Station 0.1.0", "White point", "0.3135, 0.3301", "Pair A", "7 to 36");
        Assert.All(pages.Index(), page => AssertHolds(page.Item, $"Page {page.Index + 1} of {pages.Count}", "LE26110042"));
        Assert.DoesNotContain("SIMULATED", string.Concat(pages));
    }

    [Fact]
    public void An_override_and_a_reference_run_do_not_look_ordinary() => AssertHolds(
        Read(Passed with { Reference = true, Notes = ["Engineer wei overrode the line rules"] })[0],
        "certifies no unit",
        "Engineer wei overrode the line rules");

    [Fact]
    public void Results_tell_judged_from_recorded_and_show_every_attempt() => AssertHolds(
        string.Concat(Read(Passed)),
        "idle_current0.41237A0.1 to 0.9PASS",
        "boot_time0.52srecorded",
        "temperature56.2°C15 to 60 (warns above 55)WARNING",
        "splash.flashSKIPPED",
        "attempt 1 of 2, which does not count",
        "No answer within 2 s.");

    [Fact]
    public void Failures_come_first_with_value_and_limit()
    {
        var pages = Read(Failed);

        AssertHolds(
            pages[0].Split("Instruments")[0], "FAIL", "not a certificate",
            "pair_c_width12≥ 20FAIL", "0.00200004≤ 0.002FAIL", "Blue is too weak");
        AssertHolds(string.Concat(pages), "off this scale", "efficacy: computeNOT RUN");
    }

    [Fact]
    public void An_unproven_unit_gets_no_certificate_and_is_told_why()
    {
        var started = Of(Passed.Steps[0], new("white.calibrate", "white.calibrate", Phase.Steps));
        (RunRecord Run, string Word, string Why)[] cases =
        [
            (started.End(Ending.Fault, 3, "The colorimeter did not answer."), "ERROR", "The colorimeter did not answer."),
            (started.End(Ending.Operator, 3), "ABORTED", "The operator stopped the run."),
            (started with { Verdict = Verdict.Running, Ended = null }, "RUNNING", "has not ended"),
        ];
        foreach (var (run, word, why) in cases)
        {
            var page = Read(run)[0];
            AssertHolds(page, "Test report", word, why, "This is not a certificate.");
            Assert.DoesNotContain("Test certificate", page);
        }
    }

    [Fact]
    public void A_retest_lists_the_history_and_a_simulated_run_is_marked_on_every_page()
    {
        var pages = Read(Failed with { Started = Failed.Started.AddHours(-1) }, Passed with { Simulated = true });

        Assert.All(pages, page => Assert.Contains("SIMULATED", page));
        AssertHolds(pages[0], "1 earlier run", "certifies no real unit");
        AssertHolds(string.Concat(pages), "07:00:00 UTC+08:00testEOL-1, AFAILdmd.training");
    }

    [Fact]
    public void Notes_stay_on_the_first_page_however_much_failed()
    {
        var failures = Enumerable.Range(0, 80).Select(n =>
            Step($"step_{n}", Measure($"value_{n}", double.NaN)) with { Message = string.Join('\n', Enumerable.Repeat("bad", 60)) });

        var pages = Read(Of([.. failures, Step("last") with { Notes = [Note] }]));

        AssertHolds(pages[0], Note, "see the results");
        AssertHolds(string.Concat(pages), "value_79NaNFAIL");
    }

    [Fact]
    public void Chinese_prints_and_what_no_font_has_shows_as_its_code_point()
    {
        var message = string.Concat(Enumerable.Repeat("蓝色光源亮度不足，请检查连接器。", 8));
        var step = Step("白平衡校准", Measure("reply", "OK\0\u001B😀ก\uD800\n", null, new() { EqualTo = "合格" })) with { Message = message };

        var pages = Read(Of(step) with { Serial = "光机-0042", Operator = "王小明", Product = "投影光机 LE-3310" });

        AssertHolds(pages[0], "光机-0042", "王小明", "白平衡校准", message, "OK[U+0000][U+001B][U+1F600][U+0E01][U+FFFD][U+000A]");
    }

    [Fact]
    public void Long_words_wrap_and_a_row_taller_than_a_page_loses_nothing()
    {
        var (serial, word) = (new string('W', 64), new string('M', 300));
        var step = Step(word, Measure(word, new string('ж', 3000), word, new() { Matches = new($"ж|{word}") }));

        var pages = Read(Of(step) with { Serial = serial, Lot = word, Product = word, Station = word });

        Assert.Contains(serial, pages[0]);
        Assert.Equal(3000, string.Concat(pages).Count(c => c == 'ж') - 1);
    }

    [Fact]
    public void Figures_with_unusable_numbers_still_print()
    {
        Figure[] figures =
        [
            White with { Measured = new(double.NaN, double.NaN) },
            White with { Measured = new(1.5, 1e-300), Tolerance = 0 },
            White with { Measured = new(0.318, 0.336) },
            White with { Target = new(double.NaN, 0), Tolerance = double.NaN },
            new WindowsFigure("Odd", 20, [new("dead", 0, 0, 0, "FFFF", Verdict.Fail), new("bare", 9, 63, 99, "", Verdict.Pass)]),
            new WindowsFigure("Many", 2,
                [.. Enumerable.Range(0, 70).Select(n => new Window($"lane {n}", 1, 2, 1, "FPPFP", Verdict.Pass))]),
        ];

        AssertHolds(
            string.Concat(Read(Of(Step("odd") with { Figures = figures }) with { Serial = null })), "no value", "none", "lane 69");
    }

    [Fact]
    public void The_longest_sequence_prints_every_step_under_repeated_headings()
    {
        var pages = Read(Of([.. Enumerable.Range(0, 20_000).Select(n => new StepRecord($"s{n}", $"s{n}", Phase.Steps))]));

        Assert.All(pages.SkipLast(1), page => Assert.Contains("Step and measurement", page));
        Assert.Equal(20_000, pages.Sum(page => page.AsSpan().Count("NOT RUN")));
    }

    [Fact]
    public async Task Reports_are_the_same_on_any_thread_and_in_any_culture()
    {
        var expected = Read(Failed);

        var copies = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() =>
        {
            CultureInfo.CurrentCulture =
                new("") { NumberFormat = { NumberDecimalSeparator = "," }, DateTimeFormat = { TimeSeparator = "." } };
            return Read(Failed);
        })));

        Assert.All(copies, copy => Assert.Equal(expected, copy));
    }

    private static IReadOnlyList<string> Read(params RunRecord[] runs) => PdfText.Pages(stream => UnitReport.Write(runs, stream));

    private static void AssertHolds(string text, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.Contains(phrase, text));
}
