using Station.Domain;
using Station.Links;
using Station.Sequences;

namespace Station.Hosting;

/// <summary>The doctor's round of a station.</summary>
internal static class StationExam
{
    /// <param name="unitPower">Set to survey the unit in each socket, too.</param>
    /// <returns>The lines for the sequence file that a survey arrived at.</returns>
    public static async Task<IReadOnlyList<string>> RunAsync(
        StationFile station, IEnumerable<string> sockets, PowerSettings? unitPower, Clock clock, Action<Finding> found,
        CancellationToken cancellation)
    {
        List<string> settings = [];
        List<(Findings Findings, string Name, SerialUrl Url)> silent = [];
        using (var shared = new InstrumentClaims())
        using (station.Links)
        {
            foreach (var socket in sockets)
            {
                var (wiring, findings) = (station.Sockets[socket], new Findings(socket, found));
                using var claim = SocketClaim.Take(socket, wiring);
                shared.Take(wiring);
                var failed = await new Doctor(wiring, clock, findings, cancellation).ExamineAsync();
                silent.AddRange(
                    from name in failed.Intersect(["supply", "meter"])
                    where wiring.Urls.GetValueOrDefault(name) is SerialUrl
                    select (findings, name, (SerialUrl)wiring.Urls[name]));

                // A unit is powered only from a fixture that has just shown that it can switch it off.
                if (unitPower is not null && !failed.Intersect(["supply", "pins"]).Any())
                {
                    settings.AddRange(await new UnitSurvey(wiring, clock, findings, cancellation).RunAsync(unitPower));
                }
            }
        }

        // Only now are the ports free to be opened at other speeds.
        foreach (var (findings, name, url) in silent)
        {
            await findings.TryAsync($"{name}'s port", () => BaudSearch.ExplainAsync(url, Open, clock, cancellation));
        }

        return settings;
    }

    private static (IStreamLink, IDisposable) Open(SerialUrl url)
    {
        var pool = new LinkPool();
        return (pool.Stream("supply", url, SerialSettings.Usual), pool);
    }
}
