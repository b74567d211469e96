namespace Station.Links;

/// <summary>
/// Lends links out until <paramref name="revocation"/> is cancelled. After that no transfer starts and no result comes back,
/// whichever token the borrower passes. Every transfer goes into the trace, if there is one.
/// </summary>
internal sealed class LinkHold(Trace? trace, CancellationToken revocation)
{
    public II2cLink Lend(string name, II2cLink link) => new I2c(this, name, link);

    public ISpiLink Lend(string name, ISpiLink link) => new Spi(this, name, link);

    public IPinLink Lend(string name, IPinLink link) => new Pins(this, name, link);

    public IStreamLink Lend(string name, IStreamLink link) => new Stream(this, name, link);

    private async Task WriteAsync(string name, Func<string> content, Func<CancellationToken, Task> write, CancellationToken cancellation) =>
        await TransferAsync(name, 'W', async token => { await write(token); return true; }, _ => content(), cancellation);

    /// <param name="content">The trace's text for a result, or for <c>default</c> if the transfer failed. Null leaves no line.</param>
    private async Task<T> TransferAsync<T>(
        string name, char direction, Func<CancellationToken, Task<T>> transfer, Func<T?, string?> content, CancellationToken cancellation)
    {
        revocation.ThrowIfCancellationRequested();
        using var both = cancellation == revocation ? null : CancellationTokenSource.CreateLinkedTokenSource(revocation, cancellation);
        using var busy = trace?.Busy?.Invoke(name);
        try
        {
            var result = await transfer(both?.Token ?? revocation);
            if (trace is not null && content(result) is { } text)
            {
                trace.Add(name, direction, text);
            }

            revocation.ThrowIfCancellationRequested();
            return result;
        }
        catch (LinkException exception)
        {
            trace?.Add(
                name, direction, content(default) ?? "", exception is NoAcknowledgeException ? "NACK" : $"FAULT {exception.Message}");
            throw;
        }
    }

    /// <summary>The link counts as busy for a whole turn, and so also while an instrument measures.</summary>
    private async Task<IDisposable?> TakeTurnAsync(string name, IStreamLink link, bool isUrgent) =>
        new Turn(await link.TakeTurnAsync(isUrgent, revocation), trace?.Busy?.Invoke(name), revocation);

    private CancellationTokenSource Join(CancellationToken cancellation)
    {
        revocation.ThrowIfCancellationRequested();
        return CancellationTokenSource.CreateLinkedTokenSource(revocation, cancellation);
    }

    private static string Hex(ReadOnlyMemory<byte> bytes) => BitConverter.ToString(bytes.ToArray()).Replace('-', ' ');

    private sealed class I2c(LinkHold hold, string name, II2cLink link) : II2cLink
    {
        public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
            hold.WriteAsync(name, () => Hex(bytes), token => link.WriteAsync(address, bytes, token), cancellation);

        public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
            hold.TransferAsync(name, 'R', token => link.ReadAsync(address, count, token), bytes => Hex(bytes), cancellation);

        /// <summary>A failure of any transaction is noted on the line of the first.</summary>
        public async Task<byte[][]> AskAsync(
            byte address, ReadOnlyMemory<byte> request, int count, int times, CancellationToken cancellation)
        {
            var replies = await hold.TransferAsync(
                name, 'W', token => link.AskAsync(address, request, count, times, token), _ => Hex(request), cancellation);
            foreach (var (turn, reply) in replies.Index())
            {
                await (turn == 0 ? Task.CompletedTask : hold.WriteAsync(name, () => Hex(request), _ => Task.CompletedTask, cancellation));
                await hold.TransferAsync(name, 'R', _ => Task.FromResult(reply), _ => Hex(reply), cancellation);
            }

            return replies;
        }
    }

    /// <summary>A transfer is a line for what was written and, if anything was read, another. Each names the chip.</summary>
    private sealed class Spi(LinkHold hold, string name, ISpiLink link) : ISpiLink
    {
        public int Chips => link.Chips;

        public async Task<byte[]> TransferAsync(int chip, ReadOnlyMemory<byte> bytes, int readCount, CancellationToken cancellation)
        {
            var reply = await hold.TransferAsync(
                name, 'W', token => link.TransferAsync(chip, bytes, readCount, token), _ => $"{Hex(bytes)}\tchip {chip}", cancellation);
            return await hold.TransferAsync(
                name, 'R', _ => Task.FromResult(reply), _ => reply is [] ? null : $"{Hex(reply)}\tchip {chip}", cancellation);
        }

        /// <summary>No bytes move, so it leaves no line, even when it fails.</summary>
        public async Task ReleaseAsync(CancellationToken cancellation)
        {
            using var both = hold.Join(cancellation);
            await link.ReleaseAsync(both.Token);
        }
    }

    private sealed class Pins(LinkHold hold, string name, IPinLink link) : IPinLink
    {
        public Task SetAsync(string pin, bool high, CancellationToken cancellation) =>
            hold.WriteAsync(name, () => Level(pin, high), token => link.SetAsync(pin, high, token), cancellation);

        public Task<bool> IsHighAsync(string pin, CancellationToken cancellation) =>
            hold.TransferAsync(name, 'R', token => link.IsHighAsync(pin, token), high => Level(pin, high), cancellation);

        private static string Level(string pin, bool high) => $"{pin}={(high ? '1' : '0')}";
    }

    private sealed class Stream(LinkHold hold, string name, IStreamLink link) : IStreamLink
    {
        public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
            hold.WriteAsync(name, () => Hex(bytes), token => link.WriteAsync(bytes, token), cancellation);

        public Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation) =>
            hold.TransferAsync(name, 'R', token => link.ReadAsync(timeout, token), bytes => bytes is [] ? null : Hex(bytes), cancellation);

        public Task DiscardAsync(CancellationToken cancellation) =>
            hold.TransferAsync(name, 'R', async token => { await link.DiscardAsync(token); return true; }, _ => null, cancellation);

        /// <summary>A turn lasts no longer than the hold.</summary>
        public Task<IDisposable?> TakeTurnAsync(bool isUrgent, CancellationToken cancellation) => hold.TakeTurnAsync(name, link, isUrgent);
    }

    private sealed class Turn(IDisposable? turn, IDisposable? busy, CancellationToken revocation) : IDisposable
    {
        private readonly CancellationTokenRegistration watch = revocation.Register(() => busy?.Dispose());

        public void Dispose()
        {
            watch.Unregister();
            busy?.Dispose();
            turn?.Dispose();
        }
    }
}
