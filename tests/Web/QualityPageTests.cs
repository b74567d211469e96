using System.IO.Compression;
using System.Net;
using Microsoft.Playwright;
using Station.Tests.Reports;
using Station.Web;
using static Microsoft.Playwright.Assertions;

namespace Station.Tests.Web;

[Collection(Browser.Name)]
public sealed class QualityPageTests(Browser browser)
{
    [BrowserFact]
    public async Task A_month_of_demo_shows_its_troubles_unprompted_and_leads_from_a_chart_to_a_units_PDF()
    {
        await using var station = new ServedStation();
        (await station.CommandAsync("demo", "--days", "30", "--units", "240")).Expect(0);
        var page = await browser.OpenAsync(await station.StartAsync(), "/quality");

        await page.ShowsAsync(".alert", "Socket C of EOL-1 fails more units than the others");
        await page.ShowsAsync(".alert", "Lot L2610F is drifting: temperature");
        await Expect(page.Locator(".alert", new() { HasText = "Socket" })).ToHaveCountAsync(1);
        await Expect(page.Locator(".alert", new() { HasText = "drifting" })).ToHaveCountAsync(1);
        await page.ShowsAsync(".headlines div", "Units 240");
        await page.InspectAsync("quality");

        await page.ClickAsync(".tabs >> text=Yield");
        await page.SelectOptionAsync("[name=by]", "socket");
        await page.ClickAsync("button.primary");
        await page.ShowsAsync("figcaption", "Yield by socket");
        await page.InspectAsync("quality-yield");
        await page.ClickAsync("svg a[aria-label^='C: 60 units']");
        await page.ShowsAsync("h1", "What fails?");
        Assert.Contains("socket=C", page.Url, StringComparison.Ordinal);
        await page.InspectAsync("quality-failures");
        await page.ClickAsync("svg a[aria-label^='dmd.training: training_holes']");
        await page.ShowsAsync("h2", "Passed on retest");
        var serial = await page.Locator("tbody a").First.InnerTextAsync();
        await page.ClickAsync("tbody a");
        await page.ShowsAsync("h1", serial);
        await page.ShowsAsync("td", "LB" + serial[2..]);
        await page.InspectAsync("unit");

        var (failed, passed) = (await DownloadAsync(page, "text=PDF >> nth=0"), await DownloadAsync(page, "text=PDF >> nth=1"));
        Assert.All(["Test report", serial, "training_holes"], text => Assert.Contains(text, PdfText.Pages(failed.WriteTo)[0]));
        Assert.All(["Test certificate", serial], text => Assert.Contains(text, PdfText.Pages(passed.WriteTo)[0]));
        Assert.Contains(serial, await new StreamReader(await DownloadAsync(page, "td >> text=trace")).ReadLineAsync());

        await TourAsync(page);
        var chinese = await browser.OpenAsync(station, "/quality", locale: "zh-CN");
        await chinese.ShowsAsync(".alert", "批次 L2610F 正在漂移");
        await chinese.InspectAsync("quality-chinese");
        Assert.Contains("测试座 C", PdfText.Pages((await DownloadAsync(chinese, "text=良率报告")).WriteTo)[0]);
        Assert.All(station.Requested, url => Assert.StartsWith(station.Url, url, StringComparison.Ordinal));
    }

    [BrowserFact]
    public async Task Odd_serials_stay_text_and_every_page_and_file_keeps_to_its_roles()
    {
        string[] serials = ["<img src=x>", "A/1 %2F?#", "..", "序列 1.pdf"];
        using var history = new History();
        var runs = serials.Select(serial => history.Volts(serial, 9) with { Lot = "<i>&lot=" }).ToList();
        await using var station = await new ServedStation().WithUsersAsync();
        await History.AddAsync(station.Data, runs);
        var page = await browser.OpenAsync(await station.StartAsync(), "/units");

        string[] open = [Address.OfUnit(serials[0]), $"/unit-files/certificate?serial=..&run={runs[2].Id}"];
        string[] guarded =
        [
            "/quality", "/quality/recall", "/quality/files/report.pdf", "/quality/files/yield.pdf", "/quality/files/recall.csv",
            "/quality/files/runs/atml",
        ];
        Assert.DoesNotContain(200, await StatusesAsync([.. open, .. guarded, $"/unit-files/trace?serial=x&run={runs[0].Id}"]));
        await page.SignInAsync("operator");
        Assert.All(await StatusesAsync(open), status => Assert.Equal(200, status));
        Assert.DoesNotContain(200, await StatusesAsync(guarded));

        await page.FillAsync("[name=serial]", "img");
        await page.Keyboard.PressAsync("Enter");
        await page.ClickAsync(".serials a");
        await Expect(page.Locator("h1")).ToHaveTextAsync(serials[0]);

        await page.GotoAsync("/sign-in?back=/quality/yield%3Fby=lot");
        await page.SignInAsync("quality");
        Assert.All(await StatusesAsync(guarded), status => Assert.Equal(200, status));
        await page.ClickAsync("tbody a");
        await page.ClickAsync("tbody a");
        await Expect(page.Locator("[name=lot]")).ToHaveValueAsync("<i>&lot=");
        foreach (var serial in serials)
        {
            await page.GetByRole(AriaRole.Link, new() { Name = serial, Exact = true }).ClickAsync();
            await Expect(page.Locator("h1")).ToHaveTextAsync(serial);
            await page.GoBackAsync();
        }

        using var zip = new ZipArchive(await DownloadAsync(page, "text=OpenHTF"));
        Assert.Equal(serials.Length, zip.Entries.Count);
        (string, string)[] mistakes = [("yield?from=March", "a date written as"), ("what-if?sequence=../sequence.yaml", "no proposed")];
        foreach (var (terms, cause) in mistakes)
        {
            Assert.Equal((int)HttpStatusCode.BadRequest, (await page.GotoAsync($"/quality/{terms}"))!.Status);
            await page.ShowsAsync(".notice", cause);
        }

        async Task<int[]> StatusesAsync(string[] paths) =>
            await Task.WhenAll(paths.Select(async path => (await page.APIRequest.GetAsync(path, new() { MaxRedirects = 0 })).Status));
    }

    /// <summary>The other questions, each reached as a user would.</summary>
    private static async Task TourAsync(IPage page)
    {
        await page.GotoAsync("/quality");
        await page.ClickAsync(".alert >> text=is drifting");
        await page.ShowsAsync("td", "1. A point beyond three sigma");
        await page.InspectAsync("quality-temperature");
        await page.ClickAsync(".tabs >> text=Capability");
        await page.ShowsAsync("figcaption", "White points of LE-3310");
        await page.InspectAsync("quality-capability");

        await page.ClickAsync(".tabs >> text=Product or tester");
        await page.FillAsync("[name=measurement]", "efficacy");
        await page.ClickAsync("button.primary");
        await page.ShowsAsync(".headlines div", "5 × 4 × 2");
        await page.InspectAsync("quality-gauge");

        await page.ClickAsync(".tabs >> text=What if");
        await page.SelectOptionAsync("[name=sequence]", "proposals/cooler.yaml");
        await page.ClickAsync("button.primary");
        await page.ShowsAsync("td", "(limit 15 to 50)");
        await page.ShowsAsync("td", "Stopped too early to tell");
        await page.InspectAsync("quality-what-if");

        await page.ClickAsync(".tabs >> text=Recall");
        await page.InspectAsync("quality-recall");
        await page.ClickAsync("td >> text=1.2.0");
        await page.ShowsAsync(".headlines div", "Units 12");
        Assert.Equal(
            13, (await new StreamReader(await DownloadAsync(page, "text=This list (CSV)")).ReadToEndAsync()).Count(c => c == '\n'));
    }

    private static async Task<MemoryStream> DownloadAsync(IPage page, string link)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync(link));
        return new(await File.ReadAllBytesAsync(await download.PathAsync()));
    }
}
