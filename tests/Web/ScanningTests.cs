using static Microsoft.Playwright.Assertions;

namespace Station.Tests.Web;

[Collection(Browser.Name)]
public sealed class ScanningTests(Browser browser)
{
    private const string Quick =
        """
        product: P
        version: 1
        label: { serial: '^(LE\d{8}|LY-\d{4}Z|HA\d{3}|\d{13})$' }
        steps:
          - { name: one, do: compute, with: { expression: '1' }, limits: { one: { min: 1 } } }

        """;

    /// <summary>What the operator is told of each fault that cannot be mended. All the others are.</summary>
    private static readonly Dictionary<string, string> Cures = new()
    {
        ["GS lost, lot first"] = "drops separators",
        ["GS lost, serial first"] = "drops separators",
        ["GS and RS lost"] = "drops separators",
        ["GS sent as ]"] = "drops separators",
        ["Pinyin IME turns letters and a digit into Han text"] = "input method",
        ["double scan, joined"] = "Two scans",
        ["every character doubled"] = "doubles characters",
        ["AZERTY host"] = "keyboard layout",
        ["QWERTZ host"] = "keyboard layout",
        ["UK host"] = "keyboard layout",
    };

    [BrowserReferenceFact]
    public async Task Every_published_scanner_fault_is_mended_or_explained()
    {
        const string Hold = "  - { name: go, do: prompt, with: { message: Go on? } }";
        await using var station = await new ServedStation().WithSequence(Quick + Hold).SimulateAsync();
        var page = await browser.OpenAsync(station);
        var faults = Reference.Rows("reference/scanner-faults.tsv");
        foreach (var (index, fault) in faults.Index())
        {
            // A serial for each case, in both widths of digit, so that none is taken for an echo of the one before.
            var serial = $"LE261100{index + 10}";
            var keys = fault["received"].Replace("0042", serial[^4..])
                .Replace("００４２", string.Concat(serial[^4..].Select(c => (char)(c + 0xFEE0))))
                .Replace("<GS>", "\u001D").Replace("<CR>", "\r").Replace("<LF>", "\n").Replace("<TAB>", "\t");
            await page.ScanAsync("SOCKET:A");
            await page.StateAsync("ready");
            await page.KeysAsync(keys[^1] is '\r' or '\n' or '\t' ? keys : $"{keys}\r");
            if (Cures.TryGetValue(fault["fault"], out var cure))
            {
                await page.ShowsAsync(".advice", cure);
                Assert.Empty(await station.RunsOfAsync(serial));
                continue;
            }

            await page.PushAsync("Yes");
            await page.StateAsync("pass");
            Assert.Single(await station.RunsOfAsync(serial));
        }

        await page.ShowsAsync("#units", $"{faults.Count - Cures.Count}");
    }

    [BrowserFact]
    public async Task A_scan_is_caught_wherever_the_focus_is_and_its_Enter_answers_nothing()
    {
        await using var station = await new ServedStation().WithSequence(
            Quick
            + """
              - { name: clean, do: prompt, with: { message: Is the lens clean? } }
              - { name: gap, do: prompt, with: { message: Gap?, kind: number } }
              - { name: side, do: prompt, with: { message: Side?, choices: [left, right] } }
              - { name: dmd, do: prompt, with: { message: Scan the DMD, kind: scan, component: dmd } }
            """).SimulateAsync();
        var page = await browser.OpenAsync(station);
        await page.LiveAsync();
        foreach (var (scan, lot) in new[] { ("LOT:L7", "Lot L7"), ("010952012345678810L2611A\u001D21LE26110001", "Lot L2611A") })
        {
            await page.ClickAsync("#lot");
            await Expect(page.Locator("form.lot input")).ToBeFocusedAsync();
            await page.ScanAsync(scan);
            await page.ShowsAsync("#lot", lot);
        }

        await page.FocusAsync("#defect");
        await page.ScanAsync("[)>\u001E06\u001DSLE26110042\u001E\u0004");
        var yes = page.Locator(".answers button").First;
        await Expect(yes).ToBeEnabledAsync();
        await yes.FocusAsync();
        await page.KeysAsync("\r");
        await page.KeysAsync("\r YES\r\n");
        await page.ShowsAsync("#notice", "waiting for an answer");
        await page.ShowsAsync(".question", "clean");
        await page.ScanAsync("ANSWER:YES");

        var gap = page.GetByLabel("Answer", new() { Exact = true });
        await gap.FillAsync("3.");
        await page.ScanAsync("12345678");
        await page.ShowsAsync("#notice", "waiting for an answer");
        await Expect(gap).ToHaveValueAsync("3.");
        await page.InspectAsync("number");
        await page.TypeSlowlyAsync("3");
        await page.ShowsAsync(".question", "Side?");
        await page.InspectAsync("choice");
        await page.TypeSlowlyAsync("2");

        await page.ShowsAsync(".question", "Scan the DMD");
        await page.TypeSlowlyAsync("LE26110042");
        await page.ShowsAsync(".question", "That label was refused");
        await page.InspectAsync("component");
        await page.ScanAsync("DMD-77");
        await page.StateAsync("pass");

        var run = Assert.Single(await station.RunsOfAsync("LE26110042"));
        Assert.Equal(("L2611A", "DMD-77"), (run.Lot, run.Components["dmd"]));
        Assert.Equal(["1", "true", "3.3", "right", "DMD-77"], run.Steps.Select(step => $"{step.Measurements[0].Value}"));
    }

    private sealed class BrowserReferenceFactAttribute : FactAttribute
    {
        public BrowserReferenceFactAttribute() => Skip = new BrowserFactAttribute().Skip ?? new ReferenceFactAttribute().Skip;
    }
}
