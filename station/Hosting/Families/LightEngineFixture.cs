using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;
using static Station.Hosting.SocketInstruments;

namespace Station.Hosting;

/// <summary>A socket for a DLPC34xx light engine. Drivers are made anew for each hold, over links that the hold can take back.</summary>
internal sealed class LightEngineFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace) : IFixture
{
    private readonly LightEngine engine = (LightEngine)sequence.Device!;
    private readonly SocketInstruments instruments = new(WithMeter(sequence), wiring, clock, ((LightEngine)sequence.Device!).Correction);
    private readonly PowerState power = new();
    private StandingFaults faults = new();
    private Heartbeat? heartbeat;

    public TimeSpan SwitchOffTimeout => TimeSpan.FromSeconds(60);

    /// <summary>What the socket lacks to power a unit and talk to it.</summary>
    public static IEnumerable<string> MissingToPower(Wiring wiring, PowerRule rule) => Lacking(
        ("unit, as an I2C bus", wiring.Unit is not null),
        ("an I2C bus of 100 kHz or less", wiring.UnitKilohertz <= 100),
        ("supply", wiring.Supply is not null),
        ($"pins: {EnginePower.ProjOn}", wiring.PinNames.Contains(EnginePower.ProjOn)),
        ($"pins: {EnginePower.HostIrq}", wiring.PinNames.Contains(EnginePower.HostIrq) || !rule.NeedsHostIrq));

    public static IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring) =>
    [
        .. MissingToPower(wiring, ((LightEngine)sequence.Device!).Power),
        .. SocketInstruments.Missing(WithMeter(sequence), wiring),
        .. sequence.Uses.Contains(typeof(FlashBus))
            ? Lacking(("flash", wiring.Flash is not null), ($"pins: {FlashBus.ResetZ}", wiring.PinNames.Contains(FlashBus.ResetZ)))
            : [],
    ];

    public async Task<IReadOnlyDictionary<string, string>> ConnectAsync(Action<string> trip, CancellationToken cancellation)
    {
        faults = new();
        heartbeat ??= Heartbeat.Start(wiring);

        // An adapter that was never opened may drive the bus that the unit boots from, whatever the sequence does.
        await (wiring.Flash?.ReleaseAsync(cancellation) ?? Task.CompletedTask);
        return await instruments.ConnectAsync(new(trace, cancellation), cancellation);
    }

    public IFixtureHold Hold(CancellationToken revocation)
    {
        var links = new LinkHold(trace, revocation);
        var drivers = instruments.Drivers(links).ToList();
        var i2c = new PoweredBus(links.Lend("unit", wiring.Unit!), power);
        var profile = engine.Profile with { BusKilohertz = wiring.UnitKilohertz, Address = power.Address ?? engine.Profile.Address };
        var unit = new Dlpc34xx(engine.Power.Quiet is { } quiet ? new QuietBus(i2c, quiet, power, clock) : i2c, clock, profile, faults.Log);
        var pins = links.Lend("pins", wiring.Pins!);
        var bus = wiring.Flash is { } spi && sequence.Uses.Contains(typeof(FlashBus))
            ? new FlashBus(links.Lend("flash", spi), pins, clock)
            : null;
        var thermistor = (engine.Divider, drivers.OfType<ScpiMultimeter>().SingleOrDefault()) is ({ } divider, { } meter)
            ? new MeteredThermistor(meter, divider, unit, power)
            : null;

        // The thermistor comes first, since the controller is a thermometer too.
        return new HeldDevices(
        [
            thermistor, unit, bus, new UnitHealth(unit, faults), new Dlpc34xxPatterns(unit), new Opd2xDisplay(unit),
            new Recollections(trace, wiring.Unit as ReplayLink),
            new EnginePower(drivers.OfType<ScpiSupply>().Single(), pins, unit, clock, power, bus) { Rule = engine.Power }, .. drivers,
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

    /// <summary>Where the multimeter reads the thermistor, a step that uses a thermometer uses the multimeter.</summary>
    private static SequenceFile WithMeter(SequenceFile sequence) =>
        sequence.Device is LightEngine { Divider: not null } && sequence.Uses.Contains(typeof(IThermometer))
            ? sequence with { Uses = sequence.Uses.Append(typeof(ScpiMultimeter)).ToHashSet() }
            : sequence;
}
