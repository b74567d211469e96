using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>
/// Requests out and Notifies in. It waits and it listens, and judges nothing. No more than two requests are ever unanswered, so
/// the module's queues of three cannot overflow.
/// </summary>
/// <param name="link">Overheard by <paramref name="state"/>.</param>
/// <param name="pins">May be null where COM_REQ is not wired.</param>
internal sealed class Cxn0102Bus(II2cLink link, IPinLink? pins, Clock clock, Cxn0102Profile profile, Cxn0102State state)
{
    // The queue holds three, and more may come while it is emptied.
    private const int MostWaiting = 8;

    // COM_REQ falls some hundreds of µs after a read.
    private static readonly TimeSpan ComReqFall = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(50);

    /// <returns>False if the module did not acknowledge it.</returns>
    public async Task<bool> TryWriteAsync(byte[] request, CancellationToken cancellation)
    {
        try
        {
            await link.WriteAsync(Cxn0102Profile.Address, request, cancellation);
            return true;
        }
        catch (NoAcknowledgeException)
        {
            return false;
        }
    }

    /// <summary>Listens until the awaited Notify has come or the time is up. An alarm does not end the wait.</summary>
    /// <returns>All that was heard.</returns>
    public async Task<List<Notify>> AwaitReplyAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        var heard = await ListenAsync(() => state.Awaited is not null, timeout, cancellation);
        state.GiveUp();
        return heard;
    }

    /// <summary>
    /// Waits for the Notify of a request that an earlier step left behind, so that it is not taken for another's.
    /// </summary>
    public Task SettleAsync(CancellationToken cancellation) =>
        state.Awaited is { } opcode ? AwaitReplyAsync(profile.TimeoutOf(opcode), cancellation) : Task.CompletedTask;

    public Task AwaitBootAsync(CancellationToken cancellation) =>
        ListenAsync(() => state.Mode == Cxn0102Mode.Booting, profile.BootTimeout, cancellation);

    /// <summary>Takes the Notifies that are waiting now.</summary>
    public async Task<List<Notify>> DrainAsync(CancellationToken cancellation)
    {
        List<Notify> heard = [];
        while (heard.Count < MostWaiting && await TakeAsync(cancellation) is { } notify)
        {
            heard.Add(notify);
        }

        return heard;
    }

    private async Task<List<Notify>> ListenAsync(Func<bool> isWaiting, TimeSpan timeout, CancellationToken cancellation)
    {
        List<Notify> heard = [];
        var (start, pause) = (clock.GetTimestamp(), ComReqFall);
        for (var isLastLook = false; isWaiting() && !isLastLook; pause = pause * 2 < LongestPause ? pause * 2 : LongestPause)
        {
            await clock.WaitAsync(profile.HasComReq ? pause : profile.PollInterval, cancellation);

            // Judged before looking, so that a host which was held up does not blame the unit.
            isLastLook = clock.GetElapsedTime(start) >= timeout;
            for (var taken = 0; taken < MostWaiting && isWaiting() && await TakeAsync(cancellation) is { } notify; taken++)
            {
                heard.Add(notify);
            }
        }

        return heard;
    }

    /// <summary>COM_REQ is a level: it stays high while another Notify waits.</summary>
    private async Task<Notify?> TakeAsync(CancellationToken cancellation)
    {
        if (profile.HasComReq && !await pins!.IsHighAsync(Cxn0102Profile.ComReq, cancellation))
        {
            return null;
        }

        try
        {
            var notify = Notify.Parse(await link.ReadAsync(Cxn0102Profile.Address, Notify.Length, cancellation));
            if (notify is null && profile.HasComReq)
            {
                state.NoteLostNotify();
            }

            await clock.WaitAsync(state.ComReqMayLag ? ComReqFall : TimeSpan.Zero, cancellation);
            state.ComReqMayLag = false;
            return notify;
        }
        catch (NoAcknowledgeException)
        {
            return null;
        }
    }
}
