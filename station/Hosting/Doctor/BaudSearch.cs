using Station.Devices;
using Station.Domain;
using Station.Links;

namespace Station.Hosting;

/// <summary>Finds the speed of a SCPI instrument that is silent on its serial port.</summary>
internal static class BaudSearch
{
    private static readonly int[] Rates = [9600, 115_200, 19_200, 38_400, 57_600, 4800, 2400];
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    /// <param name="open">A link at other settings, and what closes it again.</param>
    /// <exception cref="StationFaultException">Always, with the cure: the URL to use, or what else to check.</exception>
    public static async Task<string> ExplainAsync(
        SerialUrl url, Func<SerialUrl, (IStreamLink Link, IDisposable Owner)> open, Clock clock, CancellationToken cancellation)
    {
        var stated = url.Over(SerialSettings.Usual).Baud;
        foreach (var rate in Rates.OrderBy(rate => rate != stated))
        {
            var (link, owner) = open(url with { Baud = rate });
            using (owner)
            {
                if (await IdentifyAsync(link, clock, cancellation) is { } identity)
                {
                    throw new StationFaultException(rate == stated
                        ? $"The baud rate is right: {identity} answers *IDN? at {rate}. Check the dialect and the channel."
                        : $"Wrong baud rate: {identity} answers at {rate}. Write its link as {url with { Baud = rate }}");
                }
            }
        }

        throw new StationFaultException(
            $"Nothing answers on {url.Port} at any usual baud rate. "
            + "Check the port, its framing, and whether the cable must be a null modem.");
    }

    private static async Task<string?> IdentifyAsync(IStreamLink link, Clock clock, CancellationToken cancellation)
    {
        try
        {
            // The line feed ends whatever nonsense the last rate left in the instrument.
            await link.WriteAsync("\n"u8.ToArray(), cancellation);
            var reply = await new ScpiSession(link, clock, "it") { ReplyTimeout = Patience }.QueryAsync("*IDN?", cancellation);
            return reply.Contains(',') && reply.All(character => character is >= ' ' and <= '~') ? reply : null;
        }
        catch (StationFaultException)
        {
            return null;
        }
    }
}
