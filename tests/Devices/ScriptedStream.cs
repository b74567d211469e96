using System.Text;
using Station.Links;

namespace Station.Tests.Devices;

/// <summary>A port that insists on a script of what is written and what comes back. A <c>|</c> splits a reply into pieces.</summary>
internal sealed class ScriptedStream(Clock clock, params IEnumerable<(string Written, string Reply)> script) : IStreamLink
{
    private readonly Queue<(string Written, string Reply)> lines = new(script);
    private readonly List<(long Due, string Piece)> input = [];

    /// <summary>When each write came, in ms from the clock's start.</summary>
    public List<double> WriteTimes { get; } = [];

    public void Arrive(string piece, TimeSpan after = default) => input.Add((clock.GetTimestamp() + after.Ticks, piece));

    public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        var written = Encoding.Latin1.GetString(bytes.Span);
        Assert.True(lines.TryDequeue(out var line), $"'{written}' was written after the end of the script.");
        Assert.Equal(line.Written, written);
        WriteTimes.Add(clock.GetElapsedTime(0).TotalMilliseconds);
        Array.ForEach(line.Reply?.Split('|') ?? [], piece => Arrive(piece));
        return Task.CompletedTask;
    }

    public async Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        var next = input.OrderBy(each => each.Due).FirstOrDefault();
        var wait = TimeSpan.FromTicks(Math.Max(0, next.Due - clock.GetTimestamp()));
        var comes = next.Piece is not null && wait <= timeout;
        await clock.WaitAsync(comes ? wait : timeout, cancellation);
        return comes && input.Remove(next) ? Encoding.Latin1.GetBytes(next.Piece) : [];
    }

    public Task DiscardAsync(CancellationToken cancellation) =>
        Task.FromResult(input.RemoveAll(each => each.Due <= clock.GetTimestamp()));

    public void AssertFinished() => Assert.Empty(lines);
}
