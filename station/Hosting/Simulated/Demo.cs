using Station.Db;
using Station.Domain;
using Station.Executive;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>A shift on the example product that ends about now: most units are good, and those that are not get a retest.</summary>
internal sealed class Demo(Family family, DataFolder folder, int units, int seed)
{
    private const int UnitsForEachDefect = 5;
    private const int UnitsInLot = 10;
    private const double Repaired = 0.6;

    private static readonly TimeSpan AllowedForEachUnit = TimeSpan.FromMinutes(4);
    private static readonly TimeSpan Handling = TimeSpan.FromSeconds(20);

    public async IAsyncEnumerable<RunRecord> RunAsync(StopSignal stop, Action<string> complain)
    {
        var clock = new SimulatedClock(DateTimeOffset.UtcNow - units * AllowedForEachUnit);
        var options = new TesterOptions(folder) { Simulation = new(seed, clock) };
        await using var tester = await Tester.OpenAsync(LoadExample(), options, news =>
        {
            if (news is Announced announced)
            {
                complain(announced.Message);
            }
        });

        var chance = new Random(seed);
        var defects = DrawDefects(chance);
        foreach (var (index, serial) in (await UnusedSerialsAsync()).Index())
        {
            var unit = new Unit(serial, Lot(index), Operator: 2 * index < units ? "OP-1" : "OP-2");
            Fault[] faults = defects.TryGetValue(index, out var defect) ? [defect] : [];
            for (var attempt = 0; attempt < 2 && stop.Reason is null; attempt++)
            {
                await clock.WaitAsync(Handling, CancellationToken.None);
                var run = await tester.TestAsync(unit, faults, stop);
                yield return run;
                if (run.Verdict == Verdict.Pass)
                {
                    break;
                }

                // The station is always mended before the retest, and the unit more often than not.
                faults = [.. faults.Where(fault => fault.IsUnits && chance.NextDouble() > Repaired)];
            }
        }
    }

    private static string Lot(int index) => $"L{2611 + index / UnitsInLot / 26}{(char)('A' + index / UnitsInLot % 26)}";

    private Setup LoadExample()
    {
        using var product = new ScratchFolder();
        Example.Write(family, product.Path);
        return Setup.Load(Path.Combine(product.Path, Example.SequenceName), stationFile: null, socket: null);
    }

    /// <summary>Which units meet which defect. Every fifth defect is the station's.</summary>
    private Dictionary<int, Fault> DrawDefects(Random chance)
    {
        var order = Enumerable.Range(0, units).ToArray();
        chance.Shuffle(order);
        return order.Take((units + UnitsForEachDefect / 2) / UnitsForEachDefect).Index().ToDictionary(
            each => each.Item,
            each => chance.GetItems([.. family.Faults.Where(fault => fault.IsUnits == (each.Index % 5 != 4))], 1)[0]);
    }

    /// <summary>A second demo in the same folder tests new units, rather than retesting the first one's in the past.</summary>
    private async Task<List<string>> UnusedSerialsAsync()
    {
        using var records = await Records.OpenAsync(folder);
        List<string> serials = [];
        for (var number = 1; serials.Count < units; number++)
        {
            if (!await records.HasRunsOfAsync(family.SampleSerial(number)))
            {
                serials.Add(family.SampleSerial(number));
            }
        }

        return serials;
    }
}
