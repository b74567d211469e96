using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Station.Db;

namespace Station.Tests.Web;

public sealed class ApiTests
{
    private const string Sequence =
        """
        product: P
        version: 1
        rules: { retests: 0 }
        steps:
          - { name: one, do: compute, with: { expression: '1' }, limits: { one: { min: 1 } } }
        """;

    [Fact]
    public async Task An_MES_starts_runs_follows_them_by_cursor_and_traces_a_unit()
    {
        await using var station = await new ServedStation().WithSockets("AB").WithSequence(Sequence).SimulateAsync();
        using var mes = await station.ClientAsync(Role.Engineer);
        List<string> ids = [];
        foreach (var (socket, serial) in new[] { ("A", "12/34 <b>"), ("B", "U2"), ("A", "U3") })
        {
            var started = await mes.PostAsJsonAsync("/api/runs", new { socket, scan = serial, lot = "L1" });
            Assert.Equal(HttpStatusCode.Accepted, started.StatusCode);
            ids.Add((await started.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id").GetString());
            while (!(await GetAsync(mes, "/api/status")).GetProperty("sockets").EnumerateArray()
                .Any(each => Text(each, "run") == ids[^1] && Text(each, "state") == "pass"))
            {
                await Task.Yield();
            }

            Assert.Equal("pass", Text(await GetAsync(mes, $"{started.Headers.Location}"), "verdict"));
        }

        var first = await GetAsync(mes, "/api/runs?limit=2");
        var second = await GetAsync(mes, $"/api/runs?cursor={Text(first, "cursor")}");
        var third = await GetAsync(mes, $"/api/runs?cursor={Text(second, "cursor")}");
        JsonElement[] pages = [first, second, third];
        Assert.Equal(ids, pages.SelectMany(page => page.GetProperty("runs").EnumerateArray()).Select(run => Text(run, "id")));
        Assert.Equal([true, false, false], pages.Select(page => page.GetProperty("more").GetBoolean()));
        Assert.Equal(Text(second, "cursor"), Text(third, "cursor"));

        var unit = await GetAsync(mes, $"/api/units/{Uri.EscapeDataString("12/34 <b>")}");
        var shown = (await station.CommandAsync("show", "12/34 <b>", "--json")).Expect(0).Json;
        Assert.True(JsonElement.DeepEquals(shown.GetProperty("runs"), unit.GetProperty("runs")));
        Assert.Equal(("L1", "mes-engineer"), (Text(unit.GetProperty("runs")[0], "lot"), Text(unit.GetProperty("runs")[0], "operator")));

        await RefusedAsync(404, "no run of", mes.GetAsync("/api/units/nobody"));
        await RefusedAsync(400, "cursor", mes.GetAsync("/api/runs?cursor=17"));
        await RefusedAsync(400, "limit", mes.GetAsync("/api/runs?limit=many"));
        await RefusedAsync(400, "one of A, B", mes.PostAsJsonAsync("/api/runs", new { scan = "U4" }));
        await RefusedAsync(400, "serail", mes.PostAsJsonAsync("/api/runs", new { serail = "U4" }));
        await RefusedAsync(400, "limit is 64", mes.PostAsJsonAsync("/api/runs", new { socket = "A", scan = new string('x', 65) }));
    }

    [Fact]
    public async Task A_run_that_ends_late_is_not_skipped_by_a_cursor()
    {
        using var folder = new TempFolder();
        var data = new DataFolder(folder.Path);
        using var journal = await Journal.OpenAsync(data, simulated: true);
        var (slow, quick) = (Begun("SLOW"), Begun("QUICK"));
        await journal.BeginAsync(slow);
        await journal.BeginAsync(quick);
        await journal.EndAsync(quick.End(Ending.Operator, 1));
        Assert.Equal(quick.Id, Assert.Single(await new RunFeed(data).AfterAsync(null, 10)).Id);
        await journal.EndAsync(slow.End(Ending.Operator, 9));
        Assert.Equal(slow.Id, Assert.Single(await new RunFeed(data).AfterAsync(quick.Id, 10)).Id);

        static RunRecord Begun(string serial) => new()
        {
            Id = Guid.CreateVersion7(),
            Serial = serial,
            Product = "P",
            Operation = "test",
            Station = "S",
            Socket = serial,
            Simulated = true,
            Started = DateTimeOffset.UnixEpoch,
            Software = "0",
            Sequence = new("1", "", "", []),
        };
    }

    [Fact]
    public async Task Every_documented_route_but_the_health_check_needs_a_token_of_the_right_role()
    {
        const string Held = Sequence + "\n  - { name: go, do: prompt, with: { message: Go on? } }";
        await using var station = await new ServedStation().WithSequence(Held).SimulateAsync();
        using var nobody = await station.ClientAsync();
        var document = await GetAsync(nobody, "/api/openapi.json");
        List<(string Method, string Path)> routes =
        [
            .. from path in document.GetProperty("paths").EnumerateObject()
               from method in path.Value.EnumerateObject()
               select (method.Name, path.Name),
        ];
        Assert.Equal(
            ["get /api/health", "get /api/runs", "get /api/runs/{id}", "get /api/status", "get /api/units/{serial}", "post /api/runs"],
            routes.Select(route => $"{route.Method} {route.Path}").Order(StringComparer.Ordinal));
        Assert.Contains("\"warn_min\"", document.GetRawText(), StringComparison.Ordinal);
        foreach (var (method, path) in routes)
        {
            var answer = await nobody.SendAsync(new(new(method), path.Replace("{id}", $"{Guid.Empty}")));
            Assert.Equal((path, path == "/api/health" ? 200 : 401), (path, (int)answer.StatusCode));
        }

        using HttpClient tester = await station.ClientAsync(Role.Operator), reader = await station.ClientAsync(Role.Quality);
        await RefusedAsync(403, "role", tester.GetAsync("/api/runs"));
        await RefusedAsync(403, "role", reader.PostAsJsonAsync("/api/runs", new { scan = "U1" }));
        Assert.Equal(HttpStatusCode.Accepted, (await tester.PostAsJsonAsync("/api/runs", new { scan = "U1" })).StatusCode);
        await RefusedAsync(409, "still testing", tester.PostAsJsonAsync("/api/runs", new { scan = "U2" }));
        (await station.CommandAsync("token", "revoke", "mes-operator")).Expect(0);
        await RefusedAsync(401, "token", tester.GetAsync("/api/status"));
    }

    [Fact]
    public async Task A_real_station_asks_for_sign_in_serves_https_and_answers_only_to_its_own_names()
    {
        await using var station = new ServedStation().WithSequence(Sequence);
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        station.Product.Folder.Write("site.pem", $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");
        await station.StartAsync("sequence.yaml", "--urls", "https://127.0.0.1:0", "--certificate", "site.pem", "--host", "eol-1.example");
        Assert.Contains("station user add", station.Process.Shown, StringComparison.Ordinal);

        using var client = new HttpClient(new HttpClientHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            ServerCertificateCustomValidationCallback = (_, served, _, _) => served.Thumbprint == certificate.Thumbprint,
        });
        client.BaseAddress = new(station.Url);
        foreach (var path in new[] { "/", "/prompts/picture?socket=A", "/_blazor/negotiate" })
        {
            Assert.Equal((path, "/sign-in"), (path, (await client.GetAsync(path)).Headers.Location?.AbsolutePath));
        }

        Assert.InRange((await client.GetByteArrayAsync("/assets/blazor.web.js")).Length, 100_000, 1_000_000);
        Assert.Equal(200, await StatusAsync("Host", "eol-1.example"));
        Assert.Equal(400, await StatusAsync("Host", "other.example"));
        Assert.Equal(403, await StatusAsync("Origin", "https://127.0.0.1:1"));

        var taken = await station.CommandAsync("serve", "--urls", station.Url.Replace("https", "http"));
        Assert.Contains("Cannot listen", taken.Expect(3).Errors, StringComparison.Ordinal);

        async Task<int> StatusAsync(string header, string value) =>
            (int)(await client.SendAsync(new(HttpMethod.Get, "/sign-in") { Headers = { { header, value } } })).StatusCode;
    }

    [Fact]
    public async Task Once_there_are_users_an_override_on_the_command_line_needs_an_engineers_password()
    {
        using var product = new ProductFolder().WithSequence(Sequence.Replace("min: 1", "min: 2"));
        var added = await StationProcess.PipeAsync("right password\n", product.Folder.Path, "user", "add", "ada", "--json");
        Assert.Equal("admin", Text(added.Expect(0).Json, "role"));
        string[] run = ["run", "sequence.yaml", "--no-pdf", "--scan", "U1"];
        (await StationProcess.RunAsync(product.Folder.Path, run)).Expect(1);

        foreach (var (password, exitCode) in new[] { ("", 2), ("wrong password", 2), ("right password", 1) })
        {
            using var station = new StationProcess(
                product.Folder.Path,
                StationProcess.Command([.. run, "--override", "why", "--engineer", "ADA"]),
                [new("STATION_PASSWORD", password)]);
            (await station.FinishAsync()).Expect(exitCode);
        }

        var audit = (await StationProcess.RunAsync(product.Folder.Path, "audit", "--json")).Expect(0).Json.EnumerateArray().ToList();
        Assert.Equal(["user-changed", "sign-in-refused", "override"], audit.Select(entry => Text(entry, "action")));
        Assert.Equal("ada", Text(audit[^1], "actor"));
    }

    private static string Text(JsonElement json, string name) => json.GetProperty(name).GetString();

    private static Task<JsonElement> GetAsync(HttpClient client, string path) => client.GetFromJsonAsync<JsonElement>(path);

    private static async Task RefusedAsync(int status, string cause, Task<HttpResponseMessage> asking)
    {
        var answer = await asking;
        Assert.Equal(status, (int)answer.StatusCode);
        Assert.Contains(cause, Text(await answer.Content.ReadFromJsonAsync<JsonElement>(), "detail"), StringComparison.Ordinal);
    }
}
