using Station.Links;
using Station.Simulation;

namespace Station.Tests.Links;

/// <summary>The example product, recorded on one clock and replayed on another.</summary>
public class ReplayedRunTests
{
    [Theory]
    [InlineData("none", "pass")]
    [InlineData("no-answer", "fail")]
    [InlineData("flash-bit-error", "fail")]
    [InlineData("colorimeter-silent", "error")]
    public async Task A_recorded_run_replays_to_the_same_measurements(string fault, string verdict)
    {
        using var live = new EngineRig();
        live.Insert([.. LightEngineBench.Faults.Where(each => each.Name == fault)]);
        var recorded = await live.RunAsync();
        var replayed = await ReplayAsync(live);
        Assert.Equal((verdict, verdict), (recorded.Verdict.Name(), replayed.Verdict.Name()));
        Assert.Equal(Values(recorded), Values(replayed));
    }

    [Fact]
    public async Task What_is_polled_by_time_lines_up_although_the_recorded_bus_was_uneven()
    {
        using var live = new EngineRig();
        live.Wiring = live.Wiring with { Unit = new UnevenBus(live.Wiring.Unit, live.Clock, new Random(1)) };
        var recorded = (await live.RunAsync()).Expect(Verdict.Pass);
        Assert.Equal(Values(recorded), Values((await ReplayAsync(live)).Expect(Verdict.Pass)));
    }

    [Fact]
    public async Task A_run_that_drew_on_history_replays_without_that_history()
    {
        using var live = new EngineRig();
        live.Product.Replace("      version: 1.2.0", "      version: 1.2.0\n      when: version-differs");
        await live.RunAsync();
        var recorded = (await live.RunAsync()).Expect(Verdict.Pass);

        Assert.Contains("\"learned_from\":1", live.Trace);
        Assert.Equal(Values(recorded), Values((await ReplayAsync(live)).Expect(Verdict.Pass)));
    }

    private static List<string> Values(RunRecord run) =>
        [.. run.Steps.SelectMany(step => step.Measurements).Select(measurement => $"{measurement.Name}={measurement.Value}")];

    private static async Task<RunRecord> ReplayAsync(EngineRig live)
    {
        using var rig = new EngineRig();
        rig.Product.WithSequence(await File.ReadAllTextAsync(live.Product.Sequence));
        var url = new ReplayUrl(rig.Product.Folder.Write("run.trace", live.Trace));
        using var pool = new LinkPool { Reached = time => rig.Clock.WaitAsync(time - rig.Clock.GetElapsedTime(0), default) };
        rig.Wiring = rig.Wiring with
        {
            Unit = pool.I2c("unit", url),
            Pins = pool.Pins("pins", url, new Dictionary<string, Pin>()),
            Supply = rig.Wiring.Supply with { Link = pool.Stream("supply", url, SerialSettings.Usual) },
            Colorimeter = rig.Wiring.Colorimeter with { Link = pool.Stream("colorimeter", url, SerialSettings.SevenEven) },
        };
        return await rig.RunAsync();
    }

    private sealed class UnevenBus(II2cLink link, Clock clock, Random random) : II2cLink
    {
        public async Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            await clock.WaitAsync(TimeSpan.FromMicroseconds(random.Next(4000)), cancellation);
            await link.WriteAsync(address, bytes, cancellation);
        }

        public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
            link.ReadAsync(address, count, cancellation);
    }
}
