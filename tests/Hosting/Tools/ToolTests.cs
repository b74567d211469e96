using Station.Devices;
using Station.Hosting;
using Station.Links;

namespace Station.Tests.Hosting;

public sealed class ToolTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> remarks = [];

    public void Dispose() => folder.Dispose();

    // The bytes are from the DLPC3437 programmer's guide.
    [Theory]
    [InlineData("temperature", "W D6|R AA 01", "temperature=42.6")]
    [InlineData("test-pattern checkerboard down=12 across=16", "W 0B 07 70 10 00 0C 00", "across=16 down=12")]
    [InlineData("caic-tuning 4 0", "W 84 00 80 00", "max_gain=4")]
    [InlineData("flash-erase --force", "W E0 AA BB CC DD", "")]
    [InlineData("led-current 256 1 2 --max-code=256,1,2", "W 54 00 01 01 00 02 00", "red=256 green=1 blue=2")]
    [InlineData("mirror-lock", "W 3A|R 01", "state=locked")]
    public async Task A_trace_that_ends_before_the_status_check_will_do(string typed, string trace, string fields)
    {
        Assert.Contains(fields, await RunAsync($"dlpc3437 {typed}", Replay(trace)));
        Assert.Contains("before the status check", Assert.Single(remarks));
    }

    [Theory]
    [InlineData("temperature", "W D6")]
    [InlineData("short-status", "")]
    [InlineData("temperature", "W D6|R AA 01|W D0")]
    public async Task No_reply_is_ever_made_up(string command, string trace) =>
        await Assert.ThrowsAsync<TraceEndedException>(() => RunAsync($"dlpc3437 {command}", Replay(trace)));

    [Fact]
    public async Task A_rejection_in_the_trace_is_the_units_failure()
    {
        var link = Replay("W D6|R 00 00|W D0|R 83|W D3 02|R 01 D6");
        var failure = await Assert.ThrowsAsync<UnitFailureException>(() => RunAsync("dlpc3437 temperature --d3-length=2", link));
        Assert.Contains("rejected temperature", failure.Message);
    }

    [Fact]
    public async Task A_fault_bit_that_the_check_cleared_is_mentioned()
    {
        await RunAsync("dlpc3437 temperature", Replay("W D6|R AA 01|W D0|R 89"));
        Assert.Contains("system_error", Assert.Single(remarks));
    }

    [Theory]
    [InlineData("dlpc3437 temprature", "Did you mean 'temperature'?")]
    [InlineData("dlpc3437 keystone-pitch 41", "-40 to 40")]
    [InlineData("dlpc3437 temperature 1", "takes no values")]
    [InlineData("dlpc3437 3d-reference", "'next_frame' is missing")]
    [InlineData("dlpc3437 flash-erase", "Add --force")]
    [InlineData("dlpc3437 mirror-lock locked", "Add --force")]
    [InlineData("dlpc3437 led-current 1 1 1 --force", "--max-code")]
    [InlineData("dlpc3437 led-max-current 1 501 1 --max-code=500", "the ceiling")]
    [InlineData("dlpc3437 led-current 1 1 1 --max-code=5,5", "one code, or three")]
    [InlineData("dlpc3437 temperature --address=0x80", "from 8 to 119")]
    [InlineData("cl200a measure --head=99", "from 0 to 98")]
    [InlineData("scpi set 0 1", "'volts' must be")]
    [InlineData("scpi on --dialect=acme", "one of plain")]
    [InlineData("scpi query OUTP ON", "is not a query")]
    public async Task Bad_input_is_refused_before_anything_opens(string typed, string cause)
    {
        var refusal = await Assert.ThrowsAsync<BadInputException>(() => RunAsync(typed, $"replay:{folder["none"]}", folder["out.trace"]));
        Assert.Contains(cause, refusal.Message);
        Assert.False(File.Exists(folder["out.trace"]));
    }

    [Theory]
    [InlineData("ftdi://NONE/i2c?khz=400", "100 kHz at most")]
    [InlineData("serial://COM4", "needs an I2C bus")]
    [InlineData("COM4", "not a known kind of link")]
    [InlineData("replay:no-such.trace", "does not exist")]
    public async Task A_link_that_cannot_work_is_bad_input(string link, string cause) =>
        Assert.Contains(cause, (await Assert.ThrowsAsync<BadInputException>(() => RunAsync("dlpc3437 temperature", link))).Message);

    [Fact]
    public async Task Every_plain_read_works_on_the_simulated_unit()
    {
        var reads = Dlpc34xxCommands.Dlpc3437.All
            .Where(command => command.Read?.Parameters.Named.Any() == false && command.Reply.Fields is not [DataField]);
        await Assert.AllAsync(reads, async command =>
            Assert.Contains($"{command.Reply.Named.First().Name}=", await RunAsync($"dlpc3437 {command.Name}")));
    }

    [Theory]
    [InlineData("cl200a measure --head=3", "x=0.31")]
    [InlineData("cl200a measure-uv", "v_prime=0.46")]
    [InlineData("cl200a measure-cct", "cct=6")]
    [InlineData("scpi set 19 3 --dialect=siglent --channel=2", "volts=19 amps=3 on=false")]
    [InlineData("scpi on --dialect=keysight", "on=true")]
    [InlineData("scpi errors", "count=0")]
    [InlineData("scpi meter-volts 10", "volts=3.3")]
    [InlineData("scpi query *OPC?", "reply=1")]
    [InlineData("dlpc3437 training b", "pair=b selected=true")]
    public async Task What_was_traced_on_the_simulator_replays(string typed, string fields)
    {
        var simulated = await RunAsync(typed, link: null, folder["out.trace"]);
        Assert.Contains(fields, simulated);
        Assert.Equal(simulated, await RunAsync(typed, $"replay:{folder["out.trace"]}"));
        Assert.Empty(remarks);
    }

    private string Replay(string transfers) => "replay:" + folder.Write(
        "in.trace", string.Concat(transfers.Split('|', StringSplitOptions.RemoveEmptyEntries)
            .Select(each => $"0\tunit\t{each[0]}\t{each[2..]}\n")));

    private async Task<string> RunAsync(string typed, string link = null, string trace = null)
    {
        var words = typed.Split(' ').ToLookup(word => word.StartsWith("--", StringComparison.Ordinal));
        var tool = Tool.Named(words[false].First());
        var settings = words[true].Select(word => word.Split('='))
            .ToDictionary(parts => tool.Options.Single(option => option.Name == parts[0]), parts => parts[^1]);
        var request = new ToolRequest(words[false].ElementAt(1), [.. words[false].Skip(2)], link, new(settings), trace);
        return (await ToolSession.RunAsync(tool, request, remarks.Add, default)).Fields.ToString();
    }
}
