namespace Station.Links;

/// <summary>
/// One link's lines in a trace, as whichever kind of link recorded them. A recorded NACK or fault happens again. A transfer that
/// differs from the trace is refused, and leaves its line for the next.
/// </summary>
internal sealed class ReplayLink(Replay replay, string link) : II2cLink, IPinLink, IStreamLink, IDisposable
{
    private readonly Lock gate = new();
    private IEnumerator<TraceLine>? lines;
    private TraceLine? next;

    public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
        PlayAsync(() => Write(bytes, address), cancellation);

    public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
        PlayAsync(() => Read(count, address), cancellation);

    public Task SetAsync(string pin, bool high, CancellationToken cancellation) =>
        PlayAsync(() => Take(line => line.IsWrite && line.Pin == (pin, high), _ => $"set {pin}={(high ? 1 : 0)}"), cancellation);

    public Task<bool> IsHighAsync(string pin, CancellationToken cancellation) =>
        PlayAsync(() => Take(line => !line.IsWrite && line.Pin?.Name == pin, _ => $"read {pin}").Pin!.Value.IsHigh, cancellation);

    public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) => PlayAsync(() => Write(bytes), cancellation);

    /// <summary>A write with no read after it was met with silence.</summary>
    public Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation) =>
        PlayAsync(() => Peek() is { IsWrite: false } line ? Play(line).Bytes : [], cancellation);

    /// <summary>What was discarded is not in a trace. Only a discard that failed is.</summary>
    public Task DiscardAsync(CancellationToken cancellation) =>
        PlayAsync(() => Peek() is { IsWrite: false, Fault: not null } line ? Play(line) : null, cancellation);

    /// <inheritdoc cref="Replay.NextComment"/>
    public string? NextComment(string head) => replay.NextComment(head);

    public ISpiLink AsSpi(int chips) => new Spi(this, chips);

    public void Dispose()
    {
        lock (gate)
        {
            lines?.Dispose();
        }
    }

    private static string Hex(ReadOnlySpan<byte> bytes) => TraceLine.Brief(BitConverter.ToString(bytes.ToArray()).Replace('-', ' '));

    /// <summary>Long payloads are shown by their start, so a difference further in is spelt out.</summary>
    private static string Difference(ReadOnlySpan<byte> written, TraceLine? line) =>
        line is { IsWrite: true, Bytes.Length: > 16 } && written.CommonPrefixLength(line.Bytes) is > 0 and var same
            ? $" (from offset {same}: '{Hex(written[same..])}' in place of '{Hex(line.Bytes.AsSpan(same))}')"
            : "";

    private async Task<T> PlayAsync<T>(Func<T> play, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            lock (gate)
            {
                return play();
            }
        }
        catch (FormatException wrong)
        {
            throw new LinkException(wrong.Message, wrong);
        }
    }

    private TraceLine Write(ReadOnlyMemory<byte> bytes, byte address = 0) => Take(
        line => line.IsWrite && bytes.Span.SequenceEqual(line.Bytes),
        line => $"wrote {Hex(bytes.Span)}{Difference(bytes.Span, line)}",
        address);

    private byte[] Read(int count, byte address = 0) => Take(
        line => !line.IsWrite && (line.Bytes.Length == count || line.IsNack || line.Fault is not null),
        _ => $"read {count} byte{(count == 1 ? "" : "s")}",
        address).Bytes;

    private TraceLine Take(Func<TraceLine, bool> matches, Func<TraceLine?, string> did, byte address = 0) => Peek() switch
    {
        null => throw new TraceEndedException($"{replay.Path} has no more for the link '{link}', where the station {did(null)}."),
        var line when matches(line) => Play(line, address),
        var line => throw new LinkException(
            $"{replay.Path}:{line.Number}: the station {did(line)} on '{link}', but the trace has "
            + $"{(line.IsWrite ? 'W' : 'R')} {string.Join(' ', [TraceLine.Brief(line.Content), .. line.Remarks])}. "
            + "Replay it with the sequence, files and settings that recorded it."),
    };

    private TraceLine? Peek()
    {
        lines ??= replay.LinesOf(link);
        return next ??= lines.MoveNext() ? lines.Current : null;
    }

    private TraceLine Play(TraceLine line, byte address = 0)
    {
        next = null;
        replay.Reach(line.Time);
        return line.IsNack ? throw new NoAcknowledgeException(address)
            : line.Fault is { } fault ? throw new LinkException(fault)
            : line;
    }

    private sealed class Spi(ReplayLink link, int chips) : ISpiLink
    {
        public int Chips => chips;

        public Task<byte[]> TransferAsync(int chip, ReadOnlyMemory<byte> bytes, int readCount, CancellationToken cancellation) =>
            link.PlayAsync(
                () =>
                {
                    link.Take(
                        line => line.IsWrite && bytes.Span.SequenceEqual(line.Bytes) && line.Chip == chip,
                        line => $"wrote {Hex(bytes.Span)}{Difference(bytes.Span, line)} to chip {chip}");
                    return readCount == 0 ? [] : link.Read(readCount);
                },
                cancellation);

        public Task ReleaseAsync(CancellationToken cancellation) => Task.CompletedTask;
    }
}
