using Station.Tests.Hosting;
using Xunit.Abstractions;

namespace Station.Tests.Faults;

/// <summary>SIGKILL at seeded moments. Two in five kills are of a process whose bench outlives it.</summary>
[Trait(Soak.Trait, "kills")]
[Collection(RealTime.Name)]
[Trait("Pace", "real-time")]
public sealed class KillTests(ITestOutputHelper output)
{
    // A wired bench mostly waits, so several work side by side.
    private const int WiredBenches = 4;

    [StandInFact]
    public async Task A_killed_station_loses_nothing_that_it_showed_and_the_next_start_makes_the_socket_safe()
    {
        var (tally, chance) = (new KillTally(), new Random(Soak.Seed));
        List<List<Kill>> wired = [[new("run", KillMoment.CalibrationErased, 0)]];
        List<Kill> simulated = [new("serve", KillMoment.Testing, chance.NextDouble()), new("run", KillMoment.Verdict, 0)];
        if (Soak.Count is { } count)
        {
            var onBenches = count * 2 / 5;
            wired = [.. Enumerable.Range(0, WiredBenches).Select(lane => Draw((onBenches + lane) / WiredBenches, isWired: true).ToList())];
            simulated = [.. Draw(count - onBenches, isWired: false)];
        }

        await Task.WhenAll(
            [.. wired.Select(kills => RunAsync(new WiredLane(tally), kills)), RunAsync(new SimulatedLane(tally), simulated)]);

        output.WriteLine(tally.ToString());
        Assert.Empty(tally.Breaches);
        Assert.Equal(Soak.Count ?? 3, tally["kills"]);

        IEnumerable<Kill> Draw(int kills, bool isWired) => Enumerable.Range(0, kills).Select(_ => new Kill(
            chance.Next(2) == 0 ? "run" : "serve",
            chance.Next(100) switch
            {
                < 15 => KillMoment.Starting,
                < 25 => KillMoment.Verdict,
                < 50 when isWired => KillMoment.CalibrationErased,
                _ => KillMoment.Testing,
            },
            chance.NextDouble()));
    }

    private static Task RunAsync(KillLane lane, List<Kill> kills) => Task.Run(async () =>
    {
        await using (lane)
        {
            await lane.RunAsync(kills);
        }
    });
}
