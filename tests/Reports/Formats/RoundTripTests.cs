using System.IO.Compression;
using System.Text.Json;
using Station.Db;
using Station.Reports;

namespace Station.Tests.Reports;

public sealed class RoundTripTests : IDisposable
{
    private static readonly string[] Texts =
    [
        "=1+1", "+86", "-", "@A1", "'", "'a'", "007", "1.10", "1,5", "5 V", "1e5", "NaN", "nan", "TRUE", "", " edges ", "a,\"b\";c",
        "two\r\nlines\n",
        "\ttab", "esc\e\0", "_x0041_", "<&>]]>", "光机 Größe 😀", "=\"x\"", "N/A", "(5)", "none", "PASS",
    ];

    private static readonly double[] Figures =
        [0.1 + 0.2, -1e-7 / 3, double.MaxValue, double.Epsilon, 1.234, 1e15 + 1, double.NaN, double.NegativeInfinity];

    private readonly ImportRig source = new(), target = new();

    /// <summary>All that the full form of a table holds.</summary>
    internal static string TableView(RunRecord run) => RecordJson.Write(run with
    {
        Software = "",
        Sequence = new(run.Sequence.Version, "", "", []),
        Notes = [.. run.Notes.Where(note => !note.StartsWith("Imported from", StringComparison.Ordinal))],
        Steps = [.. run.Steps.Select(
            step => new StepRecord(step.Name, Kinds(step), default) { Verdict = step.Verdict, Measurements = step.Measurements })],
    });

    [Theory]
    [InlineData("openhtf")]
    [InlineData("atml")]
    public async Task A_file_for_each_run_keeps_the_whole_record(string format)
    {
        var (before, after) = await TravelAsync(Names.Parse<FileFormat>(format), full: false);

        Assert.Equal(
            before.Select(RecordJson.Write), after.Select(run => RecordJson.Write(run with { Notes = [.. run.Notes.SkipLast(1)] })));
        Assert.Equal(before.Select(TableView), after.Select(TableView));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    public async Task A_full_table_keeps_every_verdict_value_and_limit(string format)
    {
        var (before, after) = await TravelAsync(Names.Parse<FileFormat>(format), full: true);

        Assert.Equal(before.Select(TableView), after.Select(TableView));
    }

    [Fact]
    public async Task The_short_CSV_keeps_all_that_its_columns_hold()
    {
        var (before, after) = await TravelAsync(FileFormat.Csv, full: false);

        Assert.Equal(before.Select(Short), after.Select(Short));
        Assert.Equal(
            "run,serial,lot,product,station,socket,operator,started,verdict,step,measurement,value,unit,min,max,simulated",
            File.ReadLines(await source.ExportAsync(FileFormat.Csv)).First());

        static string Short(RunRecord run) => RecordJson.Write<object?[]>(
        [
            run.Id, run.Serial, run.Lot, run.Product, run.Station, run.Socket, run.Operator, run.Started, run.Verdict, run.Simulated,
            .. from step in run.Steps
               from each in step.Measurements
               select new object?[]
               {
                   step.Name, each.Name, each.Value, CellValues.TypeOf(each.Value), each.Unit, each.Limit?.Min, each.Limit?.Max,
               },
        ]);
    }

    [Theory]
    [InlineData("openhtf")]
    [InlineData("atml")]
    public async Task Other_programs_find_values_and_limits_in_the_format_s_own_fields(string format)
    {
        await source.StoreAsync(Awkward(0) with { Steps = [Awkward(0).Step("limits")] });
        var text = File.ReadAllText(Directory.GetFiles(await source.ExportAsync(Names.Parse<FileFormat>(format)))[0]);

        var run = ImportRig.Runs(
            text.Replace("station_record", "x", StringComparison.Ordinal).Replace("urn:station", "urn:x", StringComparison.Ordinal))[0];

        Assert.Equal(("00123", Verdict.Fail, Awkward(0).Started), (run.Serial, run.Verdict, run.Started));
        Assert.Equal(new("open", 5, "V", new() { Min = 5, MinExclusive = true, Max = 9 }, Verdict.Fail), run.Measurement("open"));
        Assert.Equal(new("flag", true, null, new() { EqualTo = true }, Verdict.Pass), run.Measurement("flag"));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("openhtf")]
    public async Task A_download_needs_neither_seeking_nor_synchronous_writes(string name)
    {
        await source.StoreAsync(Awkward(0), Awkward(1) with { Lot = "other" }, Awkward(2));
        using var records = await Records.OpenAsync(source.Data);
        var (format, response) = (Names.Parse<FileFormat>(name), new Response());

        var exported = await Exporter.WriteAsync(records, new(TimeZoneInfo.Utc) { Lot = Awkward(0).Lot }, format, response);

        Assert.Equal(2, exported.Runs);
        Assert.Equal(
            2,
            format.IsTable()
                ? ImportRig.Read(response.ToArray()).Runs.Count
                : new ZipArchive(new MemoryStream(response.ToArray())).Entries
                    .Count(entry => JsonDocument.Parse(entry.Open()) is not null));
    }

    public void Dispose()
    {
        source.Dispose();
        target.Dispose();
    }

    private static string Kinds(StepRecord step) => string.Join(' ', step.Measurements.Select(each => CellValues.TypeOf(each.Value)));

    private static RunRecord Awkward(int number) => new()
    {
        Id = Guid.Parse($"019cad8e-0000-7000-8000-00000000000{number}"),
        Serial = new[] { "00123", "=cmd|' /C calc'!A0", "NONE", null }[number],
        Lot = "+L,1",
        Part = "P-1",
        Product = "光机",
        Operation = "burn-in",
        Station = "@eol",
        Socket = "01",
        Operator = "O'Brien; \"Bo\"",
        Simulated = true,
        Reference = number == 1,
        Started = new(2026, 3, 2, 8, number, 0, 7, TimeSpan.FromHours(5.75)),
        Seconds = 118.400001,
        Verdict = new[] { Verdict.Fail, Verdict.Pass, Verdict.Error, Verdict.Aborted }[number],
        Ended = new[] { Ending.Failure, Ending.Completed, Ending.Fault, Ending.Interrupted }[number],
        Message = number == 2 ? "No colorimeter." : null,
        Notes = ["An engineer allowed a retest."],
        Software = "0.1.0",
        Sequence = new("3", "9f2c", "product: 光机\r\n", [new("engine.img", "ab", 12)]),
        Identity = new Dictionary<string, string> { ["firmware"] = "1.10" },
        Components = new Dictionary<string, string> { ["dmd"] = "007" },
        Instruments = new Dictionary<string, string> { ["supply"] = "ACME,1" },
        Steps = number == 2 ? [new("never", "wait", Phase.Setup)] :
        [
            Step("=texts", [.. Texts.Select((text, at) => new Measurement($"-t{at}", text, "V", null, Verdict.Pass))]),
            Step("numbers", [.. Figures.Select(figure => new Measurement("same", figure, "°C", null, CellValues.Judge(figure, null)))]),
            Step("limits",
                new("open", 5, "V", new() { Min = 5, MinExclusive = true, Max = 9 }, Verdict.Fail),
                new("flag", true, null, new() { EqualTo = true }, Verdict.Pass),
                new("warned", 2.5, null, new() { Min = 1, WarnMin = 3, Max = 1e21 }, Verdict.Pass),
                new("choice", "07", null, new() { OneOf = ["07", 9], Matches = new("7$") }, Verdict.Pass),
                new("outside", 0, null, new() { Not = new() { Min = 9, Max = 11 }, Other = "is_prime" }, Verdict.Pass),
                new("unreached", Value.Missing, "lm", new() { Min = 1 }, Verdict.NotRun)) with
            {
                Verdict = Verdict.Fail,
                Notes = ["Not verified."],
                Figures = [new WhitePointFigure("White", new(0.31, 0.32), new(0.3, 0.3), 0.004)],
                EarlierAttempts = [Step("limits") with { Verdict = Verdict.Error, Message = "Timed out." }],
            },
            Step("wait") with { Verdict = Verdict.Skipped },
            Step("wait") with { Verdict = Verdict.Aborted },
            new("power.off", "power.off", Phase.Teardown),
        ],
    };

    private static StepRecord Step(string name, params Measurement[] measurements) =>
        new(name, "do", Phase.Steps) { Verdict = Verdict.Pass, Seconds = 0.0021, Measurements = measurements };

    private async Task<(List<RunRecord> Before, List<RunRecord> After)> TravelAsync(FileFormat format, bool full)
    {
        List<RunRecord> runs = [.. Enumerable.Range(0, 4).Select(Awkward)];
        await source.StoreAsync([.. runs]);
        var path = await source.ExportAsync(format, full);

        Assert.Equal((0, 4, 0), (await source.AddedFromAsync(path), await target.AddedFromAsync(path), await target.AddedFromAsync(path)));
        return (runs, await target.StoredAsync());
    }

    /// <summary>As strict as a web server's.</summary>
    private sealed class Response : MemoryStream
    {
        public override bool CanSeek => false;

        public override void Write(byte[] buffer, int offset, int count) => throw new InvalidOperationException("Synchronous write.");

        public override void Flush() => throw new InvalidOperationException("Synchronous flush.");

        public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            base.Write(buffer.ToArray(), 0, buffer.Length);
            return default;
        }
    }
}
