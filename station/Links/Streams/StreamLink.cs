using System.Diagnostics;

namespace Station.Links;

/// <summary>What serial ports and TCP connections share: above all, keeping a late reply from being taken for the next.</summary>
/// <remarks>
/// Dropping what has arrived is not enough, because the reply may still be on its way. So the link notes until when one could
/// come, and <see cref="DiscardAsync"/> goes on dropping until then. A write never waits for that: it may be an off command.
/// </remarks>
internal abstract class StreamLink<THandle>(string name) : BlockingLink<THandle>(name), IStreamLink where THandle : class, IDisposable
{
    private const int MostUnread = 64 * 1024;

    private readonly List<byte> unread = [];
    private readonly Stopwatch uptime = Stopwatch.StartNew();
    private Outlook outlook = new(TimeSpan.Zero, IsReplyOwed: false);
    private bool isAfterDiscard;

    /// <summary>How long after its timeout a reply is still expected.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>The longest pause inside one reply. A USB adapter holds bytes back for 16 ms.</summary>
    protected virtual TimeSpan Gap => TimeSpan.FromMilliseconds(25);

    public async Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        // A write that follows a discard is most likely a question, and its caller may be stopped before it can read.
        var isQuestion = isAfterDiscard;
        (isAfterDiscard, outlook) = (false, isQuestion ? Expect(Patience, isReplyOwed: true) : outlook);
        var copy = bytes.ToArray();
        await RunAsync(
            () =>
            {
                CloseIfDropped();
                var handle = Handle;
                cancellation.ThrowIfCancellationRequested();
                Send(handle, copy);
                return true;
            },
            TimeToSend(copy.Length),
            cancellation);
        outlook = isQuestion ? Expect(Patience / 2, cancellation.IsCancellationRequested) : outlook;
    }

    public async Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        // Assumed first, so that it holds however the read ends.
        (isAfterDiscard, outlook) = (false, Expect(timeout + Patience, isReplyOwed: true));
        var deadline = uptime.Elapsed + timeout;
        var bytes = await RunAsync(() => TakeBy(deadline, cancellation), timeout, cancellation);
        outlook = bytes is [] ? outlook : Expect(Gap, isReplyOwed: false);
        return bytes;
    }

    public async Task DiscardAsync(CancellationToken cancellation)
    {
        var (quietAt, isReplyOwed) = outlook;
        var limit = Later(quietAt, uptime.Elapsed) + 2 * Patience;
        await RunAsync(
            () =>
            {
                Drain(quietAt, limit, cancellation);
                if (isReplyOwed)
                {
                    DisownReply();
                }

                return true;
            },
            limit - uptime.Elapsed,
            cancellation);
        (isAfterDiscard, outlook) = (true, Expect(TimeSpan.Zero, isReplyOwed: false));
    }

    protected abstract void Send(THandle handle, byte[] bytes);

    /// <summary>What has arrived, after waiting a few milliseconds at most if <paramref name="mayWait"/> and nothing has.</summary>
    protected abstract byte[] Receive(THandle handle, bool mayWait);

    protected virtual TimeSpan TimeToSend(int count) => TimeSpan.Zero;

    /// <summary>Makes sure, if this kind of link can, that a reply which never came never will.</summary>
    protected virtual void DisownReply()
    {
    }

    private static TimeSpan Later(TimeSpan one, TimeSpan other) => one > other ? one : other;

    private Outlook Expect(TimeSpan within, bool isReplyOwed) => new(uptime.Elapsed + within, isReplyOwed);

    private byte[] TakeBy(TimeSpan deadline, CancellationToken cancellation)
    {
        byte[] bytes = unread.Count > 0 ? [.. unread] : Receive(Handle, mayWait: false);
        unread.Clear();
        while (bytes is [] && uptime.Elapsed < deadline)
        {
            cancellation.ThrowIfCancellationRequested();
            bytes = Receive(Handle, mayWait: true);
        }

        return bytes;
    }

    private void Drain(TimeSpan quietAt, TimeSpan limit, CancellationToken cancellation)
    {
        CloseIfDropped();
        if (!IsOpen)
        {
            // A line that was only just opened may be in the middle of an old reply.
            _ = Handle;
            quietAt = Later(quietAt, uptime.Elapsed + Gap);
            limit = Later(limit, quietAt + Patience);
        }

        while (TakeBy(quietAt, cancellation) is not [])
        {
            cancellation.ThrowIfCancellationRequested();
            quietAt = uptime.Elapsed < limit ? Later(quietAt, uptime.Elapsed + Gap) : throw new LinkException(
                $"{Name} keeps sending when nothing was asked. Check that it is the right instrument and that nothing else uses it.");
        }
    }

    /// <summary>A write to a handle that died while idle would be lost. The news of that comes behind any unread bytes.</summary>
    private void CloseIfDropped()
    {
        try
        {
            while (IsOpen && unread.Count < MostUnread && Receive(Handle, mayWait: false) is [_, ..] bytes)
            {
                unread.AddRange(bytes);
            }
        }
        catch (Exception fault) when (IsFault(fault))
        {
            Close();
        }
    }

    /// <param name="QuietAt">Until when bytes of an earlier exchange could still arrive.</param>
    /// <param name="IsReplyOwed">Someone asked, and gave up before the answer.</param>
    private sealed record Outlook(TimeSpan QuietAt, bool IsReplyOwed);
}
