using Station.Domain;
using Station.Executive;

namespace Station.Hosting;

/// <summary>Switches off what a killed process left on, for a station that cannot open its records and so will not start.</summary>
internal static class LeftOn
{
    /// <returns>What became of the unit, or null if none was left on.</returns>
    public static async Task<string?> SwitchOffAsync(Setup socket)
    {
        using var shared = new InstrumentClaims();
        using var claim = TryClaim(socket, shared);
        if (claim?.MayBeOn != true)
        {
            return null;
        }

        try
        {
            var wiring = socket.Wiring.TakingTurns(Clock.Real, new(Clock.Real));
            var fixture = socket.Family!.CreateFixture(socket.File, wiring, Clock.Real, new(null, Clock.Real));
            using var patience = new CancellationTokenSource(fixture.SwitchOffTimeout);
            await fixture.SwitchOffAsync(patience.Token).WaitAsync(patience.Token);
            claim.MayBeOn = false;
            return $"Socket {socket.Socket} may have been left on, and is now off.";
        }
        catch (Exception exception)
        {
            return $"Socket {socket.Socket} could not be confirmed off: switch its unit off by hand. {Outcome.Of(exception).Message}";
        }
    }

    /// <summary>Null where another process has the hardware, and with it the unit.</summary>
    private static SocketClaim? TryClaim(Setup socket, InstrumentClaims shared)
    {
        try
        {
            shared.Take(socket.Wiring);
            return SocketClaim.Take(socket.Socket, socket.Wiring);
        }
        catch (StationFaultException)
        {
            return null;
        }
    }
}
