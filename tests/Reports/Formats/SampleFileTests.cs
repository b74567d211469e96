using System.Globalization;
using Station.Reports;

namespace Station.Tests.Reports;

/// <summary>Real files of other testers, held to the readings in the READMEs beside them.</summary>
public sealed class SampleFileTests
{
    [ReferenceTheory]
    [InlineData("openhtf/pass.json", 1, "DUT-0001", null, "pass", 16)]
    [InlineData("openhtf/fail.json", 1, "DUT-0002", "2026-12-21 03:52:13.728", "fail", 16)]
    [InlineData("openhtf/error.json", 1, "DUT-0003", "2026-12-21 03:52:18.862", "error", 4)]
    [InlineData("openhtf/tofupilot-pass.json", 1, "PCB01A69658", "2025-01-20 14:32:06.058", "pass", 11)]
    [InlineData("openhtf/checkpoint-fail-2021.json", 1, "MyDutId", "2021-05-30 18:41:10.796", "fail", 7)]
    [InlineData("openhtf/power-supply-no-serial-2022.json", 1, null, "2022-08-17 07:12:26.406", "pass", 6)]
    [InlineData("atml/v202-failed.xml", 1, "123456789", "2019-05-15 14:30:27.058", "fail", 2)]
    [InlineData("atml/v601-failed.xml", 1, "123456789", "2019-05-15 14:31:52.851", "fail", 2)]
    [InlineData("atml/v500-passed-production.xml", 1, "9190300075", "2019-03-11 15:06:37.402", "pass", null)]
    [InlineData("atml/v500-failed-all-step-types.xml", 1, "1498.2141822", "2022-08-09 12:12:33.075", "fail", null)]
    [InlineData("atml/v500-batch-four-units.xml", 4, null, "2022-09-13 06:45:31.676", "pass", 0)]
    [InlineData("atml/v500-failed-gb2312.xml", 1, null, "2018-09-28 09:00:42.402", "fail", 1)]
    [InlineData("csv/limit-rows-below-header.csv", 8, "X0970014DAN2_000T956262 K001", "2020-11-26 11:19:38", "pass", 48)]
    [InlineData("csv/limit-rows-above-header.csv", 60, "41893433", "2023-12-08 12:32:18", "pass", 83)]
    [InlineData("csv/limit-columns.csv", 5, "500007123", "2024-09-11 10:06:31", "pass", 41)]
    public void Each_file_has_its_runs(string file, int runs, string? serial, string? started, string verdict, int? measurements)
    {
        var all = Runs(file);

        Assert.Equal((runs, serial, verdict), (all.DistinctBy(run => run.Id).Count(), all[0].Serial, all[0].Verdict.Name()));
        Assert.True(started is null || all[0].Started.UtcDateTime == DateTime.Parse(started, CultureInfo.InvariantCulture));
        Assert.True(measurements is null || measurements == All(all[0]).Count(), $"{All(all[0]).Count()} measurements");
        Assert.All(all, run => Assert.Distinct(run.Steps.Select(step => step.Name)));
    }

    [ReferenceFact]
    public void OpenHTF_limits_are_read_from_their_sentences()
    {
        var (battery, supply) = (Runs("openhtf/tofupilot-pass.json")[0], Runs("openhtf/power-supply-no-serial-2022.json")[0]);

        Assert.Equal(("BAT1", "11-24", "example-station"), (battery.Part, battery.Lot, battery.Station));
        Assert.Equal("4.83 V, 4.5 to 5, pass", Told(battery.Measurement("input_voltage")));
        Assert.Equal("97.3 %, ≥ 95, pass", Told(battery.Measurement("numeric2")));
        Assert.Equal("true , = true, pass", Told(battery.Measurement("led_status")));
        Assert.Equal(@"1.4.3 , matches ^1\.4\.3$, pass", Told(battery.Measurement("firmware_version")));
        Assert.Equal("20 s, 0 to 10, fail", Told(Runs("openhtf/checkpoint-fail-2021.json")[0].Measurement("fixed_time")));
        Assert.Equal("2.999 V, 2.9 to 3.1, pass", Told(supply.Step("test_1").Measurements[0]));
        Assert.Equal("23.998 V, 23.9 to 24.1, pass", Told(supply.Step("test_5").Measurements[0]));
        Assert.Equal(19, RecordJson.Read<double[][]>(supply.Measurement("CHANNEL_1_VOLTAGES").Value.Text!).Length);
        Assert.Equal(
            new() { Min = 0, WarnMin = 4, WarnMax = 8, Max = 10 },
            Runs("openhtf/pass.json")[0].Measurement("replaced_marginal_min_only").Limit);
    }

    [ReferenceTheory]
    [InlineData("atml/v202-failed.xml")]
    [InlineData("atml/v601-failed.xml")]
    public void Both_versions_of_the_demo_sequence_read_alike(string file)
    {
        var run = Runs(file)[0];

        Assert.Equal(("Part123", "STATION-01", "administrator"), (run.Part, run.Station, run.Operator));
        Assert.Equal("5 microseconds, > 0, < 10, pass", Told(run.Measurement("Video Test")));
        Assert.Equal("4 , > 5, fail", Told(run.Measurement("Keyboard Test")));
        Assert.Equal(4, run.Steps.Count(step => step.Verdict == Verdict.Skipped));
        Assert.Equal(Verdict.Pass, run.Step("CPU Test/Cache Test").Verdict);
    }

    [ReferenceFact]
    public void A_production_report_keeps_its_Swedish_and_its_limits()
    {
        var run = Runs("atml/v500-passed-production.xml")[0];

        Assert.Equal(("LS2621-1002", 47), (run.Part, All(run).Count(each => each.Limit is not null)));
        Assert.Equal("90.3922327897 %, 83 to 98, pass", Told(run.Measurement("UUTN_34715: Beräkning av verkningsgrad.")));
        var text = All(run).Single(each => each.Name.StartsWith("UUTS_44115", StringComparison.Ordinal));
        Assert.Equal(("90300075", new() { EqualTo = "90300075", IgnoresCase = true }), (text.Value.Text, text.Limit));
        Assert.DoesNotContain(All(run), each => each.Name is "ButtonHit");
    }

    [ReferenceFact]
    public void Every_kind_of_TestStand_comparison_judges_as_TestStand_did()
    {
        var run = Runs("atml/v500-failed-all-step-types.xml")[0];
        var limited = All(run).Where(each => each.Limit is not null).ToList();

        Assert.Equal(106, limited.Count);
        Assert.Equal(
            ["1 v, 0 to 10, pass", "2 v, 0 to 10, pass", "3 v, 0 to 10, pass"],
            run.Steps.First(step => step.Name.EndsWith("/Multiple Numeric Limit Test", StringComparison.Ordinal))
                .Measurements.Select(Told));
        Assert.Equal("NaN , 9 to 11, fail", Told(run.Measurement("NLT with NAN")));
        Assert.Equal("0 Volt, not (9 to 11), pass", Told(limited.First(each => each.Name is "LTGT")));
        Assert.Equal("0 Volt, not (> 9, < 11), pass", Told(limited.First(each => each.Name is "LEGE")));
        Assert.Equal("0 Volt, not (= 9), pass", Told(limited.First(each => each.Name is "NE")));
        Assert.Equal("0 Volt, 4.5 to 5.5, fail", Told(limited.First(each => each.Name is "EQT - PERCENTAGE")));
        Assert.Empty(limited.Where(each => each.Limit!.Admits(each.Value) != (each.Verdict == Verdict.Pass)).Select(Told));
    }

    [ReferenceFact]
    public void A_batch_has_a_run_for_each_socket() => Assert.Equal(
        ["0", "1", "2", "3"], Runs("atml/v500-batch-four-units.xml").Select(run => run.Expect(Verdict.Pass).Socket).Order());

    [ReferenceFact]
    public void Limit_rows_below_a_Chinese_header()
    {
        const string Name = "8V-MCU設定誤差-电压检测";
        var runs = Runs("csv/limit-rows-below-header.csv");

        Assert.Equal(
            (2, 5, 102),
            (runs.DistinctBy(run => run.Serial).Count(), runs.Count(run => run.Verdict == Verdict.Pass), runs[0].Steps.Count));
        Assert.Equal(("CM32", 90), (runs[0].Station, runs[0].Seconds));
        Assert.Equal("7.956 V, 7.2 to 8.8, pass", Told(runs[0].Measurement(Name)));
        var failed = runs.Single(run => run.Started.Minute == 47).Expect(Verdict.Fail);
        Assert.Equal("0.189 V, 7.2 to 8.8, fail", Told(failed.Measurement(Name)));
        Assert.Equal((Verdict.Pass, Verdict.NotRun), (failed.Steps[0].Verdict, failed.Steps[^1].Verdict));
        Assert.Equal(7, failed.Steps.Count(step => step.Name.EndsWith(" #2", StringComparison.Ordinal)));
    }

    [ReferenceFact]
    public void Limit_rows_above_the_header_judge_a_table_with_no_verdicts()
    {
        var runs = Runs("csv/limit-rows-above-header.csv");

        Assert.All(runs, run => run.Expect(Verdict.Pass));
        Assert.Equal("46.724606 kOhm, 43.900002 to 50.099998, pass", Told(runs[0].Measurement("R17")));
        Assert.Equal("4.969529 V, 4.2 to 5.4, pass", Told(runs[0].Measurement("Normal volt VCC")));
    }

    [ReferenceFact]
    public void Limit_columns_are_matched_by_name_and_the_match_is_reported()
    {
        var (runs, notes) = ImportRig.Read(File.ReadAllBytes(Reference.PathOf("samples/csv/limit-columns.csv")));

        Assert.Equal((4, 20), (runs.Count(run => run.Verdict == Verdict.Fail), runs[0].Seconds));
        Assert.Equal(
            [Verdict.Pass, Verdict.NotRun, Verdict.Pass, Verdict.Pass, Verdict.Pass],
            runs[0].Steps.Where(step => step.Measurements is []).Select(step => step.Verdict));
        Assert.Equal(378, runs[0].Number("Insulation_Tester_Baseplate_to_Negative"));
        Assert.Equal("0.798 , ≤ 2, pass", Told(runs[0].Measurement("S8_Temperature_Imbalance")));
        Assert.Equal("4.712026 , ≤ 2, fail", Told(runs[1].Measurement("S8_Temperature_Imbalance")));
        Assert.Null(runs[0].Measurement("Ambient_Temperature").Limit);
        Assert.Contains("'S8_Temperature_Imbalance=Temperature_imbalance'", notes, StringComparison.Ordinal);
    }

    [ReferenceFact]
    public async Task All_of_them_go_in_once_and_survive_every_export()
    {
        using var rig = new ImportRig();
        var samples = Reference.PathOf("samples");
        Assert.Equal((88, 0), (await rig.AddedFromAsync(samples), await rig.AddedFromAsync(samples)));
        var stored = await rig.StoredAsync();

        foreach (var format in Enum.GetValues<FileFormat>())
        {
            var copies = ImportPaths.Find(await rig.ExportAsync(format, full: true)).Files
                .SelectMany(file => ImportRig.Read(File.ReadAllBytes(file)).Runs);
            Assert.Equal(stored.Select(RoundTripTests.TableView).Order(), copies.Select(RoundTripTests.TableView).Order());
        }
    }

    private static List<RunRecord> Runs(string file) => ImportRig.Read(File.ReadAllBytes(Reference.PathOf($"samples/{file}"))).Runs;

    private static IEnumerable<Measurement> All(RunRecord run) => run.Steps.SelectMany(step => step.Measurements);

    private static string Told(Measurement each) => $"{each.Value} {each.Unit}, {each.Limit}, {each.Verdict.Name()}";
}
