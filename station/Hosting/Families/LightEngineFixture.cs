using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>A socket for a DLPC34xx light engine. Drivers are made anew for each hold, over links that the hold can take back.</summary>
internal sealed class LightEngineFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace) : IFixture
{
    private readonly LightEngine engine = (LightEngine)sequence.Device!;
    private readonly PowerState power = new();
    private UnjudgedFaults faults = new();
    private bool colorimeterIsSetUp;

    public TimeSpan SwitchOffTimeout => TimeSpan.FromSeconds(60);

    public static IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring)
    {
        (string Key, bool IsThere)[] needs =
        [
            ("unit", wiring.Unit is not null),
            ("supply", wiring.Supply is not null),
            ($"pins: {EnginePower.ProjOn}", wiring.PinNames.Contains(EnginePower.ProjOn)),
            ($"pins: {EnginePower.HostIrq}", wiring.PinNames.Contains(EnginePower.HostIrq)),
            ("colorimeter", wiring.Colorimeter is not null || !sequence.Uses.Contains(typeof(LightMeter))),
        ];
        return needs.Where(need => !need.IsThere).Select(need => need.Key);
    }

    public async Task<IReadOnlyDictionary<string, string>> ConnectAsync(RunRecord run, CancellationToken cancellation)
    {
        trace?.Begin($"run {run.Id} of {run.Serial}{(run.Simulated ? ", simulated" : "")}");
        faults = new();

        // Instruments are tried first, so that a missing one costs seconds and not a whole flash.
        var hold = Hold(cancellation);
        var instruments = new SortedDictionary<string, string> { ["supply"] = await hold.Use<ScpiSupply>().IdentifyAsync(cancellation) };
        if (sequence.Uses.Contains(typeof(LightMeter)))
        {
            await SetUpAsync(hold.Use<LightMeter>().Colorimeter, cancellation);
            var settings = wiring.Colorimeter!.Settings;
            instruments["colorimeter"] = $"CL-200A, serial {settings.Serial}, head {settings.Meter.Head}, picture {(Value)settings.PictureArea} m²";
        }

        return instruments;
    }

    public IFixtureHold Hold(CancellationToken revocation)
    {
        var links = new LinkHold(trace, revocation);
        var unit = new Dlpc34xx(links.Lend("unit", wiring.Unit!), clock, engine.Profile, faults.Log);
        var supply = new ScpiSupply(links.Lend("supply", wiring.Supply!.Link), clock, wiring.Supply.Settings, wiring.Supply.Description);
        return new HeldDevices(
            unit,
            supply,
            new UnitHealth(unit, faults),
            new EnginePower(supply, links.Lend("pins", wiring.Pins!), unit, clock, power),
            wiring.Colorimeter is var (link, description, settings)
                ? new LightMeter(new(links.Lend("colorimeter", link), clock, settings.Meter, description), settings.PictureArea, engine.Correction)
                : null);
    }

    public Task<string?> SwitchOffAsync(CancellationToken cancellation) => Hold(cancellation).Use<EnginePower>().SwitchOffAsync(cancellation);

    /// <summary>The whole set-up takes over a second, so it is repeated only for a meter that has lost it.</summary>
    private async Task SetUpAsync(Cl200a colorimeter, CancellationToken cancellation)
    {
        try
        {
            if (colorimeterIsSetUp)
            {
                await colorimeter.SetUpHeadAsync(cancellation);
                return;
            }
        }
        catch (StationFaultException)
        {
            colorimeterIsSetUp = false;
        }

        await colorimeter.SetUpAsync(cancellation);
        colorimeterIsSetUp = true;
    }
}
