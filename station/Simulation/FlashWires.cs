using Station.Domain;
using Station.Links;

namespace Station.Simulation;

/// <summary>The SPI bus between a bench and the two flash chips of the unit in its socket.</summary>
internal sealed class FlashWires(Clock clock, LightEngineBench bench) : ISpiLink
{
    private const double BytesPerSecond = 3e6 / 8;

    private readonly ChipSelect[] selects = [new(bench, 0), new(bench, 1)];

    public IReadOnlyList<ISpiChip> Selects => selects;

    public int Chips => selects.Length;

    public async Task<byte[]> TransferAsync(int chip, ReadOnlyMemory<byte> bytes, int readCount, CancellationToken cancellation)
    {
        if (chip < 0 || chip >= Chips)
        {
            throw new LinkException($"The simulated fixture has the chip selects 0 and 1 only, not {chip}.");
        }

        await clock.WaitAsync(TimeSpan.FromSeconds((bytes.Length + readCount) / BytesPerSecond), cancellation);
        bench.DriveSpi(true);
        return bench.Act(() => Exchange(bench.Engine?.FlashOnBus(chip), bytes.Span, readCount));
    }

    public Task ReleaseAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        bench.DriveSpi(false);
        return Task.CompletedTask;
    }

    private static byte[] Exchange(ISpiChip? chip, ReadOnlySpan<byte> bytes, int readCount)
    {
        var reply = new byte[readCount];
        chip?.Select();
        foreach (var value in bytes)
        {
            chip?.Output();
            chip?.Input(value);
        }

        for (var i = 0; i < readCount; i++)
        {
            reply[i] = chip?.Output() ?? 0xFF;
            chip?.Input(0);
        }

        chip?.Deselect();
        return reply;
    }

    /// <summary>Whichever chip is behind one select of the fixture. With none, the data line is pulled up.</summary>
    private sealed class ChipSelect(LightEngineBench bench, int number) : ISpiChip
    {
        private ISpiChip? chip;

        public void Select()
        {
            lock (bench.Gate)
            {
                chip = bench.Engine?.FlashOnBus(number);
                chip?.Select();
            }
        }

        public byte Output()
        {
            lock (bench.Gate)
            {
                return chip?.Output() ?? 0xFF;
            }
        }

        public void Input(byte value)
        {
            lock (bench.Gate)
            {
                chip?.Input(value);
            }
        }

        public void Deselect()
        {
            lock (bench.Gate)
            {
                chip?.Deselect();
                chip = null;
            }
        }
    }
}
