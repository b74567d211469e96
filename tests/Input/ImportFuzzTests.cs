using System.IO.Compression;
using System.Text;
using CsCheck;
using Station.Db;
using Station.Reports;
using Station.Tests.Reports;
using Xunit.Abstractions;
using static Station.Tests.Reports.SampleRuns;

namespace Station.Tests.Input;

/// <summary>Whatever is read must also go into the store and come out again, and out in each format.</summary>
[Trait(Soak.Trait, "input")]
public sealed class ImportFuzzTests(ITestOutputHelper output)
{
    private const string ForeignRecord = """
        {"dut_id": "0012", "station_id": "s", "start_time_millis": 1772438400000, "end_time_millis": 1772438401000, "outcome": "FAIL",
        "outcome_details": [{"code": 1, "description": "d"}], "metadata": {"test_name": "t", "batch_number": "L", "simulated": false},
        "phases": [{"name": "p", "start_time_millis": 1, "end_time_millis": 2, "outcome": "FAIL", "attachments": {"a": {}},
        "result": {"phase_result": {"exc_type": "E", "exc_val": "v"}}, "measurements": {
        "v": {"name": "v", "outcome": "PASS", "measured_value": NaN, "units": {"suffix": "V"}, "validators": ["4.5 <= x <= 5"]},
        "w": {"outcome": "FAIL", "measured_value": [[1, 2]], "validators": ["'x' is within 5% of 3.3", "'x' matches /a+/", "x == 1"]}}}]}
        """;

    private const string ForeignReport = """
        <?xml version="1.0" encoding="UTF-8"?>
        <TestResults uuid="u" xmlns:c="urn:c">
        <ResultSet ID="1" name="C:\a.seq#Main" startDateTime="2026-03-02T08:00:00" endDateTime="2026-03-02T08:00:01.5">
        <Outcome value="Failed"/>
        <TestGroup ID="2" callerName="g"><Outcome value="Failed"/>
        <Test name="t" startDateTime="2026-03-02T08:00:00Z" endDateTime="2026-03-02T08:00:01Z"><Outcome value="Aborted" qualifier="Error"/>
        <Extension><TSStepProperties><TotalTime value="0.5"/><StepGroup>Setup</StepGroup></TSStepProperties></Extension>
        <TestResult name="Numeric"><TestData><c:Datum type="double" value="1.5" nonStandardUnit="V"/></TestData>
        <TestLimits><Limits><c:LimitPair operator="OR">
        <c:Limit comparator="LT"><c:Datum value="1"/></c:Limit>
        <c:Limit comparator="GE"><c:Datum value="0x10"/></c:Limit>
        </c:LimitPair></Limits></TestLimits></TestResult>
        <TestResult name="a"><TestData><c:Collection><c:Item name="i">
        <c:IndexedArray type="double"><c:Element value="IND"/></c:IndexedArray>
        </c:Item></c:Collection></TestData><TestLimits><Limits><c:Expected comparator="EQ"><c:Datum value="1"><c:ErrorLimits>
        <c:SingleLimit comparator="LE"><c:Datum value="5"/></c:SingleLimit>
        </c:ErrorLimits></c:Datum></c:Expected></Limits></TestLimits></TestResult>
        </Test></TestGroup></ResultSet>
        <UUT><c:SerialNumber>1E5</c:SerialNumber></UUT></TestResults>
        """;

    private static readonly RunRecord Run = Of(
        Step("a", Measure("v", 1.5, "V", new() { Min = 1, Max = 2 }), Measure("t", "0012", null, new() { OneOf = ["0012", 3] })) with
        {
            EarlierAttempts = [Step("a") with { Verdict = Verdict.Error, Message = "late" }],
            Figures = [White, new TimeFigure("time", new(1, 2, 3, 4, 5, 6))],
            Notes = ["note"],
        },
        Step("b", Measure("m", "x", null, new() { Matches = new("^y") })));

    private readonly Fuzz fuzz = new(output);

    [Fact]
    public async Task Tables()
    {
        string[] tables =
        [
            "serial,started,verdict,step,measurement,value,unit,min,max,seconds\n"
                + "0012,2026-03-02 08:00:00+08:00,pass,s,v,1.5,V,1,2,0:01:02\n"
                + "0012,2026-03-02 08:00:00+08:00,pass,s,w,\"1,234.5\",V,-,9e3,62\n",
            "Line 1 log\nSN;Datum;Zeit;Ergebnis;R17 [kOhm];Sl_no;End\nMin;;;;9,5;;\nMax;;;;10,5;;\n"
                + "A;13.03.2026;8:00 PM;OK;10,1;1;46094.9\n",
            "序列号\t测试时间\tv_CH_1\tv_min\tv_max\nB\t1772438400\t(5)\t-9\t9\nC\t2 March 2026 8:00\t3\t1\t2\nTotal\t2\t\t\t\n",
            Encoding.UTF8.GetString(await TableAsync(TableFormat.Csv)),
        ];
        await CheckAsync("CSV tables", 500, Damage.Text(tables, "ended", "reference", "Unit").Select(text => Encoding.UTF8.GetBytes(text)));
    }

    [Fact]
    public async Task Workbooks()
    {
        var book = await TableAsync(TableFormat.Xlsx);
        using var archive = new ZipArchive(new MemoryStream(book));
        var parts = archive.Entries.ToDictionary(entry => entry.FullName, entry => new StreamReader(entry.Open()).ReadToEnd());
        var withDamagedPart = Gen.OneOf([.. parts.Keys.Where(name => name.StartsWith("xl/", StringComparison.Ordinal)).Select(name =>
            Damage.Text([parts[name]], "<mergeCells><mergeCell ref=\"A1:B9\"/></mergeCells>", "XFD1048576")
                .Select(text => Zipped(new(parts) { [name] = text })))]);
        await CheckAsync("workbooks", 150, Gen.Frequency((4, withDamagedPart), (1, Damage.Bytes(book))));
    }

    [Fact]
    public Task OpenHtf_records() => CheckAsync("OpenHTF records", 400, Documents(ForeignRecord, OpenHtfWriter.Write));

    [Fact]
    public Task Atml_reports() => CheckAsync("ATML reports", 400, Documents(ForeignReport, AtmlWriter.Write));

    private static Gen<byte[]> Documents(string foreign, Action<RunRecord, Stream> write)
    {
        var own = new MemoryStream();
        write(Run, own);
        return Damage.Text([foreign, Encoding.UTF8.GetString(own.ToArray())], "[null]").Select(text => Encoding.UTF8.GetBytes(text));
    }

    private static async Task<byte[]> TableAsync(TableFormat format)
    {
        var table = new MemoryStream();
        await TableWriter.WriteAsync(table, format, RunRows.Header(full: true), RunRows.Of(Run, full: true).ToAsyncEnumerable());
        return table.ToArray();
    }

    private static byte[] Zipped(Dictionary<string, string> parts)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    private async Task CheckAsync(string parser, int slice, Gen<byte[]> files)
    {
        using var rig = new ImportRig();
        using var store = await ImportStore.OpenAsync(rig.Data);
        var stored = 0;
        await fuzz.CheckAsync(parser, slice, files.Select(bytes => Encoding.Latin1.GetString(bytes)), async file =>
        {
            foreach (var run in ImportRig.Read(Encoding.Latin1.GetBytes(file)).Runs)
            {
                OpenHtfWriter.Write(run, Stream.Null);
                AtmlWriter.Write(run, Stream.Null);
                Assert.NotEmpty(RunRows.Of(run, full: true).ToList());
                var arrivals = await store.AddAsync([new(run with { Id = Guid.CreateVersion7(), Simulated = false }, HasOwnId: true)]);
                stored += arrivals.Count(arrival => arrival == Arrival.Added);
            }

            return true;
        });
        Assert.Equal(stored, (await rig.StoredAsync()).Count(run => RecordJson.Write(run).Length > 0));
    }
}
