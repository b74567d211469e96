using Station.Db;
using Station.Executive;
using Station.Hosting;
using Station.Tests.Hosting;

namespace Station.Tests.Sequences;

public sealed class ComponentTests
{
    private const string Sequence =
        """
        product: P
        version: 1
        label: { serial: '^U\d$' }
        advice: Put it in the red bin.
        steps:
          - name: left
            do: prompt
            with: { text: { en: Scan the left LED, zh: 扫描左侧 LED }, component: left_led, pattern: '^LED\d+$' }
          - name: right
            do: prompt
            with: { message: Scan the right LED, kind: scan, component: right_led }
            limits: { right: { matches: '^LED' } }
            advice: { en: Fit an LED., zh: 请安装 LED。 }
        """;

    [Fact]
    public async Task A_label_is_mended_and_a_wrong_one_is_asked_for_again()
    {
        await using var rig = await OpenAsync();
        var (run, prompts) = await ScanAsync(rig, "U1", "DMD7", "]C0U1", "led1", "LED1", "(01)09506000134352(21)LED2");

        Assert.Collection(
            prompts.Select(prompt => prompt.Complaint),
            Assert.Null,
            complaint => Assert.Contains("does not match", complaint),
            complaint => Assert.Contains("the unit's own label", complaint),
            Assert.Null,
            complaint => Assert.Contains("already scanned as this unit's left_led", complaint));
        Assert.Equal(("扫描左侧 LED", "Scan the right LED"), (prompts[0].Wording.In("zh-CN"), prompts[^1].Wording.In("zh-CN")));
        using var records = await Records.OpenAsync(new DataFolder(rig.Product.Data));
        Assert.All(
            [run.Expect(Verdict.Pass), .. await records.RunsOfAsync("U1", new(TimeZoneInfo.Utc))],
            each => Assert.Equal(new Dictionary<string, string> { ["left_led"] = "LED1", ["right_led"] = "LED2" }, each.Components));
    }

    [Fact]
    public async Task A_component_is_in_one_unit_until_that_unit_gives_it_up()
    {
        await using var rig = await OpenAsync();
        await ScanAsync(rig, "U1", "LED1", "LED2");
        Assert.Contains("already in unit U1", (await ScanAsync(rig, "U2", "LED2", "LED3", "LED4")).Prompts[1].Complaint);

        await ScanAsync(rig, "U1", "LED1", "LED5");
        await rig.Line.AddRepairAsync("U2", "li", "Scrapped, and LED3 kept. LED44 was no good.");
        var (run, prompts) = await ScanAsync(rig, "U3", "LED2", "LED4", "LED3");

        Assert.Contains("already in unit U2", prompts[2].Complaint);
        Assert.Equal(["LED2", "LED3"], run.Components.Values);
    }

    [Fact]
    public async Task Advice_is_that_of_the_step_that_failed_or_else_the_sequences()
    {
        await using var rig = await OpenAsync();
        var (run, _) = await ScanAsync(rig, "U1", "LED1", "FAN1");

        Assert.Equal(new("Fit an LED.", "请安装 LED。"), rig.Line.Sequence.AdviceFor(run.Expect(Verdict.Fail)));
        Assert.Equal("Put it in the red bin.", rig.Line.Sequence.Steps[0].Advice!.In("zh"));
    }

    [Theory]
    [InlineData("kind: scan", "kind: text", "only 'kind: scan'")]
    [InlineData("right_led", "left_led", "already asked for on line 8")]
    [InlineData("component: left_led, ", "", "'pattern' is for the label of a 'component'")]
    [InlineData("zh: 请", "de: 请", "The languages are en and zh")]
    public void A_mistake_is_refused_at_loading(string text, string mistake, string cause)
    {
        using var folder = new TempFolder();
        var path = folder.Write("sequence.yaml", Sequence.Replace(text, mistake));
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Setup.LoadSequence(path)).Message);
    }

    private static async Task<LineRig> OpenAsync()
    {
        var rig = new LineRig(1);
        rig.Product.WithSequence(Sequence);
        await rig.OpenAsync();
        return rig;
    }

    private static async Task<(RunRecord Run, List<Prompt> Prompts)> ScanAsync(LineRig rig, string serial, params string[] scans)
    {
        var run = rig.TestAsync("A", serial);
        List<Prompt> prompts = [];
        foreach (var scan in scans)
        {
            var (prompt, answer) = await rig.PromptAsync("A");
            prompts.Add(prompt);
            answer.SetResult(prompt.Read(scan)!.Value);
        }

        return (await run, prompts);
    }
}
