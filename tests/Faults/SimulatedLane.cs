using System.Diagnostics;

namespace Station.Tests.Faults;

/// <summary>The whole example under <c>--simulate</c>, unit after unit, with certificates. Most kills meet work, not a wait.</summary>
internal sealed class SimulatedLane : KillLane
{
    // The time of so many units, of which a new process spends several on its first.
    private const int UnitsAtMost = 8;

    private TimeSpan? unit;

    public SimulatedLane(KillTally tally) : base(tally)
    {
        // So that some good units fail.
        Product.Replace("min: 12", "min: 21");
        Product.Folder.Write("station.yaml", "station: EOL-1\nsockets: { A: {}, B: {} }");
    }

    protected override ProductFolder Product { get; } = new();

    public override string ToString() => "simulator in the process";

    public override ValueTask DisposeAsync()
    {
        Product.Dispose();
        return default;
    }

    protected override DrivenStation Start(string command) =>
        DrivenStation.Start(command, Product, command == "run" ? ["--simulate"] : ["--simulate", "--speed", "10000"]);

    protected override async Task<Task> BeginAsync(DrivenStation station, Kill kill)
    {
        var neighbour = station is DrivenStation.Served ? KeepTestingAsync("B") : Task.CompletedTask;
        if (unit is null || kill.Moment == KillMoment.Verdict)
        {
            unit = await TimeAsync(() => station.TestAsync(NextSerial()));
        }

        if (kill.Moment == KillMoment.Verdict)
        {
            return neighbour;
        }

        var own = KeepTestingAsync("A");
        await Task.Delay(UnitsAtMost * kill.Fraction * unit.Value);
        return Task.WhenAll(own, neighbour);

        async Task KeepTestingAsync(string socket)
        {
            for (var began = Stopwatch.GetTimestamp(); await station.TestAsync(NextSerial(), socket) is not null;)
            {
                (unit, began) = (Stopwatch.GetElapsedTime(began), Stopwatch.GetTimestamp());
            }
        }
    }
}
