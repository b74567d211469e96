using Station.Db;
using Station.Domain;
using Station.Executive;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>
/// Days of work on four sockets, up to last night, after a gauge study. Every run goes through the simulator like any other. Two
/// troubles are planted for the quality pages to find: one lot runs hotter from unit to unit, and one socket fails good units.
/// </summary>
internal sealed class DemoHistory(Family family, DataFolder folder, int days, int units, int seed)
{
    private const int Lots = 8, DriftingLot = 5, ReferenceUnits = 5, Trials = 2;
    private const string BadSocket = "C";

    // In hundredths of the units.
    private const int Defective = 3, StationErrors = 1, FailedByBadSocket = 20;

    // The lot's last unit is this far towards being hot, which is past its warning and short of its limit.
    private const double FinalHeat = 0.5;

    private static readonly TimeSpan Handling = TimeSpan.FromSeconds(20), BeforeFirstShift = TimeSpan.FromHours(2);

    private static readonly Fault[] Defects =
        [Fault.WeakGreenLed, Fault.WeakGreenLed, Fault.WeakGreenLed, Fault.DeadBlueLed, Fault.NoAnswer, Fault.WrongDmd, Fault.DmdTraining];

    private readonly Chance chance = new(seed, "history");
    private readonly DateOnly firstDay = DateOnly.FromDateTime(DateTime.Now).AddDays(-days);

    public async IAsyncEnumerable<RunRecord> RunAsync(StopSignal stop, Action<string> complain)
    {
        if (family is not Dlpc3437Family)
        {
            throw new BadInputException($"--days makes the history of a dlpc3437 line, and not of {family.Name}. Leave out --device.");
        }

        var clock = new SimulatedClock(StartOf(shift: 0) - BeforeFirstShift);
        await using var bench = new DemoBench(family, new(folder) { Simulation = new(seed, clock), WritesReports = false }, complain);
        List<string> references = [.. Enumerable.Range(1, ReferenceUnits).Select(number => $"LE{99_000_000 + number}")];
        await ProposeAsync(DemoBench.Proposal(await bench.FitAsync(DemoBench.WithReferenceUnits(references))));

        // Each socket meets the units in an order of its own, or all would draw the same noise.
        var study =
            from turn in Enumerable.Range(0, Trials * ReferenceUnits)
            from socket in DemoBench.Sockets.Index()
            select (socket.Item, references[(turn + socket.Index) % ReferenceUnits]);
        foreach (var (socket, serial) in study.TakeWhile(_ => stop.Reason is null))
        {
            yield return await bench.TestAsync(socket, new(serial, Operator: "QE-1"), BoardOf(serial), [], stop);
        }

        await bench.FitAsync(DemoBench.FirstVersion);
        foreach (var (index, serial) in (await Demo.UnusedSerialsAsync(family, folder, units)).Index().TakeWhile(_ => stop.Reason is null))
        {
            await (index == units - units / 20 ? bench.FitAsync(DemoBench.SecondVersion) : Task.CompletedTask);
            var shift = (int)((long)index * days * Shifts.Usual.Starts.Count / units);
            await clock.WaitAsync(new[] { StartOf(shift) - clock.GetUtcNow(), TimeSpan.Zero }.Max(), CancellationToken.None);

            var (lot, along) = Math.DivRem(index * Lots, units);
            var unit = new Unit(serial, $"L2610{(char)('A' + lot)}", Operator: $"OP-{shift % Shifts.Usual.Starts.Count + 1}");
            Fault[] heat = lot == DriftingLot ? [Fault.Hot with { Degree = FinalHeat * along / units }] : [];
            foreach (var (socket, faults, mended) in Attempts(index).TakeWhile(_ => stop.Reason is null))
            {
                var board = mended is null ? BoardOf(serial) : await RepairAsync(serial, mended, clock);
                await clock.WaitAsync(Handling, CancellationToken.None);
                yield return await bench.TestAsync(socket, unit, board, [.. heat, .. faults], stop);
            }
        }
    }

    private static string BoardOf(string serial) => $"LB{serial[2..]}";

    private DateTimeOffset StartOf(int shift)
    {
        var (day, turn) = Math.DivRem(shift, Shifts.Usual.Starts.Count);
        return WallTime.FirstReached(firstDay.AddDays(day).ToDateTime(Shifts.Usual.Starts[turn].Start), TimeZoneInfo.Local);
    }

    /// <summary>A unit that does not pass is tried again in the next socket. By then, half the real defects are mended.</summary>
    private (string Socket, Fault[] Faults, Fault? Mended)[] Attempts(int index)
    {
        var (socket, next) =
            (DemoBench.Sockets[index % DemoBench.Sockets.Length], DemoBench.Sockets[(index + 1) % DemoBench.Sockets.Length]);
        var (draw, defect, mended) = (chance.Between(0, 99), Defects[chance.Between(0, Defects.Length - 1)], chance.Between(0, 1) == 1);
        return draw < Defective ? [(socket, [defect], null), mended ? (next, [], defect) : (next, [defect], null)]
            : draw < Defective + StationErrors ? [(socket, [Fault.LightLeak], null), (next, [], null)]
            : socket == BadSocket && draw >= 100 - FailedByBadSocket ? [(socket, [Fault.DmdTrainingHole], null), (next, [], null)]
            : [(socket, [], null)];
    }

    /// <returns>The LED board that the unit has afterwards.</returns>
    private async Task<string> RepairAsync(string serial, Fault defect, Clock clock)
    {
        var (board, isLed) = (BoardOf(serial), defect == Fault.WeakGreenLed || defect == Fault.DeadBlueLed);
        await new Upkeep(folder, clock)
            .AddRepairAsync("EOL-1", serial, "RW-1", isLed ? $"Replaced LED board {board}." : "Replaced the DMD board.");
        return isLed ? $"{board}R" : board;
    }

    private async Task ProposeAsync(string sequence)
    {
        var path = Path.Combine(Directory.CreateDirectory(Proposals.FolderIn(folder)).FullName, "cooler.yaml");
        await (File.Exists(path) ? Task.CompletedTask : File.WriteAllTextAsync(path, sequence));
    }
}
