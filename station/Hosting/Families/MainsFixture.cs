using Station.Devices;
using Station.Domain;
using Station.Executive;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>
/// A socket for a unit with its own mains. Nothing but the unit's answer confirms it off, so a silent one locks the socket.
/// </summary>
/// <param name="drivers">The unit's drivers, over a link that a hold can take back.</param>
internal sealed class MainsFixture(
    SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace, Func<IStreamLink, MainsPower, object[]> drivers) : IFixture
{
    private readonly SocketInstruments instruments = new(sequence, wiring, clock, ((MainsProduct)sequence.Device!).Correction);
    private readonly MainsPower power = new();

    public TimeSpan SwitchOffTimeout => ((MainsProduct)sequence.Device!).LongestSwitchOff + MainsProduct.Margin;

    public async Task<IReadOnlyDictionary<string, string>> ConnectAsync(Action<string> trip, CancellationToken cancellation)
    {
        // A port that does not open is found here, as the station's fault.
        await wiring.UnitPort!.DiscardAsync(cancellation);
        return await instruments.ConnectAsync(new(trace, cancellation), cancellation);
    }

    public IFixtureHold Hold(CancellationToken revocation)
    {
        var links = new LinkHold(trace, revocation);
        return new HeldDevices([power, .. drivers(links.Lend("unit", wiring.UnitPort!), power), .. instruments.Drivers(links)]);
    }

    public Task<string?> SwitchOffAsync(CancellationToken cancellation) =>
        power.SwitchOffAsync(Hold(cancellation).Use<IMainsDevice>(), cancellation);
}
