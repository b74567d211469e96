using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Station.Db;
using Station.Web;

namespace Station.Tests.Web;

/// <summary><c>station serve</c> as a real process on a free loopback port, in a folder that <c>init</c> filled.</summary>
internal sealed partial class ServedStation : IAsyncDisposable
{
    public const string Password = "correct horse";

    private string[] arguments;

    public ProductFolder Product { get; } = new();

    public StationProcess Process { get; private set; }

    public string Url { get; private set; }

    public List<IBrowserContext> Screens { get; } = [];

    public ConcurrentBag<string> Requested { get; } = [];

    public DataFolder Data => new(Product.Data);

    public Accounts Accounts => new(Data, "EOL-1", "the test", TimeProvider.System);

    /// <summary>Replaces the station file with one that has only these sockets, for the simulator.</summary>
    public ServedStation WithSockets(string names, string more = "")
    {
        Product.Folder.Write(
            "station.yaml", $"station: EOL-1\n{more}\nsockets:\n{string.Concat(names.Select(name => $"  {name}: {{}}\n"))}");
        return this;
    }

    public ServedStation WithSequence(string yaml)
    {
        Product.WithSequence(yaml);
        return this;
    }

    /// <summary>Adds a user for each role, named as the role is. The operator's badge is <c>BADGE-7</c>.</summary>
    public async Task<ServedStation> WithUsersAsync()
    {
        foreach (var role in Enum.GetValues<Role>())
        {
            await Accounts.AddUserAsync(role.Name(), new(role, Password, role == Role.Operator ? "BADGE-7" : null));
        }

        return this;
    }

    public Task<ServedStation> SimulateAsync(int speed = 1000) =>
        StartAsync("sequence.yaml", "--simulate", "--no-pdf", "--speed", $"{speed}");

    /// <param name="serve">What follows <c>serve</c>, apart from the data folder.</param>
    public Task<ServedStation> StartAsync(params string[] serve)
    {
        arguments = serve;
        return ListenAsync(serve.Contains("--urls") ? [] : ["--urls", "http://127.0.0.1:0"]);
    }

    /// <summary>Starts it again on the same port, once it has ended.</summary>
    public async Task RestartAsync()
    {
        await Process.ExitAsync();
        Process.Dispose();
        await ListenAsync(["--urls", Url]);
    }

    public Task<Finished> CommandAsync(params string[] command) =>
        StationProcess.RunAsync(Product.Folder.Path, [.. command, "--data", Product.Data]);

    public async Task<IReadOnlyList<RunRecord>> RunsOfAsync(string serial)
    {
        using var records = await Records.OpenAsync(Data);
        return await records.RunsOfAsync(serial, new(TimeZoneInfo.Utc));
    }

    /// <summary>A client that follows no redirect, with a new token of this role if one is given.</summary>
    public async Task<HttpClient> ClientAsync(Role? role = null) =>
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false })
        {
            BaseAddress = new(Url),
            DefaultRequestHeaders =
            {
                Authorization = role is { } given ? new("Bearer", await Accounts.AddTokenAsync($"mes-{given.Name()}", given)) : null,
            },
        };

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(Screens.Select(screen => screen.CloseAsync()));
        Process?.Dispose();
        Product.Dispose();
    }

    private async Task<ServedStation> ListenAsync(string[] urls)
    {
        Process = new(Product.Folder.Path, StationProcess.Command(["serve", .. arguments, "--data", Product.Data, .. urls]));
        await Process.SeenAsync("Serving ");
        Url = Address().Match(Process.Shown).Groups[1].Value;
        return this;
    }

    [GeneratedRegex(@" on (https?://127\.0\.0\.1:\d+)")]
    private static partial Regex Address();
}
