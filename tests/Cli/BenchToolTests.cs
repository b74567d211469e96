using System.Text.RegularExpressions;
using Station.Devices;

namespace Station.Tests.Cli;

public sealed class BenchToolTests : IDisposable
{
    private readonly TempFolder folder = new();

    public BenchToolTests() => folder.Write("short.trace", "0\tunit\tW\tD6\n0\tunit\tR\tAA 01\n");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("device dlpc3437 --link replay:short.trace temperature --json")]
    [InlineData("decode dlpc3437 --written 0xD6 --read aa-01 --json")]
    [InlineData("decode dlpc3437 --written D6 --read AA|01 --json")]
    public async Task Json_is_the_command_and_its_fields_alone(string typed) => Assert.Equal(
        """{"command":"temperature","fields":{"temperature":42.6}}""", (await RunAsync(typed)).Expect(0).Output.Trim());

    [Theory]
    [InlineData("device dlpc3437 --simulate temperature --address 0x1D", 1, "did not answer")]
    [InlineData("device dlpc3437 --simulate keystone-pitch -41", 2, "-40 to 40")]
    [InlineData("device dlpc3437 --simulate flash-erase --forse", 2, "Did you mean '--force'?")]
    [InlineData("device dlpc3437 temperature", 2, "either --link URL or --simulate")]
    [InlineData("device dlpc3437 --link replay:short.trace controller-id", 3, "short.trace:1")]
    [InlineData("decode dlpc3437 --written D6 --read AA", 2, "has 2 bytes, not 1")]
    [InlineData("decode dlpc3437 --written D", 2, "is not hex")]
    [InlineData("decode scpi --trace none", 2, "does not exist")]
    [InlineData("simulate dlpc3437", 2, "no serial line")]
    public async Task The_exit_code_says_whose_fault_it_is(string typed, int code, string cause) =>
        Assert.Contains(cause, (await RunAsync(typed)).Expect(code).Errors);

    [Fact]
    public async Task Help_lists_every_command_and_then_its_fields()
    {
        var all = (await RunAsync("device dlpc3437 --help")).Expect(0).Output;
        Assert.All(Dlpc34xxCommands.Dlpc3437.All, command => Assert.Contains($"  {command.Name} ", all));
        Assert.Contains("pitch: -40 to 40 °", (await RunAsync("device dlpc3437 keystone-pitch --help")).Expect(0).Output);
    }

    [Fact]
    public async Task A_trace_is_decoded_as_one_object_a_line()
    {
        File.AppendAllText(folder["short.trace"], "1.5\tunit\tW\tFE\n");
        var lines = (await RunAsync("decode dlpc3437 --trace short.trace --json")).Expect(0).JsonLines;
        Assert.Equal(42.6, lines[0].GetProperty("fields").GetProperty("temperature").GetDouble());
        Assert.Contains("FEh", lines[1].GetProperty("problem").GetString());
    }

    [UnixTheory]
    [InlineData("tcp://127.0.0.1:0")]
    [InlineData("pty")]
    public async Task A_simulated_supply_serves_one_command_after_another_until_a_signal(string listen)
    {
        using var simulator = new StationProcess(
            folder.Path, ["sh", "-c", "exec \"$@\" >where", "sh", .. StationProcess.Command("simulate", "scpi", "--listen", listen)]);
        await simulator.SeenAsync("Simulating");
        var link = File.ReadLines(folder["where"]).First();
        Assert.Matches(new Regex(@"^(tcp://127\.0\.0\.1:|serial:///dev/pts/)\d+$"), link);

        (await RunAsync($"device scpi --link {link} set 10 1")).Expect(0);
        Assert.Contains("+1.00000000E+01", (await RunAsync($"device scpi --link {link} query VOLT?")).Expect(0).Output);
        await simulator.SignalAsync("TERM");
        (await simulator.FinishAsync()).Expect(0);
    }

    private Task<Finished> RunAsync(string typed) => StationProcess.RunAsync(folder.Path, typed.Split(' '));
}
