using Station.Devices;
using Station.Domain;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>The part of a fixture that every family shares: whichever of a supply, a multimeter and a colorimeter it has.</summary>
internal sealed class SocketInstruments(SequenceFile sequence, Wiring wiring, Clock clock, ColourCorrection correction)
{
    private readonly LastReading lastReading = new();
    private bool colorimeterIsSetUp;

    /// <summary>The keys of the needs that are not met.</summary>
    public static IEnumerable<string> Lacking(params (string Key, bool IsThere)[] needs) =>
        needs.Where(need => !need.IsThere).Select(need => need.Key);

    /// <summary>The measuring instruments that the sequence uses and the socket lacks.</summary>
    public static IEnumerable<string> Missing(SequenceFile sequence, Wiring wiring)
    {
        var points = sequence.Sequence.Steps.Max(planned => (planned.Step as MeasureUniformity)?.Points) ?? 0;
        return Lacking(
            ("colorimeter", wiring.Colorimeter is not null || !sequence.Uses.Contains(typeof(LightMeter))),
            ($"colorimeter: zone_heads for {points} points", (wiring.Colorimeter?.Settings.ZoneHeads.Count ?? 0) >= points),
            ("meter", wiring.Meter is not null || !sequence.Uses.Contains(typeof(ScpiMultimeter))));
    }

    /// <summary>Tries the instruments before the unit is touched, so that a missing one costs seconds and not a whole flash.</summary>
    /// <returns>Each one's identity, by its role.</returns>
    public async Task<IReadOnlyDictionary<string, string>> ConnectAsync(LinkHold links, CancellationToken cancellation)
    {
        var identities = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var driver in Drivers(links).Where(driver => driver is ScpiSupply || sequence.Uses.Contains(driver.GetType())))
        {
            switch (driver)
            {
                case ScpiSupply supply:
                    identities["supply"] = await supply.IdentifyAsync(cancellation);
                    break;
                case ScpiMultimeter meter:
                    identities["meter"] = await meter.IdentifyAsync(cancellation);
                    break;
                case LightMeter light:
                    await SetUpAsync(light.Colorimeter, cancellation);
                    var settings = wiring.Colorimeter!.Settings;
                    identities["colorimeter"] =
                        $"CL-200A, serial {settings.Serial}, head {settings.Meter.Head}, picture {(Value)light.PictureArea} m²";
                    break;
            }
        }

        return identities;
    }

    /// <summary>A driver for each instrument, over links that the hold can take back.</summary>
    public IEnumerable<object> Drivers(LinkHold links)
    {
        if (wiring.Supply is { } supply)
        {
            yield return new ScpiSupply(links.Lend("supply", supply.Link), clock, supply.Settings, supply.Description);
        }

        if (wiring.Meter is { } meter)
        {
            yield return new ScpiMultimeter(links.Lend("meter", meter.Link), clock, meter.Settings, meter.Description);
        }

        if (wiring.Colorimeter is var (link, description, settings))
        {
            var (lent, arming) = (links.Lend("colorimeter", link), wiring.Colorimeter.Sharing.Arming);
            yield return new LightMeter(
                new(lent, clock, settings.Meter, description) { Arming = arming }, settings.PictureArea, correction, lastReading);
            yield return new ZoneMeter(
                new(lent, clock, settings.Meter, settings.ZoneHeads, description, arming), settings.PictureArea, correction, lastReading);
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
