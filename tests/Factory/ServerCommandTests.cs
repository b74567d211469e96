using System.Net;
using System.Text.Json;
using Station.Db;
using Station.Tests.Web;
using static Station.Tests.Factory.FactoryRig;

namespace Station.Tests.Factory;

[Collection(Postgres.Collection)]
public sealed class ServerCommandTests : IDisposable
{
    private readonly History history = new();

    public void Dispose() => history.Dispose();

    [Fact]
    public async Task Commands_migrate_deliver_and_answer_as_the_station_does_and_show_no_password()
    {
        var database = await NewDatabaseAsync(migrated: false);
        await history.AddAsync(history.Volts("U1", 9), history.Volts("U1", 3.3));

        (await RunAsync("db", "migrate", "--server", database.Connection("owner"))).Expect(0);
        var refused = (await RunAsync("sync", "--server", database.Connection().Replace(Postgres.Password, "hunter2"))).Expect(3);
        Assert.Contains("password authentication failed", refused.Errors);
        Assert.DoesNotContain("hunter2", refused.Output + refused.Errors);
        var synced = (await RunAsync("sync", "--json", "--server", database.Connection())).Expect(0);
        Assert.Equal(2, synced.Json.GetProperty("delivered").GetInt32());
        Assert.Equal("EOL-1", Assert.Single(await Station.Db.StationRoll.ListAsync(database.As("quality"))).Name);

        using var asked = new StationProcess(
            history.Path,
            StationProcess.Command("show", "U1", "--json", "--data", "elsewhere"),
            [new(FactoryServer.Variable, database.Connection("quality"))]);
        Assert.Equal((await RunAsync("show", "U1", "--json")).Expect(0).Output, (await asked.FinishAsync()).Expect(0).Output);
    }

    [Fact]
    public async Task Without_a_sequence_the_site_answers_from_the_server()
    {
        var database = await NewDatabaseAsync();
        var run = history.Volts("U1", 9);
        await history.AddAsync(run);
        await history.Folder.SyncAsync(database);
        await using var site = await new ServedStation().StartAsync("--server", database.Connection());
        using var client = await site.ClientAsync(Role.Engineer);

        var stored = JsonElement.Parse(Assert.Single(await history.Folder.RunsAsync()));
        Assert.True(JsonElement.DeepEquals(stored, await GetAsync(client, $"/api/runs/{run.Id}")));
        Assert.True(JsonElement.DeepEquals(stored, (await GetAsync(client, "/api/runs")).GetProperty("runs")[0]));
        Assert.True(JsonElement.DeepEquals(stored, (await GetAsync(client, "/api/units/U1")).GetProperty("runs")[0]));
        Assert.Equal("EOL-1", (await GetAsync(client, "/api/status")).GetProperty("stations")[0].GetProperty("name").GetString());
        Assert.Equal("ok", (await GetAsync(client, "/api/health")).GetProperty("status").GetString());

        using var browser = await site.ClientAsync();
        Assert.Contains("SIMULATED", await browser.GetStringAsync("/units/U1"));
        Assert.Contains("rail: volts", await browser.GetStringAsync("/quality/failures"));
        Assert.Contains($"{run.Id},U1", await browser.GetStringAsync("/quality/files/runs/csv"));
    }

    [Fact]
    public async Task A_station_tests_on_while_the_server_refuses_it_shows_the_backlog_and_delivers_it_by_itself()
    {
        var database = await NewDatabaseAsync();
        await database.ExecuteAsync($"REVOKE CONNECT ON DATABASE {database.Name} FROM PUBLIC");
        await using var station = await new ServedStation()
            .WithSequence("product: P\nversion: 1\nsteps: [{ name: m, do: compute, with: { expression: 1 }, limits: { m: { min: 0 } } }]")
            .StartAsync("sequence.yaml", "--simulate", "--no-pdf", "--server", database.Connection());
        using HttpClient mes = await station.ClientAsync(Role.Engineer), browser = await station.ClientAsync();
        (await mes.PostAsync("/api/runs", new StringContent("""{"scan": "U1"}""", null, "application/json"))).EnsureSuccessStatusCode();

        // The token's entry in the audit log, and the run.
        await Eventually.HoldsAsync(async () => (await browser.GetStringAsync("/")).Contains("2 to send, oldest"));
        var delivery = (await GetAsync(mes, "/api/status")).GetProperty("delivery");
        Assert.Contains("permission denied", delivery.GetProperty("problem").GetString());
        browser.DefaultRequestHeaders.AcceptLanguage.Add(new("zh"));
        Assert.Contains("服务器不可用 · 2 条待上传", WebUtility.HtmlDecode(await browser.GetStringAsync("/")));

        await database.ExecuteAsync($"GRANT CONNECT ON DATABASE {database.Name} TO PUBLIC");
        await Eventually.HoldsAsync(async () => WebUtility.HtmlDecode(await browser.GetStringAsync("/")).Contains("服务器已同步"));
        Assert.Equal(await station.Data.RunsAsync(), await database.As().RunsAsync());
    }

    private static async Task<JsonElement> GetAsync(HttpClient client, string route) =>
        JsonElement.Parse(await client.GetStringAsync(route));

    private Task<Finished> RunAsync(params string[] arguments) => StationProcess.RunAsync(history.Path, arguments);
}
