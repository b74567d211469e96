using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>
/// A socket for a CXN0102. Drivers are made anew for each hold; the module's state and the interlock outlive them.
/// </summary>
internal sealed class LaserFixture : IFixture
{
    // An FTDI adapter cannot read a pin in the middle of a write.
    private const double LongestBlindMilliseconds = 100;

    private readonly Wiring wiring;
    private readonly Clock clock;
    private readonly Trace? trace;
    private readonly Cxn0102Profile profile;
    private readonly SocketInstruments instruments;
    private readonly Cxn0102State state;
    private readonly LaserGuard guard;
    private Heartbeat? heartbeat;
    private InterlockWatch? watch;

    public LaserFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace)
    {
        var module = (LaserModule)sequence.Device!;
        (this.wiring, this.clock, this.trace) = (wiring, clock, trace);
        profile = module.Profile with { BusKilohertz = wiring.UnitKilohertz };
        instruments = new(sequence, wiring, clock, module.Correction);
        state = new(profile);
        guard = new(state, () => Hold(CancellationToken.None).Use<LaserPower>());
    }

    public TimeSpan SwitchOffTimeout => LaserPower.SwitchOffBound(profile);

    /// <summary>What an I2C link lacks for this module.</summary>
    public static IEnumerable<string> MissingFromBus(LinkUrl? url) => SocketInstruments.Lacking(
        ($"an I2C bus of {Cxn0102Profile.FastestKilohertz} kHz or less",
            url is not FtdiI2cUrl { Kilohertz: > Cxn0102Profile.FastestKilohertz }),
        ("an I2C bus that allows clock stretching", url is not FtdiI2cUrl { Stretching: ClockStretching.Off }));

    public static IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring)
    {
        var (profile, bus) = (((LaserModule)sequence.Device!).Profile, wiring.Urls.GetValueOrDefault("unit"));
        var sharesAdapter = bus is FtdiUrl adapter && (wiring.Urls.GetValueOrDefault("pins") as FtdiUrl)?.Serial == adapter.Serial;
        var longestTransfer = sequence.Sequence.Steps.Max(planned => planned.Step switch
        {
            UpdateFirmware => profile.BlockSize ?? Cxn0102Files.MaxFirmware,
            UpdateSplash => profile.BlockSize ?? Cxn0102Files.MaxSplash,
            _ => Notify.Length,
        });
        return
        [
            .. SocketInstruments.Lacking(
                ("unit, as an I2C bus", wiring.Unit is not null),
                ("supply", wiring.Supply is not null),
                Pin(LaserPower.Enable),
                Pin(LaserGuard.Pin),
                profile.HasComReq ? Pin(Cxn0102Profile.ComReq) : ("", true),
                ($"pins on another adapter than the unit's, or else a faster bus or a smaller block_size: {LaserGuard.Pin} cannot be "
                    + "watched during a long write",
                    !sharesAdapter || 9 * longestTransfer / wiring.UnitKilohertz <= LongestBlindMilliseconds)),
            .. MissingFromBus(bus),
            .. SocketInstruments.Missing(sequence, wiring),
        ];

        (string, bool) Pin(string name) => ($"pins: {name}", wiring.PinNames.Contains(name));
    }

    public async Task<IReadOnlyDictionary<string, string>> ConnectAsync(Action<string> trip, CancellationToken cancellation)
    {
        state.ExpectNewUnit();
        guard.Arm(trip);
        heartbeat ??= Heartbeat.Start(wiring);
        var identities = await instruments.ConnectAsync(new(trace, cancellation), cancellation);
        var power = Hold(cancellation).Use<LaserPower>();

        // The supply is asked first, since an open fixture is no fault while the unit is off.
        await power.IsSupplyOnAsync(cancellation);
        watch ??= InterlockWatch.Start(wiring, guard);
        await power.RequireOffAsync(cancellation);
        return identities;
    }

    public IFixtureHold Hold(CancellationToken revocation)
    {
        var links = new LinkHold(trace, revocation);
        var (pins, drivers) = (links.Lend("pins", wiring.Pins!), instruments.Drivers(links).ToList());
        var unit = new Cxn0102(links.Lend("unit", state.Overhear(wiring.Unit!)), pins, clock, profile, state)
        {
            BeforeEmitting = cancellation => guard.RequireClosedAsync(pins, cancellation),
        };
        return new HeldDevices(
            [unit, state, new LaserPower(drivers.OfType<ScpiSupply>().Single(), pins, unit, clock, state, guard), .. drivers]);
    }

    /// <summary>An alarm that no step has failed for is reported here, so that the run cannot pass.</summary>
    public async Task<string?> SwitchOffAsync(CancellationToken cancellation)
    {
        // After a kill there was no run to start the watch.
        watch ??= InterlockWatch.Start(wiring, guard);
        try
        {
            var mishap = await Hold(cancellation).Use<LaserPower>().SwitchOffAsync(cancellation);
            return $"{state.UnraisedAlarm} {mishap}".Trim() is [_, ..] both ? both : null;
        }
        finally
        {
            await (Interlocked.Exchange(ref watch, null)?.DisposeAsync() ?? default);
            await (Interlocked.Exchange(ref heartbeat, null)?.DisposeAsync() ?? default);
        }
    }
}
