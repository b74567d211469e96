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
    private Heartbeat? heartbeat;
    private bool colorimeterIsSetUp;

    public TimeSpan SwitchOffTimeout => TimeSpan.FromSeconds(60);

    /// <summary>What the socket lacks to power a unit and talk to it.</summary>
    public static IEnumerable<string> MissingToPower(Wiring wiring) => Lacking(
        ("unit", wiring.Unit is not null),
        ("an I2C bus of 100 kHz or less", wiring.UnitKilohertz <= 100),
        ("supply", wiring.Supply is not null),
        ($"pins: {EnginePower.ProjOn}", wiring.PinNames.Contains(EnginePower.ProjOn)),
        ($"pins: {EnginePower.HostIrq}", wiring.PinNames.Contains(EnginePower.HostIrq)));

    public static IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring)
    {
        var points = sequence.Sequence.Steps.Max(planned => (planned.Step as MeasureUniformity)?.Points) ?? 0;
        return MissingToPower(wiring).Concat(Lacking(
            ("colorimeter", wiring.Colorimeter is not null || !sequence.Uses.Contains(typeof(LightMeter))),
            ($"colorimeter: zone_heads for {points} points", (wiring.Colorimeter?.Settings.ZoneHeads.Count ?? 0) >= points),
            ("meter", wiring.Meter is not null || !sequence.Uses.Contains(typeof(ScpiMultimeter))),
            ("flash", wiring.Flash is not null || !sequence.Uses.Contains(typeof(FlashBus))),
            ($"pins: {FlashBus.ResetZ}", wiring.PinNames.Contains(FlashBus.ResetZ) || !sequence.Uses.Contains(typeof(FlashBus)))));
    }

    public async Task<IReadOnlyDictionary<string, string>> ConnectAsync(RunRecord run, CancellationToken cancellation)
    {
        faults = new();
        heartbeat ??= Heartbeat.Start(wiring);

        // An adapter that was never opened may drive the bus that the unit boots from, whatever the sequence does.
        await (wiring.Flash?.ReleaseAsync(cancellation) ?? Task.CompletedTask);

        // Instruments are tried first, so that a missing one costs seconds and not a whole flash.
        var hold = Hold(cancellation);
        var instruments = new SortedDictionary<string, string> { ["supply"] = await hold.Use<ScpiSupply>().IdentifyAsync(cancellation) };
        if (sequence.Uses.Contains(typeof(ScpiMultimeter)))
        {
            instruments["meter"] = await hold.Use<ScpiMultimeter>().IdentifyAsync(cancellation);
        }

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
        var unit = new Dlpc34xx(links.Lend("unit", wiring.Unit!), clock, engine.Profile with { BusKilohertz = wiring.UnitKilohertz }, faults.Log);
        var supply = new ScpiSupply(links.Lend("supply", wiring.Supply!.Link), clock, wiring.Supply.Settings, wiring.Supply.Description);
        var pins = links.Lend("pins", wiring.Pins!);
        var bus = wiring.Flash is { } spi && sequence.Uses.Contains(typeof(FlashBus)) ? new FlashBus(links.Lend("flash", spi), pins, clock) : null;
        return new HeldDevices(
        [
            unit,
            supply,
            bus,
            new UnitHealth(unit, faults),
            new EnginePower(supply, pins, unit, clock, power, bus),
            wiring.Meter is { } meter ? new ScpiMultimeter(links.Lend("meter", meter.Link), clock, meter.Settings, meter.Description) : null,
            .. LightMeters(links),
        ]);
    }

    public async Task<string?> SwitchOffAsync(CancellationToken cancellation)
    {
        try
        {
            return await Hold(cancellation).Use<EnginePower>().SwitchOffAsync(cancellation);
        }
        finally
        {
            // If the supply did not obey, the watchdog now cuts the unit off.
            await (Interlocked.Exchange(ref heartbeat, null)?.DisposeAsync() ?? default);
        }
    }

    private static IEnumerable<string> Lacking(params (string Key, bool IsThere)[] needs) =>
        needs.Where(need => !need.IsThere).Select(need => need.Key);

    private IEnumerable<object> LightMeters(LinkHold links)
    {
        if (wiring.Colorimeter is var (link, description, settings))
        {
            var lent = links.Lend("colorimeter", link);
            yield return new LightMeter(new(lent, clock, settings.Meter, description), settings.PictureArea, engine.Correction);
            yield return new ZoneMeter(new(lent, clock, settings.Meter, settings.ZoneHeads, description), settings.PictureArea, engine.Correction);
        }
    }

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
