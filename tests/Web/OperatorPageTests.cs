using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Station.Tests.Web;

[Collection(Browser.Name)]
public sealed class OperatorPageTests(Browser browser)
{
    /// <summary>A powered unit that waits for the operator, and then for days.</summary>
    private const string Held = ProductFolder.Powered
        + """
          - name: lit
            do: prompt
            with: { message: { en: 'Is the <b>logo</b> lit?', zh: 标志是否点亮？ }, picture: logo.png }
          - name: hours
            do: prompt
            with: { message: How long shall it soak?, choices: [never, long] }
          - name: soak
            do: wait
            if: hours == 'long'
            with: { time: 100 h }
        """;

    [BrowserFact]
    public async Task A_verdict_is_shown_by_word_and_sound_and_held_until_the_next_scan()
    {
        await using var station = await new ServedStation().SimulateAsync();
        var page = await browser.OpenAsync(station);
        await page.LiveAsync();
        await page.ListenAsync();
        await page.InspectAsync("ready");

        await page.ScanAsync("010952012345678810L2611A\u001D21LE26110042");
        await page.StateAsync("pass");
        await page.ShowsAsync("#socket-A", "PASS");
        await page.ShowsAsync(".serial", "LE26110042");
        await page.ShowsAsync("#yield", "100 %");
        await page.HeardAsync(1320);
        await page.InspectAsync("pass");
        Assert.Equal(("L2611A", Verdict.Pass), (await station.RunsOfAsync("LE26110042")).Select(run => (run.Lot, run.Verdict)).Single());

        // The next unit is in the socket now, and must not stand under the last one's PASS.
        await page.ScanAsync("<b>LE1</b>");
        await page.StateAsync("refused");
        await Expect(page.Locator("#socket-A")).Not.ToContainTextAsync("PASS");
        await page.ShowsAsync(".cause", "'<b>LE1</b>' does not match");
        await page.InspectAsync("refused");

        await page.SelectOptionAsync("#defect", "hot");
        await page.PushAsync("Test next unit");
        await page.StateAsync("fail");
        await page.ShowsAsync(".finding", "temperature");
        await page.ShowsAsync(".finding", "limit 15 to 60");
        await page.ShowsAsync(".advice", "repair");
        await page.ShowsAsync("#yield", "50 %");
        await page.HeardAsync(196);
        await page.InspectAsync("fail");

        await page.PushAsync("Retest");
        await page.StateAsync("pass");
        await page.ShowsAsync("#passed", "2");
        await page.ShowsAsync("#yield", "50 %");

        await page.SelectOptionAsync("#defect", "colorimeter-silent");
        await page.PushAsync("Test next unit");
        await page.ShowsAsync(".verdict", "STATION FAULT");
        await page.ShowsAsync(".cause", "colorimeter");
        await page.InspectAsync("fault");
        Assert.All(station.Requested, url => Assert.StartsWith(station.Url, url, StringComparison.Ordinal));
    }

    [BrowserFact]
    public async Task A_run_outlives_its_browser_and_every_screen_shows_the_same_until_Stop()
    {
        await using var station = await new ServedStation().WithSequence(Held).SimulateAsync();
        var first = await browser.OpenAsync(station);
        await first.ScanAsync("LE26110042");
        await first.ShowsAsync(".question", "Is the <b>logo</b> lit?");
        await first.WaitForFunctionAsync("() => document.querySelector('.question img').naturalWidth > 0");
        await first.InspectAsync("prompt");

        await first.ReloadAsync();
        await first.PushAsync("Yes");
        await first.ShowsAsync(".question", "How long");
        await first.Context.CloseAsync();

        var second = await browser.OpenAsync(station, width: 1920);
        await AnswerAsync(second, "A", "long");
        await second.ShowsAsync(".step", "soak");
        await second.ReloadAsync();
        await second.ShowsAsync(".step", "soak");
        await second.ShowsAsync(".serial", "LE26110042");
        await second.InspectAsync("testing-1920");

        await second.PushAsync("Stop");
        await second.ShowsAsync(".verdict", "STOPPED");
        await second.InspectAsync("stopped-1920");
        var run = Assert.Single(await station.RunsOfAsync("LE26110042"));
        Assert.Equal((Verdict.Aborted, Ending.Operator), (run.Verdict, run.Ended));
    }

    [BrowserFact]
    public async Task A_killed_or_frozen_server_hides_the_verdict_and_the_page_comes_back_by_itself()
    {
        await using var station = await new ServedStation().WithSockets("AB").WithSequence(Held).SimulateAsync();
        var page = await browser.OpenAsync(station);
        await page.ScanAsync("LOT:L7", "SOCKET:A", "LE26110001");
        await AnswerAsync(page, "A", "Yes", "never");
        await page.StateAsync("pass");
        await page.ScanAsync("SOCKET:B", "LE26110002");
        await page.StateAsync("asking", "B");

        // A frozen process closes no connection, like a pulled cable.
        await station.Process.SignalAsync("STOP");
        await Expect(page.GetByText("NO CONTACT")).ToBeVisibleAsync();
        await Expect(page.Locator("#socket-A .verdict")).ToBeHiddenAsync();
        await page.InspectAsync("lost");
        await page.KeysAsync("SOCKET:A\rLE26110003\r");
        await station.Process.SignalAsync("CONT");

        // The unit that was scanned meanwhile is in socket A now, and must not stand under the last one's PASS.
        await page.LiveAsync();
        Assert.Equal("READY", await page.InnerTextAsync("#socket-A .verdict"));
        await page.ShowsAsync("#notice", "missed");

        await station.Process.SignalAsync("KILL");
        await Expect(page.Locator("#socket-A .verdict")).ToBeHiddenAsync();
        await station.RestartAsync();
        await page.ShowsAsync("#socket-B", "The run of LE26110002 was interrupted");
        await page.LiveAsync();
        await page.StateAsync("ready");
        await page.ShowsAsync("#lot", "L7");
        Assert.Equal(Verdict.Pass, Assert.Single(await station.RunsOfAsync("LE26110001")).Verdict);
        Assert.Equal(Ending.Interrupted, Assert.Single(await station.RunsOfAsync("LE26110002")).Ended);
        Assert.Empty(await station.RunsOfAsync("LE26110003"));
    }

    [BrowserFact]
    public async Task Four_sockets_run_at_once_and_none_touches_another()
    {
        await using var station = await new ServedStation().WithSockets("ABCD").WithSequence(Held).SimulateAsync();
        var page = await browser.OpenAsync(station);
        await page.ScanAsync("LE26110009");
        await page.ShowsAsync("#notice", "Scan the socket's barcode first");

        foreach (var (index, socket) in "ABC".Index())
        {
            await page.ScanAsync($"SOCKET:{socket}", $"LE2611000{index}");
            await page.StateAsync("asking", $"{socket}");
        }

        await page.PushAsync("Use", "#socket-D");
        await page.ShowsAsync("#next", "socket D");
        await page.ScanAsync("LE26110000");
        await page.StateAsync("refused", "D");
        await page.ShowsAsync("#socket-D .cause", "another socket");
        await page.ScanAsync("SOCKET:D", "LE26110003");
        await page.StateAsync("asking", "D");
        await page.InspectAsync("four-asking");

        await page.ScanAsync("STOP:C");
        await page.StateAsync("stopped", "C");
        await page.ScanAsync("SOCKET:B", "ANSWER:NO");
        await page.StateAsync("fail", "B");
        await AnswerAsync(page, "A", "Yes", "never");
        await page.StateAsync("pass");
        await AnswerAsync(page, "D", "Yes", "long");
        await page.ShowsAsync("#socket-D .left", "left");
        await page.InspectAsync("four");

        // Stopping the service stops the unit that is still in test, and records it.
        await station.Process.SignalAsync("TERM");
        (await station.Process.FinishAsync()).Expect(0);
        var runs =
            await Task.WhenAll(Enumerable.Range(0, 4).Select(async index => (await station.RunsOfAsync($"LE2611000{index}")).Single()));
        Assert.Equal(
            [("A", Ending.Completed), ("B", Ending.Failure), ("C", Ending.Operator), ("D", Ending.Signal)],
            runs.Select(run => (run.Socket, run.Ended.Value)));
    }

    [BrowserFact]
    public async Task The_page_speaks_the_browsers_language_or_the_chosen_one()
    {
        await using var station = await new ServedStation().WithSockets("ABCDEFGH").WithSequence(Held).SimulateAsync();
        var page = await browser.OpenAsync(station, locale: "zh-CN");
        await Expect(page.Locator("html")).ToHaveAttributeAsync("lang", "zh-Hans");
        await page.ScanAsync("SOCKET:A", "LE26110001");
        await page.ShowsAsync("#socket-A", "标志是否点亮？");
        await AnswerAsync(page, "A", "是", "never");
        await page.ScanAsync("SOCKET:B", "LE26110002");
        await AnswerAsync(page, "B", "否");
        await page.ScanAsync("SOCKET:C", "LE26110003", "SOCKET:D", "LE26110004");
        await AnswerAsync(page, "D", "是", "long");
        await page.ScanAsync("SOCKET:E", "LE26110002");
        await page.PushAsync("停止", "#socket-E");
        await page.ShowsAsync("#socket-A .verdict", "合格");
        await page.ShowsAsync("#socket-B .verdict", "不合格");
        await page.ShowsAsync("#socket-E .verdict", "已停止");
        await page.InspectAsync("eight-chinese");

        await page.GetByText("English").ClickAsync();
        await page.LiveAsync();
        await page.ShowsAsync("#socket-B .verdict", "FAIL");
        await page.ShowsAsync("#socket-C", "logo");
        await page.InspectAsync("eight");
        await page.GotoAsync("/barcodes");
        await page.ShowsAsync("figure", "SOCKET:H");
        await page.InspectAsync("barcodes");
    }

    private static async Task AnswerAsync(IPage page, string socket, params string[] answers)
    {
        foreach (var answer in answers)
        {
            await page.PushAsync(answer, $"#socket-{socket} .answers");
        }
    }
}
