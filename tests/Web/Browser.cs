using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Station.Tests.Web;

/// <summary>One Chromium for all the browser tests, which run one after another.</summary>
[CollectionDefinition(Name)]
public sealed class Browser : ICollectionFixture<Browser>, IAsyncLifetime
{
    public const string Name = "Browser";

    // Only so that a hang ends the test. Nothing is asserted about time.
    private const int Patience = 60_000;

    private IPlaywright playwright;
    private IBrowser browser;

    /// <summary>From STATION_CHROMIUM, or else from the PATH.</summary>
    internal static string Program => Environment.GetEnvironmentVariable("STATION_CHROMIUM")
        ?? (from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            from name in (string[])["chromium", "chromium-browser", "google-chrome"]
            select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public async Task InitializeAsync()
    {
        if (Program is not null)
        {
            Assertions.SetDefaultExpectTimeout(Patience);
            playwright = await Playwright.CreateAsync();
            browser = await playwright.Chromium.LaunchAsync(new()
            {
                ExecutablePath = Program,
                Args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-gpu"],
            });
        }
    }

    public async Task DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? default);
        playwright?.Dispose();
    }

    /// <summary>A page with cookies of its own, as on another screen. Disposing of the station closes it.</summary>
    internal async Task<IPage> OpenAsync(ServedStation station, string path = "/", string locale = "en-GB", int width = 1366)
    {
        var context = await browser.NewContextAsync(new()
        {
            BaseURL = station.Url,
            Locale = locale,
            ViewportSize = new() { Width = width, Height = width * 9 / 16 },
        });
        station.Screens.Add(context);
        context.SetDefaultTimeout(Patience);
        context.Request += (_, request) => station.Requested.Add(request.Url);
        var page = await context.NewPageAsync();
        await page.GotoAsync(path);
        return page;
    }
}

internal static class Pages
{
    /// <summary>Demands that axe finds nothing serious. If STATION_SCREENSHOTS names a folder, the page's picture goes there.</summary>
    public static async Task InspectAsync(this IPage page, string name)
    {
        await page.LoadedAsync();
        if (Environment.GetEnvironmentVariable("STATION_SCREENSHOTS") is { } folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png"), FullPage = true });
        }

        var serious = (await page.RunAxe()).Violations.Where(violation => violation.Impact is "serious" or "critical").ToList();
        Assert.True(serious is [], string.Join('\n', serious.Select(each => $"{name}: {each.Id} at {each.Nodes[0].Html}")));
    }

    /// <summary>From the sign-in page.</summary>
    public static async Task SignInAsync(this IPage page, string name, string password = ServedStation.Password)
    {
        await page.FillAsync("input[name=name]", name);
        await page.FillAsync("input[name=password]", password);
        await page.EvaluateAsync("() => { window.leaving = true; }");
        await page.ClickAsync("button.primary");
        await page.LoadedAsync();
    }

    /// <summary>
    /// Waits for a page that has all its scripts and is not being left. It asks the document, since Playwright's WaitForLoadStateAsync
    /// looks for the load event before it subscribes, and misses one that comes in between.
    /// </summary>
    public static Task LoadedAsync(this IPage page) =>
        page.WaitForFunctionAsync("() => document.readyState === 'complete' && !window.leaving");

    public static Task ShowsAsync(this IPage page, string selector, string text) =>
        Assertions.Expect(page.Locator(selector)).ToContainTextAsync([text]);
}

internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Browser.Program is null ? "This needs Chromium, on the PATH or in STATION_CHROMIUM." : null;
}
