using System.IO.Compression;
using System.Text;
using SpreadCheetah;
using SpreadCheetah.Styling;
using Station.Db;
using Station.Reports;
using static Station.Tests.Reports.ImportRig;

namespace Station.Tests.Reports;

public sealed class ImportTests : IDisposable
{
    private const string Log = "serial,started,verdict\nA,2026-03-02 08:00,fail\nA,2026-03-02 08:05,pass\n";
    private const string Record = """{"dut_id": "A", "start_time_millis": 1772438400000, "outcome": "PASS", "phases": []}""";

    private readonly ImportRig rig = new();

    [Fact]
    public async Task A_log_that_has_grown_adds_only_its_new_runs_whatever_the_options()
    {
        await rig.ImportTextAsync(Log);

        var outcome = await rig.ImportTextAsync(
            $"{Log}B,2026-03-02 08:10,pass\n", new(TimeZoneInfo.FindSystemTimeZoneById("Asia/Shanghai")) { Product = "P" });

        Assert.Equal((3, 1, 2), (outcome.Runs, outcome.Added, outcome.AlreadyStored));
        Assert.Contains("Its times name no zone, and were taken in Asia/Shanghai. --zone names another.", outcome.Notes);
    }

    [Fact]
    public async Task A_stored_run_is_known_in_another_format_and_a_changed_verdict_is_reported()
    {
        await rig.ImportTextAsync(Record);

        var outcome = await rig.ImportTextAsync(Log);

        Assert.Equal(1, outcome.Added);
        Assert.Contains(
            outcome.Notes, note => note.EndsWith("changed: 1. The first is of A at 2026-03-02 08:00:00.", StringComparison.Ordinal));
        Assert.Equal([Verdict.Pass, Verdict.Pass], (await rig.StoredAsync()).Select(run => run.Verdict));
    }

    [Fact]
    public async Task A_mistake_in_the_last_line_keeps_out_every_batch_before_it()
    {
        var rows = string.Concat(Enumerable.Range(0, ImportStore.BatchRows).Select(unit => $"{unit},2026-03-02,pass\n"));

        var outcome = await rig.ImportTextAsync($"{Log}{rows}Z,2026-03-02,\n");

        Assert.Contains($".txt:{ImportStore.BatchRows + 4}: the run has no verdict", outcome.Error, StringComparison.Ordinal);
        Assert.Empty(await rig.StoredAsync());
    }

    [Fact]
    public async Task An_import_that_is_stopped_says_what_went_in_and_the_next_adds_the_rest()
    {
        var path = rig.Files.Write("log.csv", Log + string.Concat(Enumerable.Range(0, 248).Select(unit => $"{unit},2026-03-02,pass\n")));
        using var store = await ImportStore.OpenAsync(rig.Data);
        using var stop = new CancellationTokenSource();
        var written = 0;

        var stopped = await new Importer(store, Utc).ImportAsync(path, Progress, stop.Token);

        Assert.Equal(100, (await rig.StoredAsync()).Count);
        Assert.Contains("stopped, with 100 of its runs added", stopped.Error, StringComparison.Ordinal);
        Assert.Equal(150, (await rig.ImportAsync(path)).Added);

        void Progress(string stage, double share)
        {
            if (stage is "Importing" && ++written == 130)
            {
                stop.Cancel();
            }
        }
    }

    [Fact]
    public void The_certificate_of_a_recorded_pass_does_not_claim_that_a_broken_limit_was_met()
    {
        var run = Runs("serial,started,verdict,v,v_max\nA,2026-03-02,pass,9,5\n")[0];

        var page = PdfText.Pages(stream => UnitReport.Write([run], stream))[0];

        Assert.Contains("Another tester recorded a pass", page, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Simulated_and_real_runs_are_never_mixed()
    {
        const string Simulated = "serial,started,verdict,simulated\nS,2026-03-02,pass,true\n";

        var mixed = await rig.ImportTextAsync($"{Simulated}R,2026-03-02,pass,false\n");

        Assert.Contains("both simulated and real", mixed.Error, StringComparison.Ordinal);
        Assert.Equal(1, (await rig.ImportTextAsync(Simulated)).Added);
        Assert.Contains("its runs are real", (await rig.ImportTextAsync(Log)).Error, StringComparison.Ordinal);
        Assert.True(Assert.Single(await rig.StoredAsync()).Simulated);
    }

    [Fact]
    public async Task A_socket_can_write_while_a_file_is_checked_and_between_its_batches()
    {
        var path = rig.Files.Write("log.csv", Log + string.Concat(Enumerable.Range(0, 250).Select(unit => $"{unit},2026-03-02,pass\n")));
        using var journal = await Journal.OpenAsync(rig.Data, simulated: false);
        using var store = await ImportStore.OpenAsync(rig.Data);
        var (calls, template) = (0, Runs(Log)[0]);

        // The import is held up meanwhile, so a write that met its lock could only time out.
        var outcome = await new Importer(store, Utc).ImportAsync(path, (_, _) =>
            Task.Run(() => ++calls % 50 == 0
                ? journal.BeginAsync(template with { Id = Guid.NewGuid(), Serial = "live" })
                : Task.CompletedTask).Wait());

        Assert.Equal((252, 505), (outcome.Added, calls));
        Assert.Equal(252, (await rig.StoredAsync()).Count);
    }

    [Fact]
    public async Task A_run_too_long_for_one_batch_waits_until_the_station_is_closed()
    {
        using var journal = await Journal.OpenAsync(rig.Data, simulated: false);
        var rows = string.Concat(Enumerable.Repeat("A,2026-03-02,pass,v,1\n", ImportStore.LongRunRows));

        var outcome = await rig.ImportTextAsync($"serial,started,verdict,measurement,value\n{rows}");

        Assert.Contains("would hold up the station", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{\"dut_id\": \"")]
    [InlineData("<TestResults><a b='")]
    [InlineData("serial,started,verdict\n\"")]
    public void One_run_may_not_pass_64_MiB(string start)
    {
        var bytes = new byte[65 << 20];
        Array.Fill(bytes, (byte)'x');
        Encoding.UTF8.GetBytes(start, bytes);

        Assert.EndsWith("the limit of 64 MiB.", Assert.Throws<BadInputException>(() => Read(bytes)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<!DOCTYPE r [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><TestResults>&b;</TestResults>", "f:1: it has a DOCTYPE")]
    [InlineData("<!DOCTYPE r [<!ENTITY a SYSTEM 'other.txt'>]><TestResults>&a;</TestResults>", "f:1: it has a DOCTYPE")]
    [InlineData("<TestResults>\n<ResultSet>\n</TestResults>", "f:3: this is not well-formed XML")]
    [InlineData("""{"dut_id": "A", "\ud800": 1}""", "f:1: a name in the record that starts here has half of a surrogate pair")]
    [InlineData("<Reports/>", "f:1: this is not ATML")]
    [InlineData("<TestResults>\n<ResultSet startDateTime='2026-03-02T08:00:00'/></TestResults>", "f:2: the run has no Outcome")]
    [InlineData("{\n\"dut_id\": \"A\",\n\"outcome\" 1}", "f:3: this is not valid JSON")]
    [InlineData($"{Record}\n{{\"name\": 1}}", "f:2: this is not an OpenHTF record")]
    [InlineData("""{"dut_id": "A", "start_time_millis": 1772438400, "outcome": "PASS"}""", "f:1: this is not an OpenHTF record")]
    [InlineData($"[{Record},\n", "f:2: the file ends before its list")]
    [InlineData("""{"dut_id": "A", "start_time_millis": 1772438400000, "outcome": null}""", "f:1: the run has no verdict")]
    [InlineData(
        """{"dut_id": "A", "start_time_millis": 2e12, "metadata": {"station_record": {}}}""", "f:1: Station's own details are damaged")]
    public void A_bad_document_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.StartsWith(message, Refusal(text), StringComparison.Ordinal);

    [Fact]
    public async Task A_run_from_the_future_is_refused_with_the_option_that_explains_it()
    {
        var outcome = await rig.ImportTextAsync($"serial,started,verdict\nU1,{DateTime.UtcNow.AddHours(7):s},pass\n");

        Assert.Contains("Check --zone", outcome.Error, StringComparison.Ordinal);
        Assert.Empty(await rig.StoredAsync());
    }

    [Fact]
    public void Deep_nesting_is_refused() => Assert.Contains(
        "nested deeper",
        Refusal($"<TestResults>{new StringBuilder().Insert(0, "</a>", 50_000).Insert(0, "<a>", 50_000)}</TestResults>"),
        StringComparison.Ordinal);

    [Theory]
    [InlineData("value='Aborted' qualifier='Error'", "error")]
    [InlineData("value='UserDefined' qualifier='Terminated'", "aborted")]
    [InlineData("value='UserDefined' qualifier='Passed'", "aborted")]
    [InlineData("value='Done'", "aborted")]
    [InlineData("value='Failed' qualifier='Skipped'", "fail")]
    public void Only_a_plain_pass_in_ATML_is_a_pass(string outcome, string verdict) => Assert.Equal(
        verdict,
        Runs($"<TestResults><ResultSet startDateTime='2026-03-02T08:00:00'><Outcome {outcome}/></ResultSet></TestResults>")[0]
            .Verdict.Name());

    [Fact]
    public void OpenHTF_s_repeats_bare_NaN_and_own_validators_are_kept()
    {
        const string Phases =
            """
            [{"name": "p", "outcome": "SKIP", "result": {"phase_result": "REPEAT"}},
             {"name": "p", "outcome": "FAIL", "measurements": {
                "a": {"outcome": "FAIL", "measured_value": NaN, "validators": ["'x' is within 5% of 200"]},
                "b": {"outcome": "PASS", "measured_value": "} NaN \"", "validators": ["x <= 3", "is_prime"]}}},
             {"name": "p", "outcome": "PASS"}]
            """;

        var runs = Runs($"[{Record}, {Record.Replace("[]", Phases, StringComparison.Ordinal)}]");

        Assert.Equal([("p", 1), ("p #2", 0)], runs[1].Steps.Select(step => (step.Name, step.EarlierAttempts.Count)));
        Assert.Equal(new("a", double.NaN, null, new() { Min = 190, Max = 210 }, Verdict.Fail), runs[1].Measurement("a"));
        Assert.Equal(new("b", "} NaN \"", null, new() { Max = 3, Other = "is_prime" }, Verdict.Pass), runs[1].Measurement("b"));
    }

    [Fact]
    public async Task A_workbook_s_dates_padded_serials_and_merged_cells_read_as_they_are_shown()
    {
        using var stream = new MemoryStream();
        await using (var book = await Spreadsheet.CreateNewAsync(stream))
        {
            var padded = book.AddStyle(new() { Format = NumberFormat.Custom("00000") });
            await book.StartWorksheetAsync("Cover");
            await book.AddHeaderRowAsync(["Results of March"]);
            await book.StartWorksheetAsync("Data");
            await book.AddHeaderRowAsync(["SN", "Date", "Result", "Item", "Value"]);
            await book.AddRowAsync(
                new SpreadCheetah.Cell[] { new(7, padded), new(new DateTime(2026, 4, 3, 8, 0, 1)), new("OK"), new("a"), new(1.234) });
            await book.AddRowAsync(new DataCell[] { new(""), new(""), new(""), new("b"), new("2.5") });
            Array.ForEach(["A2:A3", "B2:B3", "C2:C3"], book.MergeCells);
            await book.FinishAsync();
        }

        var (runs, notes) = Read(stream.ToArray());

        var run = Assert.Single(runs);
        Assert.Equal(
            ("00007", new DateTime(2026, 4, 3, 8, 0, 1), 1.234, 2.5),
            (run.Serial, run.Started.DateTime, run.Number("a"), run.Number("b")));
        Assert.Contains("The sheet 'Cover' has no header", notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(40 << 20, "", "past the limit of 200 times its size")]
    [InlineData(0, "<!DOCTYPE w [<!ENTITY a 'b'>]><w/>", "not a sound XLSX workbook: For security reasons DTD is prohibited")]
    public void A_zip_bomb_or_a_DTD_in_a_workbook_is_refused(int padding, string xml, string cause)
    {
        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            using var part = zip.CreateEntry("xl/workbook.xml").Open();
            part.Write([.. Encoding.UTF8.GetBytes(xml), .. new byte[padding]]);
        }

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(stream.ToArray())).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_commands_take_a_folder_name_its_bad_file_and_overwrite_nothing()
    {
        Directory.CreateDirectory(rig.Files["in/deeper"]);
        rig.Files.Write("in/bad.csv", $"{Log}B,soon,pass\n");
        rig.Files.Write("in/deeper/good.CSV", Log);
        rig.Files.Write("in/readme.md", "");
        var taken = rig.Files.Write("taken.csv", "mine");

        var import = (await StationProcess.RunAsync(rig.Files.Path, "import", "in", "--zone", "UTC", "--json")).Expect(2);
        (await StationProcess.RunAsync(rig.Files.Path, "export", "--format", "csv", "--out", taken)).Expect(2);
        var export = (await StationProcess.RunAsync(rig.Files.Path, "export", "--format", "atml", "--out", "out", "--json")).Expect(0);

        Assert.Contains("bad.csv:4: 'soon' is not a date", import.Errors, StringComparison.Ordinal);
        Assert.StartsWith(
            """{"runs":2,"added":2,"already_stored":0,"bad_files":1,"other_files":1,"zone":"UTC",""",
            import.Output,
            StringComparison.Ordinal);
        Assert.Equal(
            ("mine", 2, 2),
            (File.ReadAllText(taken), export.Json.GetProperty("runs").GetInt32(), Directory.GetFiles(rig.Files["out"]).Length));
    }

    public void Dispose() => rig.Dispose();
}
