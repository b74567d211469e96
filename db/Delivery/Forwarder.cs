using Station.Domain;

namespace Station.Db;

/// <summary>How a station stands with the server.</summary>
/// <param name="Problem">Why the last try at delivering failed, or null if it did not.</param>
/// <param name="ClockAheadSeconds">Of the station's clock against the server's. Null until the server has answered.</param>
internal sealed record DeliveryStatus(string Server, Backlog Backlog, string? Problem, double? ClockAheadSeconds)
{
    public bool ClockIsWrong => StationRoll.IsWrong(ClockAheadSeconds);
}

/// <summary>Delivers a folder's outbox to the server. It shares no connection with a socket, and several may work at once.</summary>
internal sealed class Forwarder(DataFolder folder, FactoryServer server, string station, TimeProvider clock)
{
    private static readonly TimeSpan LongestStatement = TimeSpan.FromSeconds(60);

    private readonly FactoryServer server = server.Within(LongestStatement);
    private Backlog backlog = new(0, null, 0, []);
    private string? problem;
    private double? clockAhead;

    /// <summary>As it was last seen. Reading this waits for nothing.</summary>
    public DeliveryStatus Status => new(server.Name, backlog, problem, clockAhead);

    /// <summary>Null until the server has answered and has a run.</summary>
    public bool? ServerIsSimulated { get; private set; }

    /// <summary>Counts the backlog again, without the server.</summary>
    public async Task<Backlog> CountAsync() => backlog = await folder.UseAsync(connection => new Outbox(connection).BacklogAsync());

    /// <summary>Delivers until nothing waits, having made or upgraded the server's schema if need be.</summary>
    /// <param name="retry">Whether to offer again what was set aside.</param>
    /// <returns>How many records the server took.</returns>
    /// <exception cref="StationFaultException">It could not. What was delivered until then stays so.</exception>
    public async Task<long> DeliverAsync(bool retry, CancellationToken cancellation)
    {
        try
        {
            return await folder.UseAsync(local => server.GuardAsync(async () =>
            {
                await using var remote = await server.OpenAsync(migrate: true, cancellation);
                var (outbox, shipment, kind) = (new Outbox(local), new Shipment(local, remote), new RunReader(folder, local));
                clockAhead = await StationRoll.ClockAheadAsync(remote, clock);
                ServerIsSimulated = await server.RequireKindAsync(remote, await kind.IsSimulatedAsync());

                // A server that lacks what it last took is another one, or was restored from a backup.
                if (!await shipment.HasArrivedAsync(await outbox.LastDeliveredAsync()))
                {
                    await outbox.RewindAsync();
                }

                var taken = retry ? await DrainAsync(outbox, shipment, outbox.SetAsideAsync, cancellation) : 0;
                taken += await DrainAsync(outbox, shipment, _ => outbox.NextAsync(), cancellation);
                await StationRoll.CheckInAsync(remote, station, clockAhead.Value, backlog = await outbox.BacklogAsync());
                problem = null;
                return taken;
            }));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            problem = Executive.Outcome.Of(exception).Message!;
            throw exception as StationFaultException ?? new(problem, exception);
        }
    }

    /// <param name="next">Gives the batch after a position.</param>
    private async Task<long> DrainAsync(
        Outbox outbox, Shipment shipment, Func<long, Task<List<OutboxEntry>>> next, CancellationToken cancellation)
    {
        var taken = 0L;
        for (var batch = await next(0); batch is [.., var last]; batch = await next(last.Position))
        {
            cancellation.ThrowIfCancellationRequested();
            var rejected = await shipment.SendAsync(batch);
            await outbox.SettleAsync(batch, rejected);
            (taken, problem) = (taken + batch.Count - rejected.Count, null);
        }

        return taken;
    }
}
