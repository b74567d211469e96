using System.Globalization;
using System.Text.Json;
using Station.Db;
using Station.Reports;
using static Station.Tests.Reports.SampleRuns;

namespace Station.Tests.Reports;

/// <summary>Each question, from the store to its figures.</summary>
public class QuestionTests : IDisposable
{
    private readonly History history;

    public QuestionTests() : this(onServer: false)
    {
    }

    protected QuestionTests(bool onServer) => history = new(onServer);

    public void Dispose()
    {
        history.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Reference_runs_stay_out_of_every_figure_and_in_the_units_history()
    {
        await history.AddAsync(history.Volts("U1", 3.3), history.Volts("GOLD", 9) with { Reference = true });

        Assert.Equal(["1 1"], Rows(await history.AskAsync(Topic.Yield), "units", "first_pass"));
        Assert.Empty(Rows(await history.AskAsync(Topic.Failures)));
        Assert.Equal("1 3.3", Row(await history.AskAsync(Topic.Capability, "measurement=volts"), "n", "mean"));
        Assert.Equal("1 9", Row(await history.AskAsync(Topic.Capability, "measurement=volts", "reference=yes"), "n", "mean"));
        Assert.Equal(["True"], Rows((await history.AskAsync(Topic.Unit, "serial=GOLD")).GetProperty("runs"), "reference"));
    }

    [Fact]
    public async Task Runs_with_no_serial_are_no_unit_but_their_values_and_failures_count()
    {
        await history.AddAsync(history.Volts(null, 9), history.Volts(null, 3.3), history.Volts("U1", 3.3));

        Assert.Equal(["1 0"], Rows(await history.AskAsync(Topic.Yield), "units", "retested"));
        Assert.Equal(["1 0 0"], Rows(await history.AskAsync(Topic.Failures), "failures", "passed_on_retest", "units"));
        Assert.Equal("3", Row(await history.AskAsync(Topic.Capability, "measurement=volts"), "n"));
        var answer = await history.InquireAsync(inquiry => inquiry.AnswerAsync(Topic.Yield));
        Assert.Contains(
            answer.Passages, passage => passage is Remark remark && remark.Text.Contains("no serial") && remark.Text.Contains("2 runs"));
    }

    [Fact]
    public async Task Shifts_can_be_given_and_each_leads_to_its_own_runs()
    {
        int[] starts = [0, 11, 12, 23, 24];
        await history.AddAsync(starts.Select(hours =>
            history.Volts($"U{hours}", 9) with { Started = History.Start.AddHours(hours) }));

        string[] terms = ["by=shift", "shifts=day=08:00,night=20:00"];
        var rows = (IReadOnlyList<YieldRow>)(await history.InquireAsync(inquiry => inquiry.AnswerAsync(Topic.Yield), terms)).Json;

        Assert.Equal(["2026-03-02 08:00 day", "2026-03-02 20:00 night", "2026-03-03 08:00 day"], rows.Select(row => row.Group));
        var night =
            await history.AskAsync(Topic.Failures, ["runs=yes", .. rows[1].Link!.Terms.Select(term => $"{term.Name}={term.Value}")]);
        Assert.Equal(["U12", "U23"], Rows(night, "serial"));
    }

    [Fact]
    public async Task The_slowest_steps_count_retries_too()
    {
        var flash = Step("flash") with { Seconds = 4, EarlierAttempts = [Step("flash") with { Seconds = 2, Verdict = Verdict.Error }] };
        await history.AddAsync(history.Run("U1", Step("rail") with { Seconds = 2 }, flash));

        Assert.Equal(
            ["flash 2 3 4 0.75", "rail 1 2 2 0.25"],
            Rows(await history.AskAsync(Topic.Yield, "steps=yes"), "step", "attempts", "mean_seconds", "max_seconds", "share"));
    }

    [Fact]
    public async Task The_Pareto_sets_apart_what_passed_on_retest_whatever_order_the_records_came_in()
    {
        var retried = history.Volts("U5", 3.3);
        RunRecord[] runs =
        [
            history.Volts("U1", 9), history.Volts("U1", 3.3), history.Volts("U2", 3.3), history.Volts("U2", 9), history.Volts("U2", 9),
            history.Run("U3", Step("boot") with { Verdict = Verdict.Fail, Message = "No answer." }),
            history.Run("U4", Step("meter") with { Verdict = Verdict.Error }),
            retried with { Steps = [retried.Steps[0] with { EarlierAttempts = [history.Volts("U5", 9).Steps[0]] }] },
            history.Run("U6") with { Verdict = Verdict.Fail },
        ];
        await history.AddAsync(runs.Reverse());

        Assert.Equal(
            ["rail volts 3 1 2", "  1 0 1", "boot  1 0 1"],
            Rows(await history.AskAsync(Topic.Failures), "step", "measurement", "failures", "passed_on_retest", "units"));
        Assert.Equal(
            ["U1 True", "U2 False", "U2 False"], Rows(await history.AskAsync(Topic.Failures, "step=rail"), "serial", "passed_on_retest"));
        Assert.Equal(["meter"], Rows(await history.AskAsync(Topic.Failures, "errors=yes"), "step"));
        Assert.Equal("6", Row(await history.AskAsync(Topic.Capability, "measurement=volts"), "n"));
    }

    [ReferenceFact]
    public async Task Capability_from_the_store_matches_the_piston_rings_though_they_arrive_backwards()
    {
        var rings = Reference.Rows("reference/pistonrings.csv").Where(row => row["phase"] == "1").Select((row, n) =>
            history.Volts($"U{n}", double.Parse(row["diameter_mm"], CultureInfo.InvariantCulture), new() { Min = 73.95, Max = 74.05 }));
        await history.AddAsync(rings.Reverse());

        var spc = await history.AskAsync(Topic.Capability, "measurement=volts", "subgroup=5");

        (string, double)[] published =
        [
            ("n", 125), ("mean", 74.001176), ("sigma_within", 0.009785), ("sigma_overall", 0.01007), ("cp", 1.703281), ("cpk", 1.663219),
            ("pp", 1.655086), ("ppk", 1.616159), ("lcl", 73.988048), ("ucl", 74.014304),
        ];
        Assert.Equal(published, published.Select(each => (each.Item1, Math.Round(spc.GetProperty(each.Item1).GetDouble(), 6))));
    }

    [Theory]
    [InlineData("3.3", "Too few values for a control chart", "cp cpk pp ppk lcl sigma_overall")]
    [InlineData("3.3 3.4 3.2", "Too few values to rely on", "")]
    [InlineData("3.3 3.3 3.3", "No spread", "cp cpk pp ppk")]
    [InlineData("3.3 NaN 3.4", "missing or not finite: 1 value", "")]
    [InlineData("3.3 1.7e308 3.4", "missing or not finite: 1 value", "")]
    [InlineData("NaN", "missing or not finite", "mean cp cpk pp ppk lcl sigma_overall")]
    public async Task What_weakens_an_index_is_said_and_what_cannot_be_known_is_null(string values, string note, string nulls)
    {
        await history.AddAsync(
            values.Split(' ').Select((value, n) => history.Volts($"U{n}", double.Parse(value, CultureInfo.InvariantCulture))));

        var spc = await history.AskAsync(Topic.Capability, "measurement=volts");

        Assert.Contains(note, spc.GetProperty("notes").ToString());
        string[] names = ["mean", "cp", "cpk", "pp", "ppk", "lcl", "sigma_overall"];
        Assert.Equal(nulls, string.Join(' ', names.Where(name => spc.GetProperty(name).ValueKind == JsonValueKind.Null)));
        Assert.DoesNotContain("NaN", await history.InquireAsync(DrawnAsync, "measurement=volts"));

        static async Task<string> DrawnAsync(Inquiry inquiry) => string.Concat(
            (await inquiry.AnswerAsync(Topic.Capability)).Passages.OfType<Drawing>().Select(drawing => SvgCanvas.Render(drawing, _ => "")));
    }

    [Fact]
    public async Task Limits_that_changed_are_listed_and_the_latest_judge_even_if_one_sided()
    {
        await history.AddAsync(history.Volts("U1", 3.2), history.Volts("U2", 3.3), history.Volts("U3", 3.4, new() { Max = 3.6 }));

        var spc = await history.AskAsync(Topic.Capability, "measurement=volts");

        Assert.Equal(1, spc.GetProperty("ppk").GetDouble(), 9);
        Assert.Equal(JsonValueKind.Null, spc.GetProperty("pp").ValueKind);
        Assert.Contains("one-sided", spc.GetProperty("notes").ToString());
        Assert.Contains("3 to 4 from 2026-03-02 08:00; ≤ 3.6 from 2026-03-02 08:02", spc.GetProperty("notes").ToString());
    }

    [Fact]
    public async Task A_name_that_is_unknown_or_stands_for_two_things_is_refused_with_the_cure()
    {
        await history.AddAsync(
            history.Run("U1", Step("low", Measure("volts", 3)), Step("high", Measure("volts", 24))),
            history.Volts("U2", 3) with { Product = "X" });

        Assert.Contains("Did you mean 'volts'", await RefusalAsync("measurement=volt"));
        Assert.Contains("more than one product: LE-3310, X", await RefusalAsync("measurement=volts"));
        Assert.Contains("more than one step: high, low", await RefusalAsync("measurement=volts", "product=LE-3310"));
        Assert.Contains("from 1 to 25", await RefusalAsync("measurement=volts", "subgroup=26"));
        Assert.Equal("24", Row(await history.AskAsync(Topic.Capability, "measurement=volts", "step=high"), "mean"));

        async Task<string> RefusalAsync(params string[] terms) =>
            (await Assert.ThrowsAsync<BadInputException>(() => history.AskAsync(Topic.Capability, terms))).Message;
    }

    [ReferenceTheory]
    [InlineData("operator", false)]
    [InlineData("socket", false)]
    [InlineData("station", true)]
    public async Task A_gauge_study_is_found_among_other_runs(string by, bool ofReferenceUnits)
    {
        var study = Reference.Rows("reference/gauge-aiag.csv").Select(row =>
        {
            var run =
                history.Volts(row["part"], double.Parse(row["value"], CultureInfo.InvariantCulture)) with { Reference = ofReferenceUnits };
            var who = row["operator"];
            return by switch
            {
                "operator" => run with { Operator = who },
                "socket" => run with { Socket = who },
                _ => run with { Station = who },
            };
        });
        await history.AddAsync([.. study, history.Volts("other", 50), history.Volts("other", 60)]);

        var gauge = await history.AskAsync(Topic.Tester, "measurement=volts");

        Assert.Equal($"{by} 4 True 10 3", Row(gauge, "by", "ndc", "interaction_pooled", "parts", "trials"));
        Assert.Equal(27.86, gauge.GetProperty("percent_grr").GetDouble(), 2);
    }

    [Fact]
    public async Task A_gauge_whose_repeats_never_differ_is_not_called_acceptable()
    {
        await history.AddAsync(
        [
            .. from unit in Enumerable.Range(1, 5)
               from socket in "AABB"
               select history.Volts($"U{unit}", unit) with { Socket = $"{socket}" },
        ]);

        var answer = await history.InquireAsync(inquiry => inquiry.AnswerAsync(Topic.Tester), "measurement=volts", "by=socket");

        var passages = answer.Passages.SelectMany(passage => (passage as Section)?.Passages ?? [passage]);
        Assert.Equal("too coarse to tell", passages.OfType<Headlines>().First().Items[0].Detail);
    }

    [Fact]
    public async Task Without_a_gauge_study_the_answer_says_what_one_needs()
    {
        await history.AddAsync(history.Volts("U1", 3.3), history.Volts("U2", 3.4));

        var gauge = await history.AskAsync(Topic.Tester, "measurement=volts", "by=socket");

        Assert.Equal(JsonValueKind.Null, gauge.GetProperty("percent_grr").ValueKind);
        Assert.Contains("each measured at least twice by each of two or more sockets", gauge.GetProperty("notes").ToString());
    }

    [Fact]
    public async Task What_if_lists_flips_both_ways_and_the_runs_that_stopped_too_early_to_tell()
    {
        const string Proposed =
            """
            product: LE-3310
            version: 4
            steps:
              - { name: volts, do: compute, with: { expression: '1' }, limits: { volts: { min: 3.2, max: 5 } } }
              - { name: amps, do: compute, with: { expression: '1' }, limits: { amps: { max: 2 } } }
              - { name: ohms, do: compute, if: 'amps > 1.8', with: { expression: '1' }, limits: { ohms: { max: 2 } } }
            """;
        StepRecord Volts(double value) => Step("volts", Measure("volts", value, limit: new() { Min = 3, Max = 4 }));
        StepRecord Amps(double value) => Step("amps", Measure("amps", value, limit: new() { Max = 1 }));
        await history.AddAsync(
            history.Run("same", Volts(3.3), Amps(0.5)),
            history.Run("tighter", Volts(3.1), Amps(0.5)),
            history.Run("looser", Volts(3.3), Amps(1.5)),
            history.Run("early", Volts(4.5), new("amps", "compute", Phase.Steps)),
            history.Run("unmeasured", Volts(3.3), Amps(1.9)) with { Ended = Ending.Completed },
            history.Run("dead", Volts(3.3), Step("amps") with { Verdict = Verdict.Fail, Message = "No answer." }),
            history.Run("retested", Volts(3.1), Amps(0.5)),
            history.Run("retested", Volts(3.3), Amps(0.5)),
            history.Run("other", Volts(3.1)) with { Product = "X" });

        var outlook = await history.AskAsync(Topic.WhatIf, $"sequence={Proposed}");

        Assert.Equal("8 3 1 1", Row(outlook, "runs", "unchanged", "units_to_fail", "units_to_pass"));
        Assert.Equal(
            ["tighter pass fail True", "looser fail pass True", "retested pass fail False"],
            Rows(outlook.GetProperty("flips"), "serial", "was", "would_be", "latest"));
        Assert.Equal(["early True", "unmeasured False"], Rows(outlook.GetProperty("undecided"), "serial", "stopped_early"));

        var trial = await history.AskAsync(Topic.WhatIf, "measurement=volts", "product=LE-3310", "min=3.2", "max=5");
        Assert.Equal(["tighter", "retested"], Rows(trial.GetProperty("flips"), "serial"));
        Assert.Equal(["early"], Rows(trial.GetProperty("undecided"), "serial"));
    }

    [Fact]
    public void Trying_one_limit_leaves_the_rest_of_another_testers_judgement_alone()
    {
        var volts = new Measurement("volts", 3.3, "V", new() { Other = "near(3.3)" }, Verdict.Pass);
        var run = history.Run("U1", Step("rail", volts), Step("ignored", Measure("amps", 9, limit: new() { Max = 1 })));

        Assert.Equal(Verdict.Pass, Outlook.With("volts", null, 3, 4, run with { Verdict = Verdict.Pass }).WouldBe);
        Assert.Equal(Verdict.Fail, Outlook.With("volts", null, 3, 3.2, run with { Verdict = Verdict.Pass }).WouldBe);
    }

    [Theory]
    [InlineData("lot=L2", "B")]
    [InlineData("firmware=1.0", "A")]
    [InlineData("firmware=03DDBE88", "B")]
    [InlineData("firmware=03", "")]
    [InlineData("instrument=sn_7", "A B")]
    [InlineData("instrument=sn%", "")]
    [InlineData("instrument=SN_7&from=2026-03-03&to=2026-03-03", "B")]
    [InlineData("component=LED-1", "A TOP")]
    [InlineData("component=LED-*", "A B TOP")]
    [InlineData("component=LED", "")]
    public async Task A_recall_finds_units_by_what_they_met(string terms, string serials)
    {
        await AddTreeAsync();
        Assert.Equal(serials, string.Join(' ', Rows(await history.AskAsync(Topic.Recall, terms.Split('&')), "serial")));
    }

    [Fact]
    public async Task A_recall_by_firmware_goes_by_what_a_run_left_and_not_by_what_it_found()
    {
        var run = history.Volts("U1", 3.3);
        await history.AddAsync(run);
        await using (var connection = await history.Folder.OpenAsync())
        {
            new RunWriter(connection).AddFacts(run.Id, RunWriter.UnitFact, Facts("firmware", "9.0"));
        }

        Assert.Empty(Rows(await history.AskAsync(Topic.Recall, "firmware=8.1.2")));
        Assert.Equal(["U1"], Rows(await history.AskAsync(Topic.Recall, "firmware=9.0"), "serial"));
    }

    [Fact]
    public async Task A_unit_shows_its_tree_both_ways_and_a_loop_of_scans_ends()
    {
        await AddTreeAsync();

        Assert.Equal(
            ["A engine 1 False", "LED-1 led 2 True", "LED-3 led 2 False"],
            Rows((await history.AskAsync(Topic.Unit, "serial=TOP")).GetProperty("components"), "serial", "role", "depth", "replaced"));
        Assert.Equal(
            ["A 1", "TOP 2"], Rows((await history.AskAsync(Topic.Unit, "serial=LED-1")).GetProperty("built_into"), "serial", "depth"));

        await history.AddAsync(history.Volts("LED-1", 3.3) with { Components = Facts("mistake", "TOP") });
        Assert.Equal(["A", "TOP", "LED-1"], Rows((await history.AskAsync(Topic.Unit, "serial=LED-1")).GetProperty("built_into"), "serial"));
    }

    [Fact]
    public async Task A_unit_is_found_by_a_scan_and_part_of_a_serial_offers_the_whole()
    {
        await history.AddAsync(history.Volts("LE26110042", 3.3), history.Volts("LE26110043", 3.3));

        Assert.Equal("LE26110042", Row(await history.AskAsync(Topic.Unit, "serial=(01)09520123456788(21)LE26110042"), "serial"));
        Assert.Contains("LE26110042, LE26110043.", await OfferAsync("e2611"));
        Assert.Contains("like it: LE26110042.", await OfferAsync("010952012345678810L2611A21LE26110042"));

        async Task<string> OfferAsync(string typed) =>
            (await Assert.ThrowsAsync<BadInputException>(() => history.AskAsync(Topic.Unit, $"serial={typed}"))).Message;
    }

    private static Dictionary<string, string> Facts(string name, string value) => new() { [name] = value };

    private static string Row(JsonElement row, params string[] names) => string.Join(' ', names.Select(name => row.GetProperty(name)));

    private static List<string> Rows(JsonElement rows, params string[] names) => [.. rows.EnumerateArray().Select(row => Row(row, names))];

    private Task AddTreeAsync() => history.AddAsync(
        history.Volts("A", 9) with
        {
            Identity = Facts("firmware", "1.0"),
            Instruments = Facts("meter", "ACME,SN_7"),
            Components = Facts("led", "LED-1"),
        },
        history.Volts("A", 3.3) with { Components = Facts("led", "LED-3") },
        history.Volts("TOP", 3.3) with { Components = Facts("engine", "A"), Instruments = Facts("meter", "ACME,SN-7") },
        history.Volts("B", 3.3) with
        {
            Lot = "L2",
            Started = History.Start.AddDays(1),
            Identity = Facts("firmware_sha256", ImageHash),
            Instruments = Facts("meter", "ACME,SN_7"),
            Components = Facts("led", "LED-2"),
        });
}
