namespace Station.Tests.Manual;

public sealed class ShownCommandTests
{
    private const string Tested = "station init . && station run sequence.yaml --simulate --no-pdf --scan LE26110042";

    private static readonly Page Server = Page.All.Single(page => page.Name == "docs/server.md");

    /// <summary>What each page takes for granted.</summary>
    private static readonly Dictionary<string, string> Before = new()
    {
        ["docs/api.md"] = $"{Tested} && station serve",
        ["docs/backup.md"] = Tested,
        ["docs/formats.md"] =
            $"""
            {Tested} --data other
            station export --data other --format openhtf --out reports && station export --data other --format csv --out old-line.csv
            """,
        ["docs/line.md"] = $"{Tested} && station user add wei --role engineer",
        ["docs/operating.md"] = "station init engine",
        ["docs/quality.md"] = Tested,
        ["docs/sequences.md"] = "station init .",
    };

    public static TheoryData<string> Pages =>
        [.. Page.All.Where(page => page != Server && Reader.CommandsOf(page) is [_, ..]).Select(page => page.Name)];

    [UnixTheory]
    [MemberData(nameof(Pages))]
    public Task A_pages_commands_succeed_in_their_order(string name) => Reader.FollowAsync(
        Page.All.Single(page => page.Name == name),
        Before.GetValueOrDefault(name, ""),
        line => line.Replace("station run sequence.yaml --scan", "station run sequence.yaml --simulate --scan")

            // Fewer units than a reader would get, to spare the time.
            .Replace("station demo", "station demo --units 3"));

    [Collection(Postgres.Collection)]
    public sealed class OnTheServer
    {
        [Fact]
        public async Task The_servers_commands_succeed_in_their_order()
        {
            var database = await (await Postgres.Shared).CreateAsync();
            await Reader.FollowAsync(Server, Tested, line => line
                .Replace("Host=127.0.0.1;Database=factory;Username=station;Password=...", database.Connection())
                .Replace("Host=127.0.0.1;Database=factory;Username=station_owner", database.Connection("owner"))
                .Replace("serve sequence.yaml", "serve sequence.yaml --simulate"));
        }
    }
}
