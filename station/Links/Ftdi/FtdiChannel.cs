using System.Diagnostics.CodeAnalysis;

namespace Station.Links;

/// <summary>Sends batches to a channel one at a time, and opens it afresh whenever the last session ended in a fault.</summary>
[SuppressMessage("Design", "CA1001", Justification = "CloseAsync ends the session.")]
internal sealed class FtdiChannel(FtdiLines lines, FtdiFaults faults, Func<IFtdiPipe> open, TimeProvider time)
{
    private const int MostStuckThreads = 3;
    private const int ClockFeedback = 0x80;

    private readonly FtdiTurns batches = new(faults, time);
    private readonly FtdiTurns transfers = new(faults, time);
    private readonly List<MpsseSession> stuck = [];
    private MpsseSession? session;
    private LinkException? lastFault;
    private Action<MpsseBatch>? busSetup;
    private volatile bool isSetUp;
    private volatile bool closed;

    /// <summary>Sends the bus's round trips within one transfer.</summary>
    public delegate Task<byte[]> Exchange(Action<MpsseBatch> build);

    public bool HasBus => busSetup is not null;

    /// <summary>Notes that lines were claimed, with the commands that set their bus up, if they are one.</summary>
    public void Rewire(Action<MpsseBatch>? setup = null) => (busSetup, isSetUp) = (setup ?? busSetup, false);

    /// <summary>One round trip that stands alone. It may come between two of a transfer's.</summary>
    public Task<byte[]> ExchangeAsync(Action<MpsseBatch> build, CancellationToken cancellation) =>
        batches.TakeAsync(() => BeginAsync(build, cancellation), cancellation);

    /// <summary>
    /// One transfer on the bus, within one session. A caller who cancels is released at once, while the transfer goes on to
    /// its next safe ending and takes its own replies.
    /// </summary>
    public Task<byte[]> TransferAsync(Func<Exchange, Task<byte[]>> transfer, CancellationToken cancellation)
    {
        MpsseSession? begunIn = null;
        return transfers.TakeAsync(() => transfer(NextAsync), cancellation).WaitAsync(cancellation);

        Task<byte[]> NextAsync(Action<MpsseBatch> build) => batches.TakeAsync(
            () => begunIn is null ? FirstAsync(build) : begunIn == session ? SendAsync(build) : throw lastFault ?? faults.Closed(),
            begunIn is null ? cancellation : CancellationToken.None);

        Task<byte[]> FirstAsync(Action<MpsseBatch> build) => BeginAsync(
            batch =>
            {
                // What a restarted unit says, or fails to say, must not be held against it.
                begunIn = lines.Disturbed is { } pins ? throw faults.Disturbed(pins, lastFault) : session;
                build(batch);
            },
            cancellation);
    }

    /// <summary>Lets the bus's lines float, once any transfer has ended.</summary>
    public Task ReleaseBusAsync(CancellationToken cancellation) =>
        transfers.TakeAsync(() => ExchangeAsync(batch => batch.SetBus(default), cancellation), cancellation).WaitAsync(cancellation);

    /// <summary>Puts the outputs to rest and lets go of the bus, if the adapter still answers, and closes it for good.</summary>
    public Task CloseAsync()
    {
        closed = true;
        lines.Command(~0, assert: false);
        return batches.TakeAsync(
            async () =>
            {
                if (session is not null && isSetUp)
                {
                    await SendAsync(batch => SetLines(batch, default));
                }

                await EndSessionAsync();
                return true;
            },
            CancellationToken.None);
    }

    private async Task<byte[]> BeginAsync(Action<MpsseBatch> build, CancellationToken cancellation)
    {
        var earlier = session;
        try
        {
            await PrepareAsync();
            cancellation.ThrowIfCancellationRequested();
            return await SendAsync(build);
        }
        catch (LinkException) when (earlier is { WasGone: true })
        {
            // It may have been unplugged and plugged in again while it was idle.
            return await BeginAsync(build, cancellation);
        }
    }

    private async Task PrepareAsync()
    {
        if (closed)
        {
            throw faults.Closed();
        }

        if (session is null)
        {
            await OpenAsync();
        }

        if (!isSetUp)
        {
            await SendAsync(SetUp);
            isSetUp = true;
        }
    }

    private async Task OpenAsync()
    {
        stuck.RemoveAll(old => !old.IsStuck);
        if (stuck.Count >= MostStuckThreads)
        {
            throw faults.Hung();
        }

        lines.NoteReset();
        (session, isSetUp) = (new MpsseSession(faults, time), false);
        try
        {
            await session.OpenAsync(open);
        }
        catch
        {
            await EndSessionAsync();
            throw;
        }
    }

    private void SetUp(MpsseBatch batch)
    {
        if (session!.Chip == FtdiChip.FT4232H && lines.UsesAc)
        {
            throw faults.NoAcPins();
        }

        if (busSetup is null)
        {
            batch.SetClocking(threePhase: false);
            batch.SetDriveZero(0);
        }

        busSetup?.Invoke(batch);
        SetLines(batch, batch.Bus);
    }

    // Level and direction change in one command, so a pin goes straight from floating to its commanded state.
    private void SetLines(MpsseBatch batch, LineStates bus)
    {
        batch.SetBus(bus);
        if (lines.UsesAc)
        {
            batch.SetAcPins();
        }
    }

    private async Task<byte[]> SendAsync(Action<MpsseBatch> build)
    {
        var current = session!;
        var batch = new MpsseBatch(current.Chip, lines, current.Bus);
        build(batch);
        try
        {
            return await current.ExchangeAsync(batch);
        }
        catch (LinkException fault)
        {
            await EndSessionAsync();
            lastFault = batch.IsPaced && current.WasSilent ? await ExplainSilenceAsync() ?? fault : fault;
            throw lastFault;
        }
    }

    /// <summary>
    /// A chip that waits for the clock is as silent as a dead one, but answers after a reset. The outputs are left floating
    /// until the next call, which is likely to be the one that lowers them.
    /// </summary>
    private async Task<LinkException?> ExplainSilenceAsync()
    {
        try
        {
            await OpenAsync();
            var levels = await SendAsync(batch => batch.ReadAd());
            return (levels[0] & ClockFeedback) == 0 ? faults.ClockLow() : faults.ClockNotFedBack();
        }
        catch (LinkException)
        {
            return null;
        }
    }

    private async Task EndSessionAsync()
    {
        if (session is { } ended)
        {
            session = null;
            await ended.CloseAsync(afterHang: () =>
            {
                var batch = new MpsseBatch(ended.Chip, lines, default);
                SetLines(batch, default);
                return batch;
            });
            stuck.Add(ended);
        }
    }
}
