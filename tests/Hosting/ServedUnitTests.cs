namespace Station.Tests.Hosting;

[Collection(RealTime.Name)]
[Trait("Pace", "real-time")]
public sealed class ServedUnitTests
{
    private static readonly string[] Transports = ["pty", "tcp://127.0.0.1:0"];

    [UnixFact]
    public async Task Orion_and_Barco_pass_over_a_pty_and_TCP_with_replies_split_and_noise_between_frames()
    {
        // All at once, since most of each run is spent waiting for the colorimeter.
        var verdicts = await Task.WhenAll(Transports.SelectMany(listen => new[]
        {
            TestAsync("orion", "PD26110042", listen, "10 s", "auto_calibration_time: 300 ms\n  load_time: 300 ms\n  gap: 10 ms"),
            TestAsync("barco", "BP26110042", listen, "60 s", "picture_time: 10 ms"),
        }));

        Assert.Equal(["pass", "pass", "pass", "pass"], verdicts);
    }

    /// <summary>The example, with its times shortened to suit a unit that is a hundred times as fast.</summary>
    private static async Task<string> TestAsync(string device, string label, string listen, string usualTime, string otherTimes)
    {
        using var product = new ProductFolder(device);
        var simulate = StationProcess.Command(
            "simulate", device, "--listen", listen, "--colorimeter", listen, "--split", "--noise", "--speed", "100");
        using var simulator = new StationProcess(product.Folder.Path, ["sh", "-c", "exec \"$@\" >where", "sh", .. simulate]);
        await simulator.SeenAsync("Simulating");
        var links = await File.ReadAllLinesAsync(product["where"]);

        product
            .Replace($"warm_up: {usualTime}", $"poll_interval: 50 ms\n  {otherTimes}\n  warm_up: {usualTime}")
            .Replace(usualTime, "600 ms")
            .Replace("tolerance: 0.003", "tolerance: 0.003, settle: 0 s")
            .Folder.Write(
                "station.yaml",
                $$"""
                station: Desk
                simulated: true
                sockets:
                  A:
                    unit: {{links[0]}}{{(listen == "pty" ? "?baud=115200" : "")}}
                    colorimeter: { link: '{{links[1]}}', picture_area: 2 }
                """);
        var run = (await StationProcess.RunAsync(
            product.Folder.Path, "run", "sequence.yaml", "--scan", label, "--json", "--no-pdf")).Expect(0);

        await simulator.SignalAsync("TERM");
        (await simulator.FinishAsync()).Expect(0);
        return run.Json.GetProperty("verdict").GetString();
    }
}
