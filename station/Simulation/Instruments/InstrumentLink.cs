using Station.Domain;
using Station.Links;

namespace Station.Simulation;

/// <summary>A serial line to a simulated instrument. Bytes take their time, and a reply arrives in pieces, as over USB.</summary>
internal sealed class InstrumentLink(Clock clock, int baud, Func<ReadOnlyMemory<byte>, byte[]> instrument) : IStreamLink
{
    private const int BitsPerByte = 10;
    private const int PieceSize = 16;

    private readonly Lock gate = new();
    private readonly Queue<(TimeSpan Arrival, byte[] Bytes)> incoming = [];
    private TaskCompletionSource replied = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TimeSpan lastArrival;

    public async Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        await clock.WaitAsync(WireTime(bytes.Length), cancellation);
        lock (gate)
        {
            lastArrival = TimeSpan.FromTicks(Math.Max(lastArrival.Ticks, clock.Now().Ticks));
            foreach (var piece in instrument(bytes).Chunk(PieceSize))
            {
                lastArrival += WireTime(piece.Length);
                incoming.Enqueue((lastArrival, piece));
                replied.TrySetResult();
            }
        }
    }

    public async Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        // In real time a server reads in one task while it writes in another, so a reply must end the wait for one.
        var start = clock.GetTimestamp();
        if (NextReply() is { IsCompleted: false } reply)
        {
            using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            await Task.WhenAny(reply, clock.WaitAsync(timeout, silence.Token));
            silence.Cancel();
        }

        await clock.WaitAsync(TimeToNextPiece(atMost: timeout - clock.GetElapsedTime(start)), cancellation);
        return TakeArrived();
    }

    public Task DiscardAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        TakeArrived();
        return Task.CompletedTask;
    }

    private TimeSpan WireTime(int count) => TimeSpan.FromSeconds((double)count * BitsPerByte / baud);

    private Task NextReply()
    {
        lock (gate)
        {
            if (incoming.Count == 0 && replied.Task.IsCompleted)
            {
                replied = new(TaskCreationOptions.RunContinuationsAsynchronously);
            }

            return replied.Task;
        }
    }

    private TimeSpan TimeToNextPiece(TimeSpan atMost)
    {
        lock (gate)
        {
            var time = incoming.TryPeek(out var next) ? next.Arrival - clock.Now() : atMost;
            return TimeSpan.FromTicks(Math.Max(0, Math.Min(time.Ticks, atMost.Ticks)));
        }
    }

    private byte[] TakeArrived()
    {
        lock (gate)
        {
            List<byte> bytes = [];
            while (incoming.TryPeek(out var next) && next.Arrival <= clock.Now())
            {
                bytes.AddRange(incoming.Dequeue().Bytes);
            }

            return [.. bytes];
        }
    }
}
