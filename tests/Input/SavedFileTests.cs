using System.Text;
using Station.Hosting;
using Station.Reports;
using Station.Tests.Reports;
using static Station.Tests.Support.LargeFiles;

namespace Station.Tests.Input;

/// <summary>Files and names as people save and type them.</summary>
public sealed class SavedFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_product_saved_by_Notepad_runs_from_a_path_with_spaces_and_Chinese()
    {
        Example.Write(Family.Named("dlpc3437"), folder["产线 1"]);
        File.Move(folder["产线 1/logo.png"], folder["产线 1/开机 画面.png"]);
        Resave("产线 1/sequence.yaml", "logo.png", @".\开机 画面.png", SavedText.Named("gb18030")!);
        Resave("产线 1/station.yaml", "EOL-1", "一号工位", Encoding.Unicode);

        var finished = await StationProcess.RunAsync(
            folder.Path, "run", "产线 1/sequence.yaml", "--simulate", "--scan", "LE26110042", "--data", "测试 数据", "--json");

        Assert.Equal("一号工位", finished.Expect(0).Json.GetProperty("station").GetString());
        Assert.Single(Directory.GetFiles(folder["测试 数据"], "*.pdf", SearchOption.AllDirectories));

        void Resave(string file, string text, string with, Encoding encoding) => File.WriteAllText(
            folder[file],
            File.ReadAllText(folder[file]).Replace(text, with, StringComparison.Ordinal).ReplaceLineEndings("\r\n"), encoding);
    }

    [Theory]
    [InlineData("limits: { v: { min: 3,3, max: 5,3 } }", "decimal comma")]
    [InlineData("limits: { v: { min: -0,5 } }", "decimal comma")]
    [InlineData("limits: { v: { one_of: [3,3, 5,0] } }", "decimal comma")]
    [InlineData("limits:\n      v:\n        min: 3,3", "decimal comma")]
    [InlineData("timeout: 1,5 s", "decimal comma")]
    [InlineData("if: one > 3,3", "decimal")]
    [InlineData("retries: ３", "full-width or curly character '３'")]
    [InlineData("if: （one > 3）", "full-width or curly character '（'")]
    [InlineData("limits: { v: { min: 1，max: 2 } }", "full-width or curly character '，'")]
    [InlineData("limits: { v: { min: −5 } }", "curly character '−'")]
    [InlineData("\tretries: 1", "indented with a tab")]
    public void A_slip_of_the_keyboard_is_named(string line, string cause) => Assert.Contains(
        cause,
        Assert.Throws<BadInputException>(() => Load($"  - do: compute\n    name: v\n    with: {{ expression: 1 }}\n    {line}")).Message);

    [Theory]
    [InlineData("label: { serial: ‘^LE’ }", 1)]
    [InlineData("rules: { requires: [burn-in，flash] }", 1)]
    [InlineData("advice: 放在一边，叫工程师。", 0)]
    [InlineData("advice: 'the “A” bin'", 0)]
    public void Odd_punctuation_that_leaves_the_file_sound_is_warned_of(string line, int warnings) =>
        Assert.Equal(warnings, Load(line).Warnings.Count(warning => warning.Contains("full-width or curly", StringComparison.Ordinal)));

    [Fact]
    public void A_serial_in_a_limit_stays_text()
    {
        var step = Load("  - { do: command, with: { program: s.yaml, measures: [id] }, limits: { id: { one_of: [0012,1E5,12,1e-5] } } }");
        Assert.Equal(["0012", "1E5", 12, 1e-5], step.Sequence.Steps[1].Measures["id"].Limit!.OneOf!);
    }

    [Fact]
    public async Task Serials_that_look_like_numbers_stay_text_from_the_scan_to_every_export()
    {
        string[] serials = ["0012", "12", "1E5", "100000", "1.10"];
        using var tested = new ImportRig();
        var sequence = folder.Write("s.yaml", Top + Judged);
        var scans = string.Concat(serials.Select(serial => $"{serial}\n"));
        (await StationProcess.PipeAsync(scans, tested.Files.Path, "run", sequence, "--simulate", "--lot=007", "--no-pdf", "--data=data"))
            .Expect(0);

        var history = (await StationProcess.RunAsync(tested.Files.Path, "show", "0012", "--data=data", "--json")).Expect(0).Json;
        Assert.Equal("0012", Assert.Single(history.GetProperty("runs").EnumerateArray()).GetProperty("serial").GetString());
        await Assert.AllAsync(Enum.GetValues<FileFormat>(), async format =>
        {
            var runs = ImportPaths.Find(await tested.ExportAsync(format)).Files
                .SelectMany(file => ImportRig.Read(File.ReadAllBytes(file)).Runs);
            Assert.Equal(serials.Select(serial => (serial, "007")).ToHashSet(), runs.Select(run => (run.Serial, run.Lot)).ToHashSet());
        });
    }

    private Station.Sequences.SequenceFile Load(string more) => Setup.LoadSequence(folder.Write("s.yaml", Top + Judged + more));
}
