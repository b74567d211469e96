using Station.Hosting;

namespace Station.Tests.Hosting;

public sealed class Cxn0102ToolTests : IDisposable
{
    private static readonly Tool Laser = Tool.Named("cxn0102");

    private readonly TempFolder folder = new();
    private readonly List<string> remarks = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("temperature", "mute_above=60 stop_above=65")]
    [InlineData("versions --com-req=AC1", "firmware_version=G011")]
    [InlineData("hue -15 15", "hue_u=-15 hue_v=15 result=success")]
    [InlineData("test-pattern cross-hatch 20 --interlock=AC2", "cells=20")]
    [InlineData("easy-biphase-plus", "result=success")]
    [InlineData("reboot", "result=success")]
    [InlineData("lock", "locked=false")]
    public async Task What_was_traced_on_the_simulator_replays(string typed, string fields)
    {
        var simulated = await RunAsync(typed, link: null, folder["out.trace"]);
        Assert.Contains(fields, simulated);
        Assert.Equal(simulated, await RunAsync(typed, $"replay:{folder["out.trace"]}"));
    }

    [Theory]
    [InlineData("unlock", "Add --force")]
    [InlineData("test-pattern raster", "--interlock")]
    [InlineData("reboot", "--interlock")]
    [InlineData("sharpness 7", "from 0 to 6")]
    public async Task What_is_unsafe_is_refused_before_the_link_opens(string typed, string reason) =>
        Assert.Contains(reason, (await Assert.ThrowsAsync<BadInputException>(() => RunAsync(typed, "ftdi://FT000001/i2c"))).Message);

    [Fact]
    public async Task An_open_interlock_keeps_a_pattern_from_being_sent()
    {
        var link = $"replay:{folder.Write("in.trace", "0\tpins\tR\tINTERLOCK=0\n")}";
        var fault = await Assert.ThrowsAsync<StationFaultException>(() => RunAsync("test-pattern raster --interlock=AC2", link));
        Assert.Contains("nothing was sent", fault.Message);
    }

    [Fact]
    public async Task A_forced_unlock_gets_past_the_report_of_the_lock()
    {
        const string Unlock = "0\tunit\tW\tCB 06 01 24 10 06 00 00\n";
        var trace = folder.Write("in.trace", Unlock + Read("00 01 80") + Read("CB 01 00") + Unlock + Read("CB 01 00"));
        Assert.Equal("result=success", await RunAsync("unlock --force", $"replay:{trace}"));
        Assert.Contains("locked itself", Assert.Single(remarks));

        static string Read(string notify) => $"0\tunit\tR\t{notify}{string.Concat(Enumerable.Repeat(" FF", 29))}\n";
    }

    [Theory]
    [InlineData("com_req: wired")]
    [InlineData("com_req: not-wired")]
    public async Task The_trace_of_a_whole_run_decodes_without_a_problem(string module)
    {
        using var rig = new LaserRig(module: module);
        await rig.RunAsync();
        var exchanges =
            Laser.CreateTraceDecoder().Decode(Station.Links.TraceReader.Read(folder.Write("run.trace", rig.Trace))).ToList();
        Assert.Empty(exchanges.Where(exchange => exchange.Link == "unit").Select(
            exchange => exchange.Problem).OfType<string>().Except(["Not acknowledged."]));
        Assert.Equal(4, exchanges.Count(exchange => exchange.Explanation?.Fields.GetValueOrDefault("boot").Text == "ready"));
    }

    private async Task<string> RunAsync(string typed, string? link, string? trace = null)
    {
        var (words, given) = (typed.Split(' ').ToList(), new Dictionary<ToolOption, string>());
        foreach (var option in Laser.Options)
        {
            if (words.Find(word => word.Split('=')[0] == option.Name) is { } word && words.Remove(word))
            {
                given[option] = word.Split('=')[^1];
            }
        }

        return (await ToolSession.RunAsync(
            Laser, new(words[0], words[1..], link, new(given), trace), remarks.Add, default)).Fields.ToString();
    }
}
