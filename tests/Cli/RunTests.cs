using System.Security.Cryptography;
using System.Text.Json;
using UglyToad.PdfPig;

namespace Station.Tests.Cli;

public sealed class RunTests : IDisposable
{
    private const string Serial = "LE26110042";
    private const string NoDevice =
        "product: P\nversion: 1\nsteps:\n  - { name: volts, do: compute, with: { expression: 3.3 }, limits: { volts: { min: 3 } } }\n";

    private readonly ProductFolder product = new();

    private string Reports => product["station-data/reports"];

    public void Dispose() => product.Dispose();

    [Fact]
    public async Task A_new_user_changes_the_firmware_scans_a_GS1_label_and_finds_the_unit()
    {
        var image = File.ReadAllBytes(product["engine.img"]);
        var oldHash = Convert.ToHexStringLower(SHA256.HashData(image));
        "my own build"u8.CopyTo(image.AsSpan(0x5000));
        File.WriteAllBytes(product["engine.img"], image);
        var newHash = Convert.ToHexStringLower(SHA256.HashData(image));
        string[] scan = ["--scan", $"]d2010952012345678810L2611A\u001d21{Serial}", "--operator", "王芳", "--trace", "trace.txt", "--json"];

        Assert.Contains(newHash, (await SimulateAsync(scan)).Expect(2).Errors);
        product.Replace(oldHash, newHash);
        var run = (await SimulateAsync(scan)).Expect(0);

        Assert.Equal(
            $"{Serial} L2611A LE-3310 pass completed 王芳 EOL-1 A",
            Texts(run.Json, "serial lot product verdict ended operator station socket"));
        Assert.True(run.Json.GetProperty("simulated").GetBoolean());
        Assert.Equal(File.ReadAllText(product.Sequence), run.Json.GetProperty("sequence").GetProperty("text").GetString());
        Assert.Equal(newHash, run.Json.GetProperty("sequence").GetProperty("files")[0].GetProperty("sha256").GetString());

        var written = File.ReadLines(product["trace.txt"]).Select(line => line.Split('\t'))
            .Where(columns => columns is [_, "unit", "W", ['E', '1' or '2', ..]]).SelectMany(columns => Hex.Bytes(columns[3]).Skip(1));
        var used = image.AsSpan().TrimEnd((byte)0xFF).ToArray();
        Assert.Equal(used, written.Take(used.Length));

        var shown = (await StationAsync("show", Serial, "--json")).Expect(0).Json;
        Assert.Equal(run.Output.Trim(), Assert.Single(shown.GetProperty("runs").EnumerateArray()).GetRawText());
        using var pdf = PdfDocument.Open(Assert.Single(Directory.GetFiles(Reports)));
        Assert.All(["PASS", Serial, "SIMULATED", "王芳", "not verified"], text => Assert.Contains(text, pdf.GetPage(1).Text));
    }

    [Fact]
    public async Task A_failure_is_plain_text_with_its_value_and_limit_when_piped()
    {
        var run = (await SimulateAsync("--scan", Serial, "--fault", "hot", "--no-pdf")).Expect(1);

        Assert.Matches(@"(?m)^FAIL  LE26110042.*\n  temperature.read: temperature = 7\d(\.\d)? °C \(limit 15 to 60\)", run.Output);
        Assert.Contains("writing the firmware 50 %", run.Output);
        Assert.DoesNotContain('\e', run.Output);
        Assert.False(Directory.Exists(Reports));
    }

    [Fact]
    public async Task Each_line_of_input_is_a_unit_and_a_refused_scan_starts_no_run()
    {
        product.WithSequence("label: { serial: '^U\\d$' }\n" + NoDevice);
        const string Scans = "U1\r\n\nnonsense\n\rU2\rU2\rU1\nU1";
        var run = (await StationProcess.PipeAsync(Scans, product.Folder.Path, "run", "sequence.yaml", "--json")).Expect(2);

        Assert.Equal(["U1", "U2", "U1", "U1"], run.JsonLines.Select(record => Texts(record, "serial")));
        Assert.Contains("'nonsense' does not match", run.Errors);
        Assert.Equal(4, Directory.GetFiles(Reports).Length);
        using var database = await new Station.Db.DataFolder(product["station-data"]).OpenAsync();
        Assert.Equal("scan-refused", Dapper.SqlMapper.QuerySingle<string>(database, "SELECT kind FROM events"));
    }

    [Theory]
    [InlineData("U1\nyes\n", 0)]
    [InlineData("U1\nno\n", 1)]
    [InlineData("U1\nU2\n", 3)]
    [InlineData("U1\n", 3)]
    public async Task A_prompt_takes_the_next_line_of_input(string input, int exitCode)
    {
        product.WithSequence(NoDevice + "  - { do: prompt, with: { message: 'Is it [sharp]?' } }");
        var run = await StationProcess.PipeAsync(input, product.Folder.Path, "run", "sequence.yaml", "--no-pdf");
        Assert.Contains("Is it [sharp]? (yes or no)", run.Expect(exitCode).Output);
    }

    [Fact]
    public async Task A_piped_answer_that_was_never_asked_for_does_not_become_a_serial()
    {
        product.WithSequence(
            NoDevice.Replace("min: 3", "min: 4", StringComparison.Ordinal) + "  - { do: prompt, with: { message: Look } }");
        var run = await StationProcess.PipeAsync("U1\nyes\nU2\nyes\n", product.Folder.Path, "run", "sequence.yaml", "--json", "--no-pdf");

        Assert.Equal("U1", Texts(run.Expect(2).Json, "serial"));
        Assert.Contains("Reading stopped at 'yes'", run.Errors);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_result_that_could_not_be_written_is_tried_again_at_exit_and_else_at_the_next_start(bool isMended)
    {
        product.WithSequence(NoDevice.Replace("min: 3", "min: 4", StringComparison.Ordinal));
        using var database = await new Station.Db.DataFolder(product["station-data"]).OpenAsync();
        Dapper.SqlMapper.Execute(database, "CREATE TRIGGER refuse BEFORE INSERT ON steps BEGIN SELECT RAISE(ABORT, 'disk is full'); END");
        using var station = new StationProcess(product.Folder.Path, StationProcess.Command("run", "sequence.yaml", "--json", "--no-pdf"));

        await station.TypeAsync("U1\n");
        await station.SeenAsync("disk is full");
        Dapper.SqlMapper.Execute(database, isMended ? "DROP TRIGGER refuse" : "SELECT 1");
        var shown = (await station.FinishAsync()).Expect(1).Output.Trim();

        if (!isMended)
        {
            Assert.Equal(shown, File.ReadAllText(Assert.Single(Directory.GetFiles(product["station-data/unwritten"], "*.json"))));
            Dapper.SqlMapper.Execute(database, "DROP TRIGGER refuse");
            Assert.Contains("is now in the database", (await StationAsync("run", "sequence.yaml", "--scan", "U2", "--no-pdf")).Output);
        }

        Assert.Equal(shown, (await StationAsync("show", "U1", "--json")).Json.GetProperty("runs")[0].GetRawText());
        Assert.Empty(Directory.GetFiles(product["station-data/unwritten"], "*.json"));
    }

    [Fact]
    public async Task A_sequence_with_no_device_does_not_lift_a_lock()
    {
        (await SimulateAsync("--scan", Serial, "--fault", "supply-silent", "--no-pdf")).Expect(3);
        product.WithSequence(NoDevice);
        (await SimulateAsync("--scan", "U1", "--no-pdf")).Expect(0);

        using var database = await new Station.Db.DataFolder(product["station-data"]).OpenAsync();
        Assert.Equal(["locked"], Dapper.SqlMapper.Query<string>(database, "SELECT kind FROM events"));
    }

    [Fact]
    public async Task A_serial_stays_text_in_file_names_and_on_the_terminal()
    {
        const string Awkward = "../[red]'; DROP TABLE runs;--*光";
        product.WithSequence(NoDevice);
        Assert.Contains(Awkward, (await StationAsync("run", "sequence.yaml", "--scan", Awkward)).Expect(0).Output);

        Assert.Matches(@"^[A-Za-z0-9_-]+\.pdf$", Path.GetFileName(Assert.Single(Directory.GetFiles(Reports))));
        Assert.Equal(Awkward, Texts((await StationAsync("show", Awkward, "--json")).Json, "serial"));
    }

    [Fact]
    public async Task A_report_that_fails_changes_no_verdict_and_can_be_made_again_but_overwrites_nothing()
    {
        product.WithSequence(NoDevice);
        Directory.CreateDirectory(product["station-data"]);
        File.WriteAllText(Reports, "a file where the folder should be");

        Assert.Contains("The report of U1 was not written", (await StationAsync("run", "sequence.yaml", "--scan", "U1")).Expect(0).Output);
        (await StationAsync("report", "unit", "U1", "--out", "again.pdf")).Expect(0);

        var made = File.ReadAllBytes(product["again.pdf"]);
        Assert.Contains("--overwrite", (await StationAsync("report", "yield", "--out", "again.pdf")).Expect(2).Errors);
        Assert.Equal(made, File.ReadAllBytes(product["again.pdf"]));
    }

    [Fact]
    public async Task An_example_sample_firmware_and_an_unverified_second_flash_are_refused_for_real_before_anything_opens()
    {
        var run = (await StationAsync("run", "sequence.yaml", "--scan", Serial)).Expect(2);

        Assert.All(["this is an example", "is sample firmware", "second_flash: unverified"], reason => Assert.Contains(reason, run.Errors));
        Assert.False(Directory.Exists(product["station-data"]));
    }

    [Fact]
    public async Task The_station_file_can_mark_runs_as_simulated_and_those_never_join_real_ones()
    {
        product.WithSequence(NoDevice).Folder.Write("rehearsal.yaml", "station: R\nsimulated: true");
        var marked = (await StationAsync("run", "sequence.yaml", "--scan", "U1", "--config", "rehearsal.yaml", "--json")).Expect(0);

        Assert.True(marked.Json.GetProperty("simulated").GetBoolean());
        Assert.Contains("holds simulated runs", (await StationAsync("run", "sequence.yaml", "--scan", "U1")).Expect(2).Errors);
    }

    [Fact]
    public async Task A_locked_socket_takes_no_more_units()
    {
        var run = await StationProcess.PipeAsync(
            "LE26110001\nLE26110002\n", product.Folder.Path, "run", "sequence.yaml", "--simulate", "--fault", "supply-silent", "--json");

        Assert.Equal("LE26110001 error", Texts(run.Expect(3).Json, "serial verdict"));
        Assert.Contains("Socket A is locked", run.Errors);
        using var database = await new Station.Db.DataFolder(product["station-data"]).OpenAsync();
        Assert.StartsWith(
            "LE26110002 was not tested", Dapper.SqlMapper.QuerySingle<string>(database, "SELECT message FROM events WHERE kind = 'fault'"));
    }

    [UnixFact]
    public async Task Numbers_and_times_are_the_same_in_a_German_station_in_another_zone()
    {
        using var station = new StationProcess(
            product.Folder.Path,
            StationProcess.Command("run", "sequence.yaml", "--simulate", "--scan", Serial, "--json"),
            new Dictionary<string, string> { ["LC_ALL"] = "de_DE.UTF-8", ["TZ"] = "Asia/Shanghai" });

        var run = (await station.FinishAsync()).Expect(0);
        Assert.Matches(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}\+08:00$", Texts(run.Json, "started"));
        using var pdf = PdfDocument.Open(Assert.Single(Directory.GetFiles(Reports)));
        Assert.Contains("UTC+08:00", pdf.GetPage(1).Text);
    }

    [LinuxFact("strace")]
    public async Task The_verdict_is_flushed_to_disk_before_it_is_printed()
    {
        product.WithSequence(NoDevice);
        using var station = new StationProcess(
            product.Folder.Path,
            [
                "strace", "--follow-forks", "--decode-fds=path", "--output=calls.txt", "--trace=write,pwrite64,fsync,fdatasync",
                .. StationProcess.Command("run", "sequence.yaml", "--scan", "U1", "--no-pdf"),
            ]);
        (await station.FinishAsync()).Expect(0);

        var calls = File.ReadAllLines(product["calls.txt"]).ToList();
        var shown = calls.FindIndex(call => call.Contains("\"PASS  U1", StringComparison.Ordinal));
        Assert.Contains("sync(", calls[..shown].Last(call => call.Contains("station.db-wal", StringComparison.Ordinal)));
        Assert.DoesNotContain(
            calls[shown..],
            call => call.Contains("pwrite64", StringComparison.Ordinal) && call.Contains("db-wal", StringComparison.Ordinal));
    }

    private static string Texts(JsonElement json, string names) =>
        string.Join(' ', names.Split(' ').Select(name => json.GetProperty(name).GetString()));

    private Task<Finished> SimulateAsync(params string[] arguments) => StationAsync(["run", "sequence.yaml", "--simulate", .. arguments]);

    private Task<Finished> StationAsync(params string[] arguments) => StationProcess.RunAsync(product.Folder.Path, arguments);
}
