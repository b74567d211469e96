using System.Reflection;
using System.Runtime.CompilerServices;

namespace Station.Tests.Extending;

/// <summary>The program in docs/sample, as a real process.</summary>
public sealed class SampleTests : IDisposable
{
    private readonly TempFolder folder = new();

    public SampleTests() => folder.Write("sequence.yaml", Repository.Read("docs/sample/sequence.yaml"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_teams_own_program_tests_its_device_with_its_step_and_names_itself_in_the_record()
    {
        var run = (await LampsAsync("run", "sequence.yaml", "--simulate", "--scan", "L1", "--json", "--trace", "L1.trace")).Expect(0).Json;

        var fan = run.GetProperty("steps")[1].GetProperty("measurements")[0];
        Assert.Equal(("fan_speed", "2400", "rpm", "pass"), (fan.Text("name"), fan.Text("value"), fan.Text("unit"), fan.Text("verdict")));
        Assert.True(run.GetProperty("simulated").GetBoolean());
        Assert.Matches(@"^\d\S+ in Lamps \d", run.Text("software"));
        Assert.Equal(
            [Hex.Of("POWER OFF\n"u8), Hex.Of("OFF\n"u8)],
            File.ReadLines(folder["L1.trace"]).TakeLast(2).Select(line => line.Split('\t')[3]));
        Assert.Single(Directory.GetFiles(folder["station-data/reports"], "*.pdf"));
    }

    [Fact]
    public async Task Its_defects_are_tried_like_ours()
    {
        var trials = (await LampsAsync("check", "sequence.yaml", "--faults", "--json")).Expect(0).Json.EnumerateArray();

        Assert.Equal(
            ["slow-fan fail fan.read", "stuck-on error socket"],
            trials.Select(trial => $"{trial.Text("fault")} {trial.Text("verdict")} {trial.Text("caught_by")}"));
    }

    [Fact]
    public async Task Its_device_and_its_step_are_in_the_schema()
    {
        (await LampsAsync("schema")).Expect(0);
        var editor = new Input.Editor(File.ReadAllText(folder["sequence.schema.json"]));
        var yaml = File.ReadAllText(folder["sequence.yaml"]);

        Assert.True(editor.Takes(yaml));
        Assert.False(editor.Takes(yaml.Replace("fan: 1", "fan: 3", StringComparison.Ordinal)));
    }

    [Fact]
    public void It_sees_none_of_our_internals() => Assert.DoesNotContain(
        Assembly.Load("Station.Hosting").GetCustomAttributes<InternalsVisibleToAttribute>(), friend => friend.AssemblyName == "Lamps");

    [Fact]
    public void The_manual_shows_each_of_its_files_whole()
    {
        var page = Repository.Read("docs/extending.md");
        var files = Directory.GetFiles(Path.Combine(Repository.Root, "docs", "sample")).Where(file => Path.GetExtension(file) != ".json");

        Assert.Equal(6, files.Count());
        Assert.All(files, file => Assert.Contains($"\n{Repository.Read(file)}```\n", page));
    }

    private async Task<Finished> LampsAsync(params string[] arguments)
    {
        using var lamps = new StationProcess(
            folder.Path, [StationProcess.Command()[0], Path.Combine(AppContext.BaseDirectory, "Lamps.dll"), .. arguments]);
        return await lamps.FinishAsync();
    }
}
