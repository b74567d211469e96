using Station.Hosting;

namespace Station.Tests.Cli;

public sealed class MainsUnitTests
{
    [Theory]
    [InlineData("orion")]
    [InlineData("barco")]
    public async Task A_dead_unit_fails_and_locks_the_socket_until_one_answers(string device)
    {
        using var product = new ProductFolder(device);
        string[] run = ["run", "sequence.yaml", "--simulate", "--no-pdf", "--json", "--scan", Family.Named(device).SampleSerial(1)];
        Task<Finished> RunAsync(params string[] more) => StationProcess.RunAsync(product.Folder.Path, [.. run, .. more]);

        (await RunAsync()).Expect(0);
        Assert.Contains("Socket A is locked", (await RunAsync("--fault", "no-answer")).Expect(1).Output);
        Assert.Empty((await RunAsync("--fault", "no-answer")).Expect(3).Output);
        (await RunAsync()).Expect(0);
    }

    // The frames are worked out from the rules in the makers' manuals.
    [Theory]
    [InlineData(
        0, "\"elapsed\":54321", "decode", "orion", "--written", "02 78 01 01 03", "--read", "02 78 07 01 00 05 04 03 02 01 EF 03")]
    [InlineData(0, "\"checksum\":\"from-stx\"", "decode", "orion", "--written", "02 78 01 01 03", "--read",
        "02 78 07 01 00 05 04 03 02 01 6E 03")]
    [InlineData(0, "\"reply\":\"nack\"", "decode", "barco", "--written", "FE 01 65 66 FF", "--read", "FE 01 00 15 16 FF")]
    [InlineData(0, "\"width\":1024", "device", "barco", "--simulate", "panel-size")]
    [InlineData(0, "\"fan\":\"good\"", "device", "orion", "--simulate", "status")]
    [InlineData(0, "\"value\":0", "device", "orion", "--simulate", "bic", "0x10")]
    [InlineData(1, "did not answer", "device", "orion", "--simulate", "status", "--id", "2")]
    [InlineData(2, "--force", "device", "orion", "--simulate", "default-load")]
    [InlineData(2, "leaves the 1024 × 768 panel", "device", "barco", "--simulate", "blanking", "hole rectangle 0 0 1024 767")]
    [InlineData(2, "baud rate has no default", "device", "barco", "--link", "serial:///no/such/port", "status")]
    [InlineData(2, "no-strike", "simulate", "barco", "--fault", "strike")]
    public async Task The_bench_tools_know_both(int code, string shown, params string[] typed)
    {
        using var folder = new TempFolder();
        var finished = (await StationProcess.RunAsync(folder.Path, [.. typed, "--json"])).Expect(code);
        Assert.Contains(shown, code == 0 ? finished.Output : finished.Errors);
    }
}
