using System.Text.RegularExpressions;
using Station.Db;
using Station.Domain;
using Station.Executive;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>
/// Days of work on four sockets, up to last night. Every run goes through the simulator like any other. Two troubles are planted and
/// not announced, for the quality pages to find: one lot runs hotter from unit to unit, and one socket fails good units.
/// </summary>
internal sealed partial class DemoHistory(Family family, DataFolder folder, int days, int units, int seed)
{
    private const int Lots = 8, DriftingLot = 5;
    private const string BadSocket = "C";

    // In hundredths of the units.
    private const int Defective = 3, StationErrors = 1, FailedByBadSocket = 20;

    // The lot's last unit is this far towards being hot, which is past its warning and short of its limit.
    private const double FinalHeat = 0.5;

    private static readonly string[] Sockets = ["A", "B", BadSocket, "D"];
    private static readonly TimeSpan Handling = TimeSpan.FromSeconds(20);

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

        var clock = new SimulatedClock(StartOf(shift: 0));
        await using var line = new Bench(new(folder) { Simulation = new(seed, clock), WritesReports = false }, complain);
        await line.FitAsync(Load(flashing: false));
        var serials = await Demo.UnusedSerialsAsync(family, folder, units);
        foreach (var (index, serial) in serials.Index().TakeWhile(_ => stop.Reason is null))
        {
            // Flashing is most of a simulated run's cost, so only the last units get the new firmware.
            if (index == units - units / 20)
            {
                await line.FitAsync(Load(flashing: true));
            }

            var shift = (int)((long)index * days * Shifts.Usual.Starts.Count / units);
            await clock.WaitAsync(new[] { StartOf(shift) - clock.GetUtcNow(), TimeSpan.Zero }.Max(), CancellationToken.None);
            var (lot, along) = Math.DivRem(index * Lots, units);
            var unit = new Unit(serial, $"L2610{(char)('A' + lot)}", Operator: $"OP-{shift % Shifts.Usual.Starts.Count + 1}");
            Fault[] heat = lot == DriftingLot ? [Fault.Hot with { Degree = FinalHeat * along / units }] : [];
            foreach (var (socket, faults) in Attempts(index).TakeWhile(_ => stop.Reason is null))
            {
                await clock.WaitAsync(Handling, CancellationToken.None);
                yield return await line[socket].TestAsync(unit, [.. heat, .. faults], stop);
            }
        }
    }

    [GeneratedRegex(@"^  - do: (firmware|splash)\.flash\r?\n(    .*\n)+", RegexOptions.Multiline)]
    private static partial Regex FlashSteps();

    private DateTimeOffset StartOf(int shift)
    {
        var (day, turn) = Math.DivRem(shift, Shifts.Usual.Starts.Count);
        return WallTime.FirstReached(firstDay.AddDays(day).ToDateTime(Shifts.Usual.Starts[turn].Start), TimeZoneInfo.Local);
    }

    /// <summary>
    /// A unit's runs. One that does not pass is tried again in the next socket, where half the real defects have been mended.
    /// </summary>
    private (string Socket, Fault[] Faults)[] Attempts(int index)
    {
        var (socket, next) = (Sockets[index % Sockets.Length], Sockets[(index + 1) % Sockets.Length]);
        var (draw, defect, mended) = (chance.Between(0, 99), Defects[chance.Between(0, Defects.Length - 1)], chance.Between(0, 1) == 1);
        return draw < Defective ? [(socket, [defect]), (next, mended ? [] : [defect])]
            : draw < Defective + StationErrors ? [(socket, [Fault.LightLeak]), (next, [])]
            : socket == BadSocket && draw >= 100 - FailedByBadSocket ? [(socket, [Fault.DmdTrainingHole]), (next, [])]
            : [(socket, [])];
    }

    /// <summary>The example product. Its second version brings new firmware and a tighter limit.</summary>
    private List<Setup> Load(bool flashing)
    {
        using var product = new ScratchFolder();
        Example.Write(family, product.Path);
        var path = Path.Combine(product.Path, Example.SequenceName);
        var text = File.ReadAllText(path);
        File.WriteAllText(path, flashing
            ? text.Replace("\nversion: 1", "\nversion: 2", StringComparison.Ordinal).Replace("min: 12", "min: 15", StringComparison.Ordinal)
            : FlashSteps().Replace(text, ""));
        File.WriteAllText(
            Path.Combine(product.Path, StationFile.UsualName),
            $"station: EOL-1\nsockets:\n{string.Concat(Sockets.Select(socket => $"  {socket}: {{}}\n"))}");
        return [.. Sockets.Select(socket => Setup.Load(path, stationFile: null, socket))];
    }

    /// <summary>A tester for each socket. They take turns on one clock.</summary>
    private sealed class Bench(TesterOptions options, Action<string> complain) : IAsyncDisposable
    {
        private readonly Dictionary<string, Tester> testers = [];

        public Tester this[string socket] => testers[socket];

        public async Task FitAsync(IEnumerable<Setup> setups)
        {
            await DisposeAsync();
            foreach (var setup in setups)
            {
                testers[setup.Socket] = await Tester.OpenAsync(setup, options, news =>
                {
                    if (news is Announced announced)
                    {
                        complain(announced.Message);
                    }
                });
            }
        }

        public async ValueTask DisposeAsync()
        {
            foreach (var tester in testers.Values)
            {
                await tester.DisposeAsync();
            }

            testers.Clear();
        }
    }
}
