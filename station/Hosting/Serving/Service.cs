using Microsoft.Extensions.DependencyInjection;
using Station.Db;
using Station.Web;

namespace Station.Hosting;

/// <param name="Sequence">Null to serve the records alone.</param>
/// <param name="Warn">Told of what an engineer should see to, such as a disk that is filling.</param>
internal sealed record ServiceOptions(
    string? Sequence, string? StationFile, TesterOptions Tester, Listening Listening, StationLog Log, Action<string> Warn);

/// <summary>The sockets, the board and the site, started and ended in the order that leaves no unit on.</summary>
internal static class Service
{
    // A query keeps its thread for seconds, and the pool adds threads slowly. A powered unit's next step must not wait for one.
    private const int Threads = 128;

    private static readonly TimeSpan LastRequests = TimeSpan.FromSeconds(5);

    /// <param name="listening">Told the site and its addresses, once it answers.</param>
    public static async Task RunAsync(ServiceOptions options, Func<Site, IReadOnlyList<string>, Task> listening, CancellationToken end)
    {
        ThreadPool.SetMinThreads(Threads, Threads);
        var (data, server, clock) = (options.Tester.Data, options.Tester.Server, TimeProvider.System);
        if (options.Sequence is null)
        {
            var station = StationFile.Find(options.StationFile, sequence: null);

            // With --simulate, a folder that holds no runs yet counts as simulated. A server's runs speak for themselves.
            var simulated = await data.UseAsync(connection => new RunReader(data, connection).IsSimulatedAsync())
                ?? options.Tester.Simulation is not null;
            simulated = server is null ? simulated : await server.IsSimulatedAsync() ?? false;
            await using var ofSignIns = Courier.Start(data, server, station);
            await ServeAsync(
                new(station.Name, data, simulated, Board: null, clock) { Factory = server, Forwarder = ofSignIns?.Forwarder },
                station,
                async () => await Task.Delay(Timeout.Infinite, end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing));
            return;
        }

        var tiles = new Tiles(clock);
        await using var line = await Line.OpenAsync(options.Sequence, options.StationFile, options.Tester, (socket, news) =>
        {
            options.Log.Hear(socket, news);
            tiles.Publish(socket, news);
        });
        await using var courier = Courier.Start(data, server, line.File);
        using var figures = new Figures(line, tiles, data, clock);
        var board = new Board(line, tiles, figures);
        await figures.RefreshAsync();
        Site ofLine = new(line.Station, data, line.Simulated, board, clock) { Warnings = line.Warnings, Forwarder = courier?.Forwarder };
        await ServeAsync(ofLine, line.File, async () =>
        {
            try
            {
                await figures.KeepFreshAsync(end);
            }
            finally
            {
                // The site is still up, so that the operator sees the units being switched off.
                await board.CloseAsync();
            }
        });

        async Task ServeAsync(Site site, StationFile station, Func<Task> meanwhile)
        {
            site = site with { Caretaker = new(data, station.Disk, clock) };
            using var inUse = await site.Caretaker.StartAsync(station.Backup, options.Warn, end);
            var proposals = new Proposals(data, options.Sequence);
            await using var app = await WebServer.StartAsync(site, options.Listening, services => services
                .AddSingleton(new QualitySetup(station.Shifts, proposals.Names, proposals.Load))
                .AddSingleton(options.Log.ForWebServer()));
            options.Log.Listening(site.Station, [.. app.Urls]);
            await Task.WhenAll(meanwhile(), listening(site, [.. app.Urls]));
            using var patience = new CancellationTokenSource(LastRequests);
            await app.StopAsync(patience.Token);
        }
    }
}
