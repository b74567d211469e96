using Station.Devices;
using Station.Simulation;

namespace Station.Tests.Support;

/// <summary>A simulated CXN0102 with no fixture around it, to be reached in bytes or through the driver.</summary>
internal sealed class BareLaser
{
    public BareLaser(Cxn0102Profile? profile = null, LaserVariant? variant = null, params Fault[] faults)
    {
        Profile = profile ?? new(HasComReq: true);
        State = new(Profile);
        Bench = new(Clock, pictureArea: 1, seed: 0) { Variant = variant ?? new() };
        Module = Bench.Insert("LS26110042", faults);
        Unit = new(State.Overhear(Bench), Bench, Clock, Profile, State);
    }

    public SimulatedClock Clock { get; } = new();

    public LaserBench Bench { get; }

    public SimulatedLaser Module { get; }

    public Cxn0102Profile Profile { get; }

    public Cxn0102State State { get; }

    public Cxn0102 Unit { get; }

    public async Task<BareLaser> PowerAsync()
    {
        var supply = new ScpiSupply(Bench.Supply, Clock, new(), "the supply");
        await supply.ConfigureAsync(3.7, 2.5, default);
        await supply.SwitchOnAsync(default);
        await Bench.SetAsync("EN", true, default);
        State.SwitchedOn();
        return this;
    }

    public async Task<BareLaser> BootAsync()
    {
        await PowerAsync();
        await Unit.AwaitBootAsync(default);
        return this;
    }

    public Task WaitAsync(double seconds) => Clock.WaitAsync(TimeSpan.FromSeconds(seconds), default);

    /// <summary>Writes transfers that are set apart by bars, past the driver.</summary>
    public async Task WriteAsync(string transfers)
    {
        foreach (var transfer in transfers.Split(" | ").Where(transfer => transfer != "-"))
        {
            await Bench.WriteAsync(0x77, Hex.Bytes(transfer), default);
        }
    }

    /// <summary>
    /// The Notifies that are waiting 6 s later, without their filler and with bars between. A dash if there are none.
    /// </summary>
    public async Task<string> AskAsync(string transfers)
    {
        await WriteAsync(transfers);
        await WaitAsync(6);
        List<string> notifies = [];
        while (await Bench.IsHighAsync("COM_REQ", default))
        {
            var read = await Bench.ReadAsync(0x77, 32, default);
            Assert.All(read[(2 + read[1])..], filler => Assert.Equal(0xFF, filler));
            notifies.Add(Hex.Of(read.AsSpan(0, 2 + read[1])));
            await WaitAsync(0.001);
        }

        return string.Join(" | ", notifies.DefaultIfEmpty("-"));
    }

    public Task<Notify> SendAsync(string command, params string[] words)
    {
        var declared = Cxn0102Commands.Set[command];
        return Unit.WriteAsync(declared, declared.Write!.Parameters.Parse(words), default);
    }
}
