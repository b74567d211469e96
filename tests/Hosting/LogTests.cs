using Microsoft.Extensions.Logging;
using Station.Db;
using Station.Executive;
using Station.Hosting;

namespace Station.Tests.Hosting;

public sealed class LogTests : IDisposable
{
    private const string Sequence =
        """
        product: P
        version: 1
        label: { serial: '^U' }
        steps:
          - { name: n, do: compute, with: { expression: 1 }, limits: { n: { min: 1 } } }
        """;

    private readonly TempFolder folder = new();
    private readonly List<string> complaints = [];

    private string Logs => LogFiles.FolderIn(new(folder.Path));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Run_logs_its_start_each_verdict_a_refused_scan_and_its_end()
    {
        folder.Write("sequence.yaml", Sequence);

        var run = await StationProcess.PipeAsync("U1\nX2\n", folder.Path, "run", "sequence.yaml", "--data", "new", "--no-pdf", "--json");

        var (record, lines) = (run.Expect(2).Json, LogLines.In(folder["new"]));
        Assert.Equal(["started", "run-started", "run-ended", "scan-refused", "stopped"], lines.Events());
        Assert.Equal(
            [record.Text("id"), "U1", "A", "pass", "U1: pass in"],
            [.. "run serial socket verdict".Split(' ').Select(name => lines[2].Text(name)), lines[2].Text("@m")[..11]]);
        Assert.Equal(("Warning", "2"), (lines[3].Text("@l"), lines[4].Text("exit_code")));
    }

    [Fact]
    public async Task A_software_fault_is_logged_once_with_its_stack_and_so_is_the_cause_of_a_failed_command()
    {
        await Assert.ThrowsAsync<FormatException>(() => KeepAsync(_ => Stumble()));

        // Tests that run beside this one have faults of their own.
        var lines = LogLines.In(folder.Path).FindAll(line => line.Text("@m").Contains("stumbled", StringComparison.Ordinal));
        Assert.Equal(["software-fault", "stopped"], lines.Events());
        Assert.Matches($@"(?s)^System\.FormatException.* at .*{nameof(Stumble)}", lines[0].Text("@x"));

        static void Stumble() => throw new FormatException("It stumbled.");
    }

    [Theory]
    [InlineData("Host=db;Password=hunter2;Database=line")]
    [InlineData("PWD = \"hun\\ter2\"; hunter2")]
    [InlineData("postgresql://station:hunter2@db/line")]
    [InlineData("Bearer station_0123456789abcdef0123456789abcdef0123456789abcdef")]
    public async Task A_secret_that_a_message_or_an_exception_quotes_is_taken_out(string secret)
    {
        await KeepAsync(log =>
        {
            log.Hear("A", new Announced($"It printed {secret}\nand went on."));
            using var web = log.ForWebServer();
            web.CreateLogger("Kestrel").Log(LogLevel.Error, 1, secret, new IOException(secret), (text, _) => text);
        });

        var lines = LogLines.In(folder.Path);
        Assert.Matches(@"\*\*\*\nand went on\.$", lines.Only("announced").Text("@m"));
        Assert.EndsWith("***", lines.Only("web").Text("@x"));
        Assert.All(lines, line => Assert.DoesNotMatch("ter2|0123456789abcdef", line.GetRawText()));
    }

    [Fact]
    public async Task Files_are_rotated_by_size_and_the_oldest_are_deleted()
    {
        Directory.CreateDirectory(Logs);
        var old = Enumerable.Range(1, 30).Select(day => folder.Write($"logs/station1-200101{day:D2}.jsonl", "")).ToList();

        await KeepAsync(log => Enumerable.Range(0, 50).ToList().ForEach(_ => log.Warn(new string('x', 50_000))));

        var files = LogLines.FilesIn(folder.Path);
        Assert.Equal(30, files.Length);
        Assert.DoesNotContain(old[2], files);
        Assert.All(files, file => Assert.InRange(new FileInfo(file).Length, 0, (2 << 20) + 101_000));
        Assert.Equal(50, LogLines.In(folder.Path).Events().Count(kind => kind == "warning"));
    }

    [Fact]
    public async Task Two_logs_on_one_folder_lose_no_line_of_either()
    {
        string[] names = ["first", "second"];
        var both = new TaskCompletionSource();
        var begun = 0;

        await Task.WhenAll(names.Select(name => StationLog.KeepAsync(new(folder.Path), "run", complaints.Add, async log =>
        {
            _ = Interlocked.Increment(ref begun) == names.Length && both.TrySetResult();
            await both.Task;
            Enumerable.Range(0, 500).ToList().ForEach(number => log.Warn($"{name} {number}"));
            return 0;
        })));

        var warnings = LogLines.In(folder.Path).Where(line => line.Text("event") == "warning");
        Assert.Equal(1000, warnings.Select(line => line.Text("@m")).Distinct().Count());
        Assert.Empty(complaints);
    }

    [Fact]
    public async Task A_folder_that_cannot_be_written_is_said_once_and_changes_no_verdict()
    {
        folder.Write("sequence.yaml", Sequence);
        folder.Write("logs", "a file where the folder should be");

        var run = await StationProcess.RunAsync(folder.Path, "run", "sequence.yaml", "--scan", "U1", "--data", ".", "--no-pdf", "--json");

        Assert.Equal("pass", run.Expect(0).Json.Text("verdict"));
        Assert.Single(run.Errors.Split('\n'), line => line.Contains("cannot be written, which stops no test", StringComparison.Ordinal));
    }

    [LinuxFact("sh")]
    public async Task A_full_disk_is_said_once_and_stops_nothing()
    {
        Directory.CreateDirectory(Logs);
        foreach (var day in new[] { DateTime.Now, DateTime.Now.AddHours(1) }.Select(time => $"{time:yyyyMMdd}").Distinct())
        {
            File.CreateSymbolicLink(Path.Combine(Logs, $"station1-{day}.jsonl"), "/dev/full");
        }

        Assert.Equal(0, await KeepAsync(log => Enumerable.Range(0, 20).ToList().ForEach(_ => log.Warn("Lost."))));

        Assert.Contains("No space left", Assert.Single(complaints));
    }

    private Task<int> KeepAsync(Action<StationLog> work) => StationLog.KeepAsync(new DataFolder(folder.Path), "run", complaints.Add, log =>
    {
        work(log);
        return Task.FromResult(0);
    });
}
