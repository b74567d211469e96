namespace Station.Links;

/// <summary>SPI in mode 0. Its lines float from the opening of the adapter until the first transfer, and after a release.</summary>
internal sealed class FtdiSpi(FtdiChannel channel, double kilohertz, IReadOnlyList<int> selects) : ISpiLink
{
    public const double FastestKilohertz = 30_000;

    private const int ClockAndDataOut = 0x03;
    private const double DeselectedMicroseconds = 0.5;

    private readonly int chunk = FtdiLimits.Chunk(kilohertz);
    private readonly int allSelects = selects.Sum();

    public int Chips => selects.Count;

    private LineStates Idle => new(allSelects, allSelects | ClockAndDataOut);

    public void SetUp(MpsseBatch batch)
    {
        batch.SetClocking(threePhase: false);
        batch.SetDriveZero(0);
        batch.SetRate(kilohertz, FastestKilohertz);
    }

    public Task<byte[]> TransferAsync(int chip, ReadOnlyMemory<byte> bytes, int readCount, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(readCount);
        var selected = Idle with { Value = allSelects & ~selects[chip] };
        var request = bytes.ToArray();
        return channel.TransferAsync(exchange => ShiftAsync(exchange, selected, request, readCount, cancellation), cancellation);
    }

    public Task ReleaseAsync(CancellationToken cancellation) => channel.ReleaseBusAsync(cancellation);

    private async Task<byte[]> ShiftAsync(
        FtdiChannel.Exchange exchange, LineStates selected, byte[] request, int readCount, CancellationToken cancellation)
    {
        var reply = new byte[readCount];
        var (written, read) = (0, 0);
        do
        {
            // Only reading is cut short: a flash would program the part of a page that it had been sent.
            if (read > 0 && cancellation.IsCancellationRequested)
            {
                await exchange(batch => batch.SetBus(Idle));
                cancellation.ThrowIfCancellationRequested();
            }

            var writing = Math.Min(chunk, request.Length - written);
            var reading = written + writing == request.Length ? Math.Min(chunk, readCount - read) : 0;
            var piece = await exchange(batch =>
            {
                if (written + read == 0)
                {
                    batch.SetBus(Idle, DeselectedMicroseconds);
                    batch.SetBus(selected);
                }

                if (writing > 0)
                {
                    batch.WriteBytes(request.AsSpan(written, writing));
                }

                if (reading > 0)
                {
                    batch.ReadBytes(reading);
                }

                if (written + writing == request.Length && read + reading == readCount)
                {
                    batch.SetBus(Idle);
                }
            });
            piece.CopyTo(reply, read);
            (written, read) = (written + writing, read + reading);
        }
        while (written < request.Length || read < readCount);
        return reply;
    }
}
