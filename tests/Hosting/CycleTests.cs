using Dapper;
using Station.Db;
using Station.Executive;
using Station.Simulation;

namespace Station.Tests.Hosting;

/// <summary>The counts behind docs/performance.md, which are the same on every machine, and the account of a run's seconds.</summary>
public sealed class CycleTests
{
    [Fact]
    public async Task A_unit_without_flashing_keeps_to_its_round_trips_and_bytes()
    {
        using var rig = new EngineRig();
        var steps = (await File.ReadAllTextAsync(rig.Product.Sequence)).Split("  - do: ");
        rig.Product.WithSequence(
            string.Join("  - do: ", steps.Where(step => !step.Split('\n')[0].EndsWith("flash", StringComparison.Ordinal))));
        using var adapter = TimedAdapter.ForI2c(rig.Bench, rig.Clock, rig.Wiring, out var wiring);
        rig.Wiring = wiring;

        (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.InRange(adapter.Chip.RoundTrips, 1, 800);
        Assert.InRange(BytesOnTheBus(rig), 1, 11_500);
        Assert.Empty(adapter.Chip.Violations);
    }

    [Fact]
    public async Task The_blank_tail_of_an_image_is_verified_and_not_written()
    {
        using var rig = new EngineRig("  - { do: firmware.flash, with: { image: engine.img, keep: [] } }");
        var used = (await File.ReadAllBytesAsync(rig.Product["engine.img"])).AsSpan().TrimEnd((byte)0xFF).Length;

        (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.InRange(used, 1, SampleFirmware.Size * 0.6);
        Assert.Equal((used + 1023) / 1024, rig.Written.Count(bytes => bytes[..2] is "E1" or "E2"));
        Assert.Equal(SampleFirmware.Size / 256, rig.Written.Count(bytes => bytes[..2] is "E3" or "E4"));
    }

    [Fact]
    public async Task A_runs_seconds_are_accounted_for_and_kept()
    {
        await using var rig = new LineRig(sockets: 1);
        rig.Product.WithSequence(ProductFolder.Powered + "  - { do: wait, with: { time: 7 s } }\n  - do: white.measure");
        await rig.OpenAsync();

        var run = (await rig.TestAsync("A", "U1")).Expect(Verdict.Pass);

        var time = run.Time!;
        Assert.Equal(new(0, 7, 0, 0, 0, 0), run.Step("wait").Figures.OfType<TimeFigure>().Single().Spent);
        Assert.Equal((0, 0, 0), (time.Locks, time.Operator, time.Station));
        Assert.InRange(time.Bus, 0.001, 0.1);

        // The colorimeter's set-up and two readings, and then the mirrors' parking.
        Assert.InRange(time.Instruments, 2.2, 4);
        Assert.InRange(time.SwitchingOff, 0.5, 0.7);
        Assert.Equal(run.Seconds, time.Bus + time.Waits + time.Instruments + time.SwitchingOff, tolerance: 0.001);
        var shown = await StationProcess.RunAsync(rig.Product.Folder.Path, "show", "U1", "--data", rig.Product.Data);
        Assert.Contains(
            FormattableString.Invariant($"required waits {time.Waits:0.0#}, instruments {time.Instruments:0.0#}"), shown.Expect(0).Output);
    }

    [Fact]
    public async Task Each_moment_is_booked_once_to_what_holds_the_socket_up()
    {
        var clock = new SimulatedClock();
        var sheet = new TimeSheet(clock);
        List<IDisposable> open = [];
        foreach (var (index, spending) in Enum.GetValues<Spending>().Reverse().Index())
        {
            open.Add(sheet.Count(spending));
            await clock.WaitAsync(TimeSpan.FromSeconds(index + 1), default);
        }

        open.ForEach(entry => entry.Dispose());
        Assert.Equal(new(Bus: 3, Waits: 2, Instruments: 4, Locks: 6, Operator: 5, Station: 1), sheet.Account());
        Assert.Null(sheet.Account());
    }

    [Fact]
    public async Task Learning_looks_only_at_the_newest_runs()
    {
        using var folder = new TempFolder();
        await using var connection = await new DataFolder(folder.Path).OpenAsync();

        var plan = (await connection.QueryAsync(
            $"EXPLAIN QUERY PLAN {RecentFigures.Sql}", new { Product = "P", Operation = "test", step = "white", runs = 1 }))
            .Select(row => (string)row.detail).ToList();

        Assert.Contains("SEARCH runs USING INTEGER PRIMARY KEY (rowid>?)", plan);
        Assert.DoesNotContain(plan, line => line.Contains("SCAN") || line.Contains("TEMP"));
    }

    private static int BytesOnTheBus(EngineRig rig) =>
        rig.Transfers.Where(columns => columns[1] == "unit").Sum(columns => 1 + (columns[3].Length + 1) / 3);
}
