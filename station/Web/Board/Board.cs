using Station.Domain;
using Station.Executive;

namespace Station.Web;

/// <summary>
/// The station as its screens and the API see it. Runs belong to this and not to a page, so closing a browser stops nothing.
/// Callers have checked that the person may do what they ask.
/// </summary>
internal sealed class Board(ILine line, Tiles tiles, Figures figures)
{
    private volatile bool isClosing;

    public ILine Line => line;

    public Tiles Tiles => tiles;

    public Figures Figures => figures;

    public IReadOnlyList<Tile> All => [.. line.Sockets.Select(socket => tiles[socket])];

    /// <summary>The defect that the next simulated unit is to have.</summary>
    public string? NextDefect { get; set; }

    /// <summary>Starts a run, and returns once it has begun. A refusal shows on the tile too, unless the socket is busy.</summary>
    /// <param name="lot">In place of the one that is set.</param>
    /// <returns>The run as it began.</returns>
    /// <exception cref="SocketBusyException">It has a unit, and nothing was touched.</exception>
    public Task<RunRecord> StartAsync(string socket, string scan, string tester, string? lot = null) => Begin(socket, async () =>
    {
        var unit = await line.ReadLabelAsync(socket, scan, lot ?? figures.Lot);
        (var defect, NextDefect) = (NextDefect, null);
        return new(unit with { Operator = tester }) { Defect = defect };
    });

    /// <summary>Tests a refused unit after all, provided that it is still the one on the tile.</summary>
    public Task<RunRecord> OverrideAsync(string socket, Refusal refusal, Override by) =>
        ReferenceEquals(tiles[socket].Refusal, refusal) && refusal.Request is { } request
            ? Begin(socket, () => Task.FromResult(request with { Override = by }))
            : throw new BadInputException($"Socket {socket} has had another scan since. Scan the unit again.");

    public void Stop(string socket)
    {
        tiles[socket].Work?.Stop.Stop(Ending.Operator);
        tiles.Wake();
    }

    /// <summary>Takes no more units, stops those in test, and returns once each is off and recorded.</summary>
    public Task CloseAsync()
    {
        isClosing = true;

        // Through Update, which waits for a scan that is claiming its socket at this moment.
        List<Work> running = [.. line.Sockets.Select(socket => tiles.Update(socket, tile => tile).Work).OfType<Work>()];
        running.ForEach(work => work.Stop.Stop(Ending.Signal));
        return Task.WhenAll(running.Select(work => work.Over.Task));
    }

    private Task<RunRecord> Begin(string socket, Func<Task<TestRequest>> ask)
    {
        var work = new Work();
        tiles.Update(socket, tile =>
            isClosing ? throw new StationFaultException("The station is shutting down, and takes no more units.")
            : tile.Work is not null ? throw new SocketBusyException(socket)
            : tile.Cleared() with { Work = work });

        // Away from the caller, whose page may be gone long before the run ends.
        using (ExecutionContext.SuppressFlow())
        {
            _ = Task.Run(() => TestAsync(socket, work, ask));
        }

        return work.Accepted.Task;
    }

    private async Task TestAsync(string socket, Work work, Func<Task<TestRequest>> ask)
    {
        TestRequest? request = null;
        try
        {
            request = await ask();
            tiles.Update(socket, tile => tile with { Serial = request.Unit.Serial });
            var run = await line.TestAsync(socket, request, work.Stop);

            // The file may have changed meanwhile, and the new one's advice is about other steps.
            var advice = line.Sequence is var sequence && sequence.Source.Sha256 == run.Sequence.Sha256 ? sequence.AdviceFor(run) : null;
            Finish(tile => tile with { Result = run, Advice = advice });
        }
        catch (Exception exception)
        {
            var cause = exception is RuleRefusedException or BadInputException or StationFaultException
                ? exception
                : new StationFaultException(Outcome.Of(exception).Message!, exception);
            Finish(tile => tile with { Refusal = new(cause, request) });
            work.Accepted.TrySetException(cause);
        }

        await figures.RefreshAsync();

        void Finish(Func<Tile, Tile> show)
        {
            var safetyLock = line.SafetyLockOf(socket);
            tiles.Update(socket, tile => show(tile).LockedBy(safetyLock) with { Work = null, Question = null, Turn = tile.Turn + 1 });
            work.Over.SetResult();
        }
    }
}

internal sealed class SocketBusyException(string socket) : Exception($"Socket {socket} is still testing a unit. Wait for its verdict.");
