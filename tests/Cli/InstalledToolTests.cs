using System.Reflection;
using System.Text.RegularExpressions;
using Station.Tests.Reports;

namespace Station.Tests.Cli;

/// <summary>The package that <c>dotnet pack</c> makes of what has just been built, installed and used outside the checkout.</summary>
public sealed class InstalledToolTests : IDisposable
{
    private static readonly string Dotnet = StationProcess.Command()[0];

    private readonly TempFolder folder = new();

    private string Tool => folder[Path.Combine("tools", OperatingSystem.IsWindows() ? "station.exe" : "station")];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_installed_tool_has_its_fonts_examples_and_pages()
    {
        await InstallAsync();

        (await RunAsync(Tool, "demo", "--units", "1")).Expect(0);
        (await RunAsync(Tool, "init", "engine")).Expect(0);
        (await RunAsync(Tool, "check", "engine/sequence.yaml")).Expect(0);

        // Chinese is in a font of its own.
        folder.Write(
            "plain.yaml",
            "product: 光机\nversion: 1\nsteps: [{ name: n, do: compute, with: { expression: 1 }, limits: { n: { min: 1 } } }]");
        (await RunAsync(Tool, "run", "plain.yaml", "--scan", "U1", "--data", "plain")).Expect(0);
        var certificate = await File.ReadAllBytesAsync(Assert.Single(Directory.GetFiles(folder["plain/reports"])));
        Assert.Contains("光机", PdfText.Pages(file => file.Write(certificate))[0]);
        Assert.Equal(2, Directory.GetFiles(folder["station-data/reports"], "*.pdf").Length);
        var licences = Directory.GetFiles(Path.Combine(Repository.Root, "reports", "Fonts"), "*.txt");
        Assert.Superset(
            licences.Select(Path.GetFileName).Append("LICENSE").ToHashSet(),
            Directory.GetFiles(folder["tools"], "*", SearchOption.AllDirectories).Select(Path.GetFileName).ToHashSet());

        using var serving = Start(Tool, "serve", "engine/sequence.yaml", "--simulate", "--urls", "http://127.0.0.1:0");
        await serving.SeenAsync("Serving ");
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new(Regex.Match(serving.Shown, @"http://127\.0\.0\.1:\d+").Value),
        };
        var page = await browser.GetStringAsync("/");
        var assets = Regex.Matches(page, "\"(/?assets/[^\"]+)\"").Select(match => match.Groups[1].Value).ToList();
        Assert.Contains("LE-3310", page);
        Assert.InRange((await browser.GetByteArrayAsync(Assert.Single(assets, path => path.Contains("blazor")))).Length, 150_000, 400_000);
        await Assert.AllAsync(assets, async path => Assert.NotEmpty(await browser.GetByteArrayAsync(path)));
        Assert.Contains("<svg", await browser.GetStringAsync("/quality"));
    }

    private async Task InstallAsync()
    {
        var configuration = typeof(InstalledToolTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        (await RunAsync(
            Dotnet, "pack", Path.Combine(Repository.Root, "station", "Cli"), "--no-build", "-c", configuration, "-o", "packages",
            $"-p:PublishDir={folder["published"]}/", "--disable-build-servers")).Expect(0);

        // No source but that folder, and no copy from an earlier installation.
        folder.Write("nuget.config", "<configuration><packageSources><clear /></packageSources></configuration>");
        using var install = new StationProcess(
            folder.Path,
            [Dotnet, "tool", "install", "Station.Tool", "--source", folder["packages"], "--tool-path", "tools"],
            [new("NUGET_PACKAGES", folder["cache"])]);
        (await install.FinishAsync()).Expect(0);
    }

    private StationProcess Start(params string[] command) => new(folder.Path, command);

    private async Task<Finished> RunAsync(params string[] command)
    {
        using var process = Start(command);
        return await process.FinishAsync();
    }
}
