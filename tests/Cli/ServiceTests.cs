using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Station.Db;
using Station.Web;

namespace Station.Tests.Cli;

/// <summary><c>serve</c> as a service manager sees it: a real process, real signals, and a notification socket of the test's own.</summary>
public sealed class ServiceTests : IDisposable
{
    private const string UnitFile = "station/Cli/Service/station.service";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly ProductFolder product = new();

    public void Dispose() => product.Dispose();

    [LinuxFact("sh")]
    public async Task SIGTERM_in_a_flash_write_waits_for_it_tears_down_switches_off_and_records()
    {
        // Uncompressed, so that the write lasts for many seconds.
        product.WithSequence(
            ProductFolder.Powered + """
              - { do: splash.flash, with: { picture: logo.png, format: rgb565, width: 256, height: 144 } }
              - { do: prompt, with: { message: Never answered } }
            teardown:
              - { name: tidy, do: wait, with: { time: 100 ms } }
            """);
        var token = await new Accounts(new(product.Data), "EOL-1", "the test", TimeProvider.System).AddTokenAsync("mes", Role.Engineer);
        using var systemd = Listen(product["notify"]);
        using var station = Serve(product["notify"], "sequence.yaml", "--simulate", "--speed", "1", "--no-pdf");

        var ready = await HearAsync(systemd);
        Assert.Matches(@"^READY=1\nSTATUS=Serving EOL-1 on http://127\.0\.0\.1:\d+$", ready);
        using var mes = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new(ready.Split(' ')[^1]),
            DefaultRequestHeaders = { Authorization = new("Bearer", token) },
        };
        Assert.Equal(HttpStatusCode.Accepted, (await mes.PostAsJsonAsync("/api/runs", new { scan = "U1" })).StatusCode);
        await FlashingAsync(mes);
        await station.SignalAsync("TERM");

        Assert.StartsWith("STOPPING=1\n", await HearAsync(systemd));
        (await station.FinishAsync()).Expect(0);
        using var records = await Records.OpenAsync(new DataFolder(product.Data));
        var run = Assert.Single(await records.RunsOfAsync("U1", new(TimeZoneInfo.Utc)));
        Assert.Equal((Verdict.Aborted, Ending.Signal, null), (run.Verdict, run.Ended, run.Message));
        Assert.Equal([Verdict.Pass, Verdict.Aborted, Verdict.NotRun, Verdict.Pass], run.Steps.Select(step => step.Verdict));
        Assert.Contains("That waited for the end of the splash write", run.Steps[1].Message);
        Assert.Equal(
            ["PROJ_ON=0", Hex.Of("OUTP OFF\n"u8), Hex.Of("OUTP?\n"u8), Hex.Of("0\n"u8)],
            (await records.TraceOfAsync(run.Id)).TrimEnd().Split('\n').TakeLast(4).Select(line => line.Split('\t')[3]));

        var log = LogLines.In(product.Data);
        string[] order = ["started", "listening", "run-started", "run-ended", "stopped"];
        Assert.Equal(order, log.Events().Where(order.Contains));
        Assert.Contains("stopping", log.Events());
        Assert.All(log, line => Assert.DoesNotContain(token, line.GetRawText()));
    }

    [LinuxFact("sh")]
    public async Task A_service_that_cannot_start_never_says_that_it_is_ready_and_logs_why()
    {
        Directory.CreateDirectory(product.Data);
        product.Replace("do: temperature.read", "do: temprature.read");
        using var systemd = Listen(product["notify"]);
        using var station = Serve(product["notify"], "sequence.yaml", "--simulate");

        (await station.FinishAsync()).Expect(2);

        Assert.Equal(0, systemd.Available);
        Assert.Contains("unknown step 'temprature.read'", LogLines.In(product.Data).Only("stopped").Text("cause"));
    }

    [LinuxFact("sh")]
    public async Task Readiness_reaches_an_abstract_socket_and_the_web_servers_errors_reach_the_log()
    {
        var name = $"station-test-{Guid.NewGuid()}";
        using var systemd = Listen($"\0{name}");
        Directory.CreateDirectory(product["data/keys"]);
        product.Folder.Write("data/keys/key-damaged.xml", "not XML");
        using var station = Serve($"@{name}", "--simulate");

        Assert.StartsWith("READY=1\n", await HearAsync(systemd));
        await station.SignalAsync("TERM");

        (await station.FinishAsync()).Expect(0);
        Assert.Contains(LogLines.In(product.Data), line => line.Text("event") == "web" && line.TryGetProperty("@x", out _));
    }

    [Fact]
    public void The_unit_file_never_has_systemd_kill_a_station_that_is_switching_off() => Assert.Subset(
        Repository.Read(UnitFile).Split('\n').ToHashSet(),
        new HashSet<string> { "Type=notify", "KillMode=mixed", "TimeoutStopSec=infinity", "Restart=on-failure" });

    private static Socket Listen(string address)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        socket.Bind(new UnixDomainSocketEndPoint(address));
        return socket;
    }

    private static async Task<string> HearAsync(Socket socket)
    {
        var buffer = new byte[1024];
        return Encoding.UTF8.GetString(buffer, 0, await socket.ReceiveAsync(buffer).WaitAsync(Patience));
    }

    private static async Task FlashingAsync(HttpClient mes)
    {
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        while ((await mes.GetFromJsonAsync<JsonElement>("/api/status")).GetProperty("sockets")[0] is var socket
            && socket.Text("activity") is not ("erasing the splash picture" or "writing the splash picture"))
        {
            Assert.Equal("testing", socket.Text("state"));
            await pace.WaitForNextTickAsync();
        }
    }

    private StationProcess Serve(string notify, params string[] arguments) => new(
        product.Folder.Path,
        StationProcess.Command(["serve", .. arguments, "--data", product.Data, "--urls", "http://127.0.0.1:0"]),
        [new(Station.Cli.Systemd.Variable, notify)]);
}
