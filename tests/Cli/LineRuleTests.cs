namespace Station.Tests.Cli;

public sealed class LineRuleTests : IDisposable
{
    private const string Sequence =
        """
        product: P
        version: 1
        advice: Put it in the red bin.
        rules: { retests: 0, failures_in_a_row: 2, service_after: 2 }
        steps:
          - { name: sum, do: compute, with: { expression: 1 + 1 }, limits: { sum: { min: 3 } } }
        """;

    private readonly TempFolder folder = new();

    public LineRuleTests()
    {
        folder.Write("sequence.yaml", Sequence);
        folder.Write("station.yaml", "station: EOL-1");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_units_rule_exits_with_2_and_a_stations_with_3_and_each_names_the_command_that_mends_it()
    {
        var twice = (await StationProcess.PipeAsync("U1\nU1\n", folder.Path, "run", "sequence.yaml", "--no-pdf")).Expect(2);
        Assert.Contains("Put it in the red bin.", twice.Output);
        Assert.Contains("`station repair`", twice.Errors);
        Assert.Contains("`station socket serviced`", (await RunAsync("U2")).Expect(1).Output);
        Assert.Contains("`station socket unlock`", (await RunAsync("U3")).Expect(3).Errors);

        Assert.Contains("--engineer", (await RunAsync("U3", "--override", "Hurry")).Expect(2).Errors);
        var overridden = (await RunAsync("U3", "--override", "Hurry", "--engineer", "wei", "--json")).Expect(1).Json;
        Assert.Contains("wei", overridden.GetProperty("notes")[0].GetString());

        (await StationAsync("repair", "U9", "--note", "No such unit")).Expect(2);
        (await StationAsync("repair", "U1", "--note", "New DMD")).Expect(0);
        (await StationAsync("socket", "unlock", "--engineer", "wei", "--reason", "Bent pin")).Expect(0);
        (await StationAsync("socket", "serviced", "A", "--engineer", "wei", "--reason", "New pins")).Expect(0);
        Assert.DoesNotContain("service", (await RunAsync("U1")).Expect(1).Output);
    }

    [Fact]
    public async Task A_run_that_reads_many_scans_takes_up_a_changed_sequence()
    {
        using var station = new StationProcess(folder.Path, StationProcess.Command("run", "sequence.yaml", "--no-pdf", "--json"));
        await station.TypeAsync("U1\n");
        await station.SeenAsync("red bin");
        folder.Write("sequence.yaml", Sequence.Replace("min: 3", "min: 2"));
        await station.TypeAsync("U2\n");

        Assert.Equal(["fail", "pass"], (await station.FinishAsync()).JsonLines.Select(run => run.GetProperty("verdict").GetString()));
    }

    private Task<Finished> RunAsync(string serial, params string[] more) =>
        StationAsync(["run", "sequence.yaml", "--no-pdf", "--scan", serial, .. more]);

    private Task<Finished> StationAsync(params string[] arguments) => StationProcess.RunAsync(folder.Path, arguments);
}
