using Station.Domain;
using Station.Executive;
using Station.Hosting;
using Station.Links;
using Station.Sequences;

namespace Station.Extending;

/// <summary>A socket for a team's own unit. Only its driver can confirm it off, so one that throws or hangs locks the socket.</summary>
internal sealed class CustomFixture(SequenceFile sequence, Wiring wiring, Clock clock, Trace? trace, Func<UnitLink, CustomDevice> driver)
    : IFixture
{
    private readonly SocketInstruments instruments = new(sequence, wiring, clock, ((CustomProduct)sequence.Device!).Correction);

    public TimeSpan SwitchOffTimeout => ((CustomProduct)sequence.Device!).LongestSwitch;

    public async Task<IReadOnlyDictionary<string, string>> ConnectAsync(Action<string> trip, CancellationToken cancellation)
    {
        // A port that does not open is found here, as the station's fault.
        await wiring.UnitPort!.DiscardAsync(cancellation);
        return await instruments.ConnectAsync(new(trace, cancellation), cancellation);
    }

    public IFixtureHold Hold(CancellationToken revocation)
    {
        var links = new LinkHold(trace, revocation);
        return new HeldDevices([driver(new(links.Lend("unit", wiring.UnitPort!), clock, revocation)), .. instruments.Drivers(links)]);
    }

    public async Task<string?> SwitchOffAsync(CancellationToken cancellation)
    {
        await Hold(cancellation).Use<CustomDevice>().SwitchOffAsync();
        return null;
    }
}
