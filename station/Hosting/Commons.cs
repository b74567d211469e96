using Station.Db;
using Station.Domain;

namespace Station.Hosting;

/// <summary>What the sockets of one process have in common: the records, the sequence on disk, the links and the instruments.</summary>
internal sealed class Commons : IDisposable
{
    private readonly InstrumentClaims claims = new();
    private readonly StationFile station;

    private Commons(Setup setup, TesterOptions options, Journal journal) =>
        (station, Journal, Watch) = (setup.Station, journal, options.Reloads ? new(setup.File) : null);

    public Journal Journal { get; }

    /// <summary>Null where the sequence is never loaded again.</summary>
    public SequenceWatch? Watch { get; }

    public SimulatedRack Rack { get; } = new();

    /// <summary>Checks what can be checked of these sockets, and opens the records.</summary>
    public static async Task<Commons> OpenAsync(IReadOnlyList<Setup> sockets, TesterOptions options)
    {
        var live = options.Simulation is null ? sockets.ToList() : [];
        live.ForEach(socket => socket.RequireFitForItsLinks());
        if (live is [{ Station: { Server.WhenAway: WhenAway.Refuse } file }, ..] && options.Server is null)
        {
            throw new BadInputException(
                $"{file.Path} refuses units while the server is away, and none is named. Add --server, or set {FactoryServer.Variable}.");
        }

        live = live.FindAll(socket => socket.Family is not null);
        var commons = new Commons(sockets[0], options, await OpenJournalAsync(options.Data, sockets[0].IsSimulatedUnder(options), live));
        try
        {
            live.ForEach(socket => commons.claims.Take(socket.Wiring));
            return commons;
        }
        catch
        {
            commons.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        station.Links.Dispose();
        claims.Dispose();
        Watch?.Dispose();
        Journal.Dispose();
    }

    private static async Task<Journal> OpenJournalAsync(DataFolder data, bool simulated, List<Setup> live)
    {
        try
        {
            return await Journal.OpenAsync(data, simulated);
        }
        catch (StationFaultException fault) when (live is [var first, ..])
        {
            using var links = first.Station.Links;
            List<string?> news = [fault.Message];
            foreach (var socket in live)
            {
                news.Add(await LeftOn.SwitchOffAsync(socket));
            }

            throw new StationFaultException(string.Join(Environment.NewLine, news.OfType<string>()), fault);
        }
    }
}
