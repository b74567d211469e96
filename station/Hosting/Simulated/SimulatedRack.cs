using System.Collections.Concurrent;
using Station.Domain;
using Station.Simulation;

namespace Station.Hosting;

/// <summary>Has simulated sockets share the instruments that the station file says they do, by its channels and heads.</summary>
internal sealed class SimulatedRack
{
    private readonly ConcurrentDictionary<Sharing, SharedSupply> supplies = [];
    private readonly ConcurrentDictionary<Sharing, SharedColorimeter> colorimeters = [];

    /// <param name="alone">The socket with instruments of its own.</param>
    /// <param name="real">The socket that it stands in for.</param>
    public SimulatedSocket Join(SimulatedSocket alone, Wiring real, Clock clock)
    {
        var (wiring, isSilent) = (alone.Wiring, false);
        if ((wiring.Supply, real.Supply) is ({ } own, { Sharing: { IsShared: true } sharing, Settings.Channel: { } channel }))
        {
            var link = supplies.GetOrAdd(sharing, _ => new()).Connect(channel, own.Link);
            wiring = wiring with { Supply = new(link, own.Description, new() { Channel = channel }) { Sharing = sharing } };
        }

        // The fixture switches a shared multimeter's leads, so each socket reads its own rail.
        if ((wiring.Meter, real.Meter) is ({ } meter, { Sharing.IsShared: true } shared))
        {
            wiring = wiring with { Meter = meter with { Sharing = shared.Sharing } };
        }

        if ((wiring.Colorimeter, real.Colorimeter) is ({ } light, { Sharing.IsShared: true, Settings: var settings } named))
        {
            var heads = settings.ZoneHeads.Zip(Vignetting.ZoneHeads).Append((First: settings.Meter.Head, Second: 0))
                .DistinctBy(head => head.First)
                .Select(head => (head.First, alone.Heads[head.Second]));
            var link = colorimeters.GetOrAdd(named.Sharing, _ => new()).Connect(clock, heads, () => isSilent);
            var numbered = light.Settings with { Meter = new() { Head = settings.Meter.Head }, ZoneHeads = settings.ZoneHeads };
            wiring = wiring with { Colorimeter = new(link, light.Description, numbered) { Sharing = named.Sharing } };
        }

        return alone with
        {
            Wiring = wiring,
            Insert = (unit, faults) =>
            {
                isSilent = faults.Contains(Fault.ColorimeterSilent);
                alone.Insert(unit, faults);
            },
        };
    }
}
