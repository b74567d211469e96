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

    private static readonly TimeSpan AllowedForEachUnit = TimeSpan.FromMinutes(4);
    private static readonly TimeSpan Handling = TimeSpan.FromSeconds(20);

    public async IAsyncEnumerable<RunRecord> RunAsync(StopSignal stop, Action<string> complain)
    {
        var clock = new SimulatedClock(DateTimeOffset.UtcNow - units * AllowedForEachUnit);
        var options = new TesterOptions(folder) { Simulation = new(seed, clock) };
        var setup = LoadExample();
        await using var tester = await Tester.OpenAsync(setup, options, news =>
        {
            if (news is Announced announced)
            {
                complain(announced.Message);
            }
        });

        var defects = DrawDefects([.. family.DefectsFor(setup.File)]);
        foreach (var (index, serial) in (await UnusedSerialsAsync(family, folder, units)).Index())
        {
            var unit = new Unit(serial, Lot(index), Operator: 2 * index < units ? "OP-1" : "OP-2");
            foreach (var faults in defects.GetValueOrDefault(index, [[]]).TakeWhile(_ => stop.Reason is null))
            {
                await clock.WaitAsync(Handling, CancellationToken.None);
                if (await TestAsync(tester, unit, faults, stop, complain) is { } run)
                {
                    yield return run;
                }
            }
        }
    }

    /// <summary>A second demo in the same folder tests new units, rather than retesting the first one's in the past.</summary>
    public static async Task<List<string>> UnusedSerialsAsync(Family family, DataFolder folder, int units)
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

    /// <summary>A dead mains unit locks the socket and cannot lift that lock, so its retest is refused and the shift goes on.</summary>
    private static async Task<RunRecord?> TestAsync(Tester tester, Unit unit, Fault[] faults, StopSignal stop, Action<string> complain)
    {
        try
        {
            return await tester.TestAsync(unit, faults, stop);
        }
        catch (StationFaultException locked) when (faults is not [])
        {
            complain($"{unit.Serial} was set aside. {locked.Message}");
            return null;
        }
    }

    private static string Lot(int index) => $"L{2611 + index / UnitsInLot / 26}{(char)('A' + index / UnitsInLot % 26)}";

    private Setup LoadExample()
    {
        using var product = new ScratchFolder();
        Example.Write(family, product.Path);
        return Setup.Load(Path.Combine(product.Path, Example.SequenceName), stationFile: null, socket: null);
    }

    /// <summary>
    /// The faults at the first test and at the retest, for the units that have any. Of each five, one is the station's and is
    /// mended, two are the unit's and are repaired, and two are the unit's and stay.
    /// </summary>
    private Dictionary<int, Fault[][]> DrawDefects(Fault[] faults)
    {
        var (chance, order) = (new Random(seed), Enumerable.Range(0, units).ToArray());
        chance.Shuffle(order);
        chance.Shuffle(faults);
        var byBlame = faults.GroupBy(fault => fault.IsUnits).ToDictionary(group => group.Key, group => group.ToList());
        return order.Take((units + UnitsForEachDefect / 2) / UnitsForEachDefect).Index().ToDictionary(each => each.Item, each =>
        {
            var kinds = byBlame[each.Index % 5 != 4];
            var fault = kinds[each.Index % kinds.Count];
            return new Fault[][] { [fault], each.Index % 5 is 1 or 3 ? [fault] : [] };
        });
    }
}
