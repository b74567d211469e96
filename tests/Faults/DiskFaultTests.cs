using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Station.Db;

namespace Station.Tests.Faults;

/// <summary>Real processes whose disk fails them.</summary>
public sealed class DiskFaultTests : IDisposable
{
    private const string Serial = "LE26110042";

    private static readonly string[] Simulate = ["--simulate", "--no-pdf"];

    private readonly ProductFolder product = new ProductFolder().WithSequence("label: { serial: '^LE' }\n" + ProductFolder.Powered + """
          - { name: mishap, do: command, with: { program: sh, args: [mishap.sh] } }
          - do: temperature.read
        teardown:
          - do: power.off
        """);

    public DiskFaultTests() => product.Folder.Write("mishap.sh", "");

    private DataFolder Data => new(product.Data);

    public void Dispose() => product.Dispose();

    /// <summary>The step holds its own station to files no larger than the log is now, which needs no privilege.</summary>
    [LinuxFact("prlimit")]
    public async Task A_disk_that_fills_in_mid_run_gives_an_error_that_survives_a_kill_and_is_stored_by_the_next_start()
    {
        foreach (var (command, serial) in new[] { ("run", "LE1"), ("serve", "LE2") })
        {
            product.Folder.Write("mishap.sh", $"prlimit --pid $PPID --fsize=$(wc -c < '{Data.Database}-wal')");
            using var station = Start(command, wrapper: ["sh", "-c", "trap '' XFSZ; DOTNET_EnableWriteXorExecute=0 exec \"$@\"", "sh"]);
            await station.ReadyAsync();

            Assert.Equal("error", await station.TestAsync(serial));
            station.Process.Kill();
            await station.EndAsync();
        }

        product.Folder.Write("mishap.sh", "");
        Assert.Contains("LE2 that could not be written before", (await RunAsync()).Expect(0).Output);
        foreach (var run in (await new RunFeed(Data).AfterAsync(null, 2)))
        {
            Assert.Equal((Verdict.Error, Ending.Fault, Verdict.Pass), (run.Verdict, run.Ended, run.Step("power.off").Verdict));
            Assert.Contains("the disk is not full", run.Message);
        }

        Assert.True((await Verification.OfAsync(Data, Data.Database)).Ok);
    }

    [LinuxFact("setpriv")]
    public async Task A_read_only_folder_starts_no_station_and_can_still_be_asked_and_backed_up()
    {
        using (await Journal.OpenAsync(Data, simulated: true))
        {
            using var history = new History();
            await History.AddAsync(Data, [history.Volts("U1", 3.3)]);
        }

        await ShellAsync("chmod", "-R", "a-w", Data.Path);
        try
        {
            foreach (var command in new[] { "run", "serve" })
            {
                Assert.Contains("Let this user write", (await UnprivilegedAsync([command, "sequence.yaml", .. Simulate])).Expect(3).Errors);
            }

            (await UnprivilegedAsync("show", "U1")).Expect(0);
            Assert.Contains("holds 1 run", (await UnprivilegedAsync("db", "backup", "--to", "safe")).Expect(0).Output);
        }
        finally
        {
            await ShellAsync("chmod", "-R", "u+w", Data.Path);
        }
    }

    [UnixFact]
    public async Task Low_disk_space_warns_and_too_little_takes_no_unit()
    {
        product.Folder.Write("station.yaml", $"station: EOL-1\ndisk: {{ warn_below_mb: {int.MaxValue} }}");
        Assert.Matches(@"has only \d+ MB free, and testing stops at 20 MB", (await RunAsync()).Expect(0).Errors);
        Assert.Contains("disk: The disk of", (await StationProcess.RunAsync(product.Folder.Path, "doctor")).Expect(3).Output);

        product.Folder.Write(
            "station.yaml", $"station: EOL-1\ndisk: {{ stop_below_mb: {int.MaxValue} }}\nbackup: {{ every: 6 h, to: safe }}");
        using var station = (DrivenStation.Served)Start("serve");
        await station.ReadyAsync();
        using var refusal = await station.Client.PostAsJsonAsync("/api/runs", new { scan = Serial });

        Assert.Equal(HttpStatusCode.ServiceUnavailable, refusal.StatusCode);
        Assert.Contains("too little to record a run", await refusal.Content.ReadAsStringAsync());
        Assert.Equal("""{"status":"degraded","concerns":["low-disk"]}""", await station.Client.GetStringAsync("/api/health"));
        var care = (await station.Client.GetFromJsonAsync<JsonElement>("/api/status")).GetProperty("care");
        Assert.Contains("Make room", care.GetProperty("concerns")[0].GetProperty("message").GetString());
        Assert.Contains("The disk is nearly full", await station.Client.GetStringAsync("/"));
        station.Client.DefaultRequestHeaders.AcceptLanguage.Add(new("zh"));
        Assert.Contains("磁盘空间即将用尽", WebUtility.HtmlDecode(await station.Client.GetStringAsync("/")));
        await Eventually.HoldsAsync(() => Directory.Exists(product["safe"]) && Directory.GetFiles(product["safe"], "*.db") is [_]);
        Assert.Contains("MB free, and testing stops", (await station.EndAsync()).Expect(0).Errors);
    }

    private DrivenStation Start(string command, string[]? wrapper = null) =>
        DrivenStation.Start(command, product, command == "run" ? Simulate : [.. Simulate, "--speed", "10000"], wrapper: wrapper);

    private Task<Finished> RunAsync() =>
        StationProcess.RunAsync(product.Folder.Path, ["run", "sequence.yaml", "--scan", Serial, "--data", Data.Path, .. Simulate]);

    /// <summary>Root passes over permissions, unless it gives that right up.</summary>
    private Task<Finished> UnprivilegedAsync(params string[] arguments) => ShellAsync(
    [
        .. Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"] : Array.Empty<string>(),
        .. StationProcess.Command([.. arguments, "--data", Data.Path]),
    ]);

    private async Task<Finished> ShellAsync(params string[] command)
    {
        using var process = new StationProcess(product.Folder.Path, command);
        return await process.FinishAsync();
    }
}
