using Station.Domain;
using Station.Links;

namespace Station.Simulation;

/// <summary>A serial line at 115200 baud that can be made as untidy as a real one. It never damages a frame.</summary>
internal sealed class RoughLine : IStreamLink
{
    private static readonly TimeSpan PieceTime = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan QuietTime = TimeSpan.FromMilliseconds(2);

    private readonly Lock gate = new();
    private readonly Queue<byte> held = [];
    private readonly Clock clock;
    private readonly Chance chance;
    private readonly byte[] delimiters;
    private readonly InstrumentLink wire;

    /// <param name="far">Takes what is written, and gives the frames that come back.</param>
    public RoughLine(Clock clock, Chance chance, byte[] delimiters, Func<ReadOnlyMemory<byte>, IReadOnlyList<byte[]>> far)
    {
        (this.clock, this.chance, this.delimiters) = (clock, chance, delimiters);
        wire = new InstrumentLink(clock, baud: 115_200, bytes => [.. far(bytes).SelectMany(AmidNoise)]);
    }

    /// <summary>Replies arrive one to three bytes at a time.</summary>
    public bool SplitsReplies { get; set; }

    /// <summary>Stray bytes come before and after every frame.</summary>
    public bool IsNoisy { get; set; }

    public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) => wire.WriteAsync(bytes, cancellation);

    public async Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        var piece = NextPiece([]) is [_, ..] waiting ? waiting : NextPiece(await wire.ReadAsync(timeout, cancellation));
        await clock.WaitAsync(SplitsReplies && piece is not [] ? PieceTime : TimeSpan.Zero, cancellation);
        return piece;
    }

    /// <summary>Like a real link, it also drops the rest of a reply that is on its way.</summary>
    public async Task DiscardAsync(CancellationToken cancellation)
    {
        do
        {
            lock (gate)
            {
                held.Clear();
            }
        }
        while (await wire.ReadAsync(QuietTime, cancellation) is not []);
    }

    private byte[] NextPiece(byte[] arrived)
    {
        lock (gate)
        {
            Array.ForEach(arrived, held.Enqueue);
            var count = SplitsReplies && held.Count > 0 ? Math.Min(held.Count, chance.Between(1, 3)) : held.Count;
            return [.. Enumerable.Range(0, count).Select(_ => held.Dequeue())];
        }
    }

    private byte[] AmidNoise(byte[] frame)
    {
        lock (gate)
        {
            return IsNoisy ? [.. Noise(), .. frame, .. Noise()] : frame;
        }
    }

    private IEnumerable<byte> Noise() => chance.Bytes(chance.Between(1, 6))
        .Select(stray => chance.Between(0, 2) == 0 ? delimiters[stray % delimiters.Length] : stray);
}
