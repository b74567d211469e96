using System.Text;
using Station.Reports;
using static Station.Tests.Reports.ImportRig;

namespace Station.Tests.Reports;

/// <summary>Tables as people save them.</summary>
public sealed class TableImportTests
{
    private const string Head = "serial,started,verdict\n";

    [Theory]
    [InlineData("serial,started,verdict,measurement,value,unit,min,max\n007,2026-03-02 08:00,pass,Vcc,4.83,V,4.5,5\n")]
    [InlineData("Line 3, March\r\n\r\n,,\r\n S/N ,Start Time,RESULT,Parameter,Reading,Units,LSL,USL\r\n\r\n"
        + "007, 2026/3/2 8:00,OK,Vcc,4.83 V,V,4.5,5\r\n,,,")]
    [InlineData("sep=;\nSeriennummer;Datum;Uhrzeit;Ergebnis;Vcc [V];Vcc_min;Vcc_max\n=\"007\";2. Mar 2026;08:00;i.O.;4,830;4,5;5\n")]
    [InlineData("\t\tHigh limit\t5\n\t\tLow limit\t4.5\nSN\tTimestamp\tStatus\tVcc (V)\r"
        + "'007\tMon Mar 02 08:00:00 2026\tPassed\t4.83\rTotal\t1\r")]
    [InlineData("序列号,测试时间,结果,Vcc\n单位,,,V\n上限,,,5\n下限,,,4.5\n007,2026年3月2日 上午8:00,合格,４.８３\n# end\n")]
    [InlineData("serial,started,Vcc\n,,V\nmin,,4.5\nmax,,5\nserial,started,Vcc\n007,1772438400,4.83\nMax,,4.83\n")]
    [InlineData("Vcc,Result,Date,SN\nV,,,Unit\n4.5,,,LSL\n5,,,USL\n4.83,OK,2026-03-02 08:00,007\n")]
    public void Each_way_of_saving_a_result_reads_the_same(string table)
    {
        var run = Assert.Single(Runs(table));

        Assert.Equal(("007", new DateTime(2026, 3, 2, 8, 0, 0), Verdict.Pass), (run.Serial, run.Started.UtcDateTime, run.Verdict));
        Assert.Equal(new("Vcc", 4.83, "V", new() { Min = 4.5, Max = 5 }, Verdict.Pass), run.Measurement("Vcc"));
    }

    [Theory]
    [InlineData("utf-8", true, "光机", null)]
    [InlineData("utf-16", true, "光机", null)]
    [InlineData("utf-16BE", false, "光机", null)]
    [InlineData("gb18030", false, "光机", "GB18030")]
    [InlineData("windows-1252", false, "Prüfer 5 µA", "Windows-1252")]
    public void Encodings_are_found_and_a_guess_is_reported(string name, bool marked, string text, string? guess)
    {
        var encoding = SavedText.Named(name)!;
        var table = $"serial,started,verdict,operator{new string('\n', 20_000)}1,2026-03-02,pass,{text}\n";

        var (runs, notes) = Read([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(table)]);

        Assert.Equal(text, runs[0].Operator);
        Assert.Equal(guess is not null, notes.Contains($"read as {guess}", StringComparison.Ordinal));
    }

    [Fact]
    public void An_encoding_can_be_named_and_a_wrong_one_is_refused_with_its_line()
    {
        var bytes = SavedText.Named("big5")!.GetBytes($"{Head}1,2026-03-02,pass\n光機,2026-03-02,pass\n");

        Assert.Equal("光機", Read(bytes, Utc with { Encoding = SavedText.Named("big5") }).Runs[1].Serial);
        var refusal = Assert.Throws<BadInputException>(() => Read(bytes, Utc with { Encoding = SavedText.Named("utf8") }));
        Assert.StartsWith("f:3: this is not UTF-8", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2026-03-13T20:05:09.250+08:00", "12:05:09.250")]
    [InlineData("2026-03-13 20:05:09Z", "20:05:09.000")]
    [InlineData("2026-03-13 20:05 UTC-0330", "23:35:00.000")]
    [InlineData("20260313T200509", "19:05:09.000")]
    [InlineData("3/13/2026 8:05:09 PM", "19:05:09.000")]
    [InlineData("13.03.2026 20:05", "19:05:00.000")]
    [InlineData("13-Mar-26 20:05", "19:05:00.000")]
    [InlineData("\"March 13, 2026 1:05 am\"", "00:05:00.000")]
    [InlineData("46094.5", "11:00:00.000")]
    [InlineData("1773432309250", "20:05:09.250")]
    public void Times_are_read_in_their_own_zone_or_else_the_given_one(string text, string utc) => Assert.Equal(
        $"2026-03-13T{utc}0000Z",
        Runs($"{Head}1,{text},pass\n", new(TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin")))[0].Started.UtcDateTime.ToString("O"));

    [Fact]
    public void A_date_in_doubt_is_settled_by_the_file_s_other_dates_or_by_an_option()
    {
        const string Table = $"{Head}1,03/04/2026 08:00,pass\n";

        Assert.Equal(
            "f:2: '03/04/2026 08:00' could be 3 April 2026 or 4 March 2026. Say which with --date-order dmy or --date-order mdy.",
            Refusal(Table));
        Assert.Equal(3, Runs(Table, Utc with { DateOrder = DateOrder.Mdy })[0].Started.Month);
        Assert.Equal(4, Runs($"{Table}2,13/04/2026 08:00,pass\n")[0].Started.Month);
        Assert.StartsWith("f:4: ", Refusal($"{Table}2,13/04/2026 08:00,pass\n3,04/13/2026 08:00,pass\n"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_number_in_doubt_is_settled_by_the_file_s_other_numbers_or_by_an_option()
    {
        const string Table = "serial;started;verdict;x\n1;2026-03-02;pass;1,234\n";

        Assert.Contains("could be 1234 or 1.234. Say which with --decimal", Refusal(Table), StringComparison.Ordinal);
        Assert.Equal(1234, Runs(Table, Utc with { DecimalMark = DecimalMark.Point })[0].Number("x"));
        Assert.Equal([1.234, 1000.5], Runs($"{Table}2;2026-03-02;pass;1.000,5\n").Select(run => run.Number("x")));
    }

    [Theory]
    [InlineData("−0.25")]
    [InlineData("(0.25)")]
    [InlineData("0.25-")]
    [InlineData("\"-2,5E-1\"")]
    public void A_negative_number_has_many_spellings(string cell) =>
        Assert.Equal(-0.25, Runs($"serial,started,verdict,x\n1,2026-03-02,pass,{cell}\n")[0].Number("x"));

    [Fact]
    public void Rows_with_one_serial_and_start_are_one_run_wherever_they_lie()
    {
        var runs = Runs(
            """
            serial,started,result,step,measurement,value
            A,2026-03-02 08:00,pass,cold,v,1
            B,2026-03-02 08:00,pass,cold,v,2
            A,2026-03-02 09:00,pass,cold,v,3
            A,2026-03-02T08:00:00,NG,hot,v,4
            """);

        var first = runs.Single(run => run.Steps.Count == 2).Expect(Verdict.Fail);
        Assert.Equal(3, runs.Count);
        Assert.Equal(
            [("cold", Verdict.Pass), ("hot", Verdict.Fail)], first.Steps.Select(step => (step.Name, step.Measurements[0].Verdict)));
    }

    [Theory]
    [InlineData("r1,P", "r1,Q", 1)]
    [InlineData("r1,P", "r2,P", 2)]
    [InlineData(",LE-1", ",le-1", 1)]
    [InlineData(",P", ",Q", 2)]
    public void A_run_s_name_or_else_its_product_tells_runs_of_one_day_apart(string first, string second, int runs) => Assert.Equal(
        runs, Runs($"run,product,{Head}{first},A,2026-03-02,fail\n{second},A,2026-03-02,pass\n").Select(run => run.Id).ToHashSet().Count);

    [Fact]
    public void Runs_with_no_serial_stay_apart()
    {
        var runs = Runs($"{Head}NONE,2026-03-02,pass\nNONE,2026-03-02,fail\n,2026-03-02,pass\nUNKNOWN_DUT,2026-03-02,pass\n");

        Assert.Equal(4, runs.DistinctBy(run => run.Id).Count(run => run.Serial is null));
    }

    [Fact]
    public void A_recorded_verdict_is_kept_and_without_one_a_gap_is_no_pass()
    {
        var (runs, notes) = Read(Encoding.UTF8.GetBytes("serial,started,verdict,v,v_max\n1,2026-03-02,pass,9,5\n2,2026-03-02,fail,1,5\n"));

        Assert.Equal([(Verdict.Pass, Verdict.Fail), (Verdict.Fail, Verdict.Pass)], runs.Select(run => (run.Verdict, run.Steps[0].Verdict)));
        Assert.Contains("Their verdict was kept", notes, StringComparison.Ordinal);
        Assert.Equal(
            [Verdict.Pass, Verdict.Fail, Verdict.Fail, Verdict.Aborted],
            Runs("sn,date,v,w\nmax,,5,5\n1,2026-03-02,1,1\n2,2026-03-02,1,6\n3,2026-03-02,1,OVER\n4,2026-03-02,1,\n")
                .Select(run => run.Verdict));
    }

    [Fact]
    public void Options_name_what_cannot_be_recognised()
    {
        var options = Utc with
        {
            Columns = [(Role.Serial, "Label"), (Role.Started, "When"), (Role.Verdict, "Code"), (Role.Ignored, "x"), (Role.Measured, "Rev")],
            Limits = new Dictionary<string, string> { ["Rev"] = "Speed" },
            Verdicts = new Dictionary<string, Verdict> { ["0"] = Verdict.Pass },
            Product = "Fan",
        };

        var run = Runs("Label,When,Code,x,Rev,Speed_max\nA,2026-03-02,0,1,900,1000\n", options)[0].Expect(Verdict.Pass);

        Assert.Equal(("A", "Fan"), (run.Serial, run.Product));
        Assert.Equal(new("Rev", 900, null, new() { Max = 1000 }, Verdict.Pass), Assert.Single(run.Steps).Measurements[0]);
    }

    [Theory]
    [InlineData("GIF89a\0\0", "f: this is neither text nor")]
    [InlineData("", "f: the file is empty")]
    [InlineData("Label,When,Result\nA,2026-03-02,pass\n", "f:1: no column is known as serial or started")]
    [InlineData($"{Head}1,2026-03-02,pass\n\n2,2026-02-30,pass\n", "f:4: '2026-02-30' is not a date")]
    [InlineData($"{Head}1,2026-03-02 08:00 CST,pass\n", "f:2: '2026-03-02 08:00 CST' is not a date")]
    [InlineData($"{Head}1,,pass\n", "f:2: the row that starts with '1' has no start")]
    [InlineData($"{Head}1,2026-03-02,maybe\n", "f:2: 'maybe' in the column 'verdict' is not a known verdict")]
    [InlineData($"{Head}1,2026-03-02,!OK\n", "f:2: '!OK' in the column")]
    [InlineData($"{Head}1,2026-03-02,\n", "f:2: the run has no verdict")]
    [InlineData($"{Head}1,2026-03-02,pass,5\n", "f:2: '5' stands beyond the header")]
    [InlineData($"{Head}\"1,2026-03-02,pass\n2,2026-03-02,fail\n", "f:2: a cell starts with a quote")]
    [InlineData($"{Head}1.23457E+11,2026-03-02,pass\n", "f:2: the serial '1.23457E+11' has lost digits")]
    [InlineData($"{Head}\"a\nb\",2026-03-02,pass\n", "f:2: the serial 'a<U+000A>b' is not within the limit")]
    [InlineData("serial,started,verdict,v,w\n1,2026-03-02,pass,4.", "f:2: the file ends in the middle")]
    [InlineData("serial,started,v\n1,2026-03-02,4\n", "f:2: the table has no verdict column")]
    [InlineData("serial,started,result,status\n1,2026-03-02,pass,fail\n", "f:1: the run's verdict could be in any of the columns")]
    public void A_bad_table_is_refused_with_its_line_and_cause(string table, string message) =>
        Assert.StartsWith(message, Refusal(table), StringComparison.Ordinal);

    [Fact]
    public void A_time_that_the_zone_skipped_names_the_option() => Assert.Contains(
        "skipped 2026-03-29 02:30. Name the tester's zone with --zone",
        Refusal($"{Head}1,2026-03-29 02:30,pass\n", new(TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin"))),
        StringComparison.Ordinal);
}
