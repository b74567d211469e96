using System.Text;
using Station.Hosting;
using Station.Links;
using static Station.Tests.Faults.Mishap;

namespace Station.Tests.Faults;

/// <summary>Puts a <see cref="Saboteur"/> into every link of a socket.</summary>
internal sealed class FaultyLinks(Saboteur saboteur, Clock clock)
{
    private Random Chance => saboteur.Chance;

    private TimeSpan Delay => TimeSpan.FromSeconds(8 * Math.Pow(Chance.NextDouble(), 2));

    public Wiring Around(Wiring sound) => sound with
    {
        Unit = sound.Unit is { } i2c ? new I2c(this, i2c) : null,
        Flash = sound.Flash is { } spi ? new Spi(this, spi) : null,
        Pins = sound.Pins is { } pins ? new Pins(this, pins) : null,
        UnitPort = sound.UnitPort is { } port ? new Serial(this, "unit", port, FramedCommand, clock) : null,
        Supply = Around("supply", sound.Supply, ScpiCommand),
        Meter = Around("meter", sound.Meter, ScpiCommand),
        Colorimeter = Around("colorimeter", sound.Colorimeter, request => Encoding.ASCII.GetString(request, 3, 2)),
    };

    private static string ScpiCommand(byte[] request) => Encoding.ASCII.GetString(request).Split(' ', '\n')[0];

    /// <summary>A Barco's command follows its address, and an Orion's its STX.</summary>
    private static string FramedCommand(byte[] request) => Convert.ToHexString(request[0] == 0xFE ? request[2..4] : request[1..2]);

    private Instrument<T>? Around<T>(string name, Instrument<T>? instrument, Func<byte[], string> command) =>
        instrument is null ? null : instrument with { Link = new Serial(this, name, instrument.Link, command, clock) };

    private Mishap? Meet(string link, string kind, params Mishap[] possible)
    {
        RequirePlugged(link);
        var mishap = saboteur.Strikes(link, kind, [.. possible, Unplugged, Stop]);
        RequirePlugged(link);
        return mishap;
    }

    private void RequirePlugged(string link)
    {
        if (saboteur.IsUnplugged(link))
        {
            throw new LinkException($"The {link} link was unplugged.");
        }
    }

    /// <summary>Most of a long reply is padding or payload, so half of the flips go to its first bytes.</summary>
    private byte[] Flipped(byte[] reply)
    {
        byte[] damaged = [.. reply];
        damaged[Chance.Next(Chance.Next(2) == 0 ? reply.Length : Math.Min(reply.Length, 8))] ^= (byte)(1 << Chance.Next(8));
        return damaged;
    }

    /// <summary>A clocked bus always gives the bytes asked for. Those that the device does not drive are FFh.</summary>
    private async Task<byte[]> ClockedAsync(Mishap? mishap, Func<Task<byte[]>> read, CancellationToken cancellation)
    {
        await clock.WaitAsync(mishap == Late ? Delay : TimeSpan.Zero, cancellation);
        var reply = await read();
        var driven = mishap switch { Silence => 0, Short => Chance.Next(1, Math.Clamp(reply.Length, 1, 8)), _ => reply.Length };
        return mishap == Garbled ? Flipped(reply)
            : driven == reply.Length ? reply
            : [.. reply[..driven], .. Enumerable.Repeat((byte)0xFF, reply.Length - driven)];
    }

    private sealed class I2c(FaultyLinks links, II2cLink link) : II2cLink
    {
        private string command = "";

        public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            command = $"{bytes.Span[0]:X2}";
            return links.Meet("unit", $"write {command}", Nack) == Nack
                ? throw new NoAcknowledgeException(address)
                : link.WriteAsync(address, bytes, cancellation);
        }

        public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
            links.Meet("unit", $"read {command}", Nack, Silence, Short, Garbled, Late) is var mishap && mishap == Nack
                ? throw new NoAcknowledgeException(address)
                : links.ClockedAsync(mishap, () => link.ReadAsync(address, count, cancellation), cancellation);
    }

    private sealed class Spi(FaultyLinks links, ISpiLink link) : ISpiLink
    {
        public int Chips => link.Chips;

        public Task<byte[]> TransferAsync(int chip, ReadOnlyMemory<byte> bytes, int readCount, CancellationToken cancellation) =>
            readCount > 0
                ? links.ClockedAsync(
                    links.Meet("flash", $"read {bytes.Span[0]:X2}", Silence, Short, Garbled, Late),
                    () => link.TransferAsync(chip, bytes, readCount, cancellation),
                    cancellation)
                : links.Meet("flash", $"write {bytes.Span[0]:X2}", Silence) == Silence ? Task.FromResult<byte[]>([])
                : link.TransferAsync(chip, bytes, readCount, cancellation);

        public Task ReleaseAsync(CancellationToken cancellation)
        {
            links.Meet("flash", "release");
            return link.ReleaseAsync(cancellation);
        }
    }

    private sealed class Pins(FaultyLinks links, IPinLink link) : IPinLink
    {
        public Task SetAsync(string pin, bool high, CancellationToken cancellation)
        {
            links.Meet("pins", $"set {pin} {(high ? "high" : "low")}");
            return link.SetAsync(pin, high, cancellation);
        }

        public async Task<bool> IsHighAsync(string pin, CancellationToken cancellation)
        {
            // The interlock's watch reads in real time and with no token, so its reads are at no fixed place in a run.
            links.RequirePlugged("pins");
            var isMisread = cancellation.CanBeCanceled && links.Meet("pins", $"read {pin}", Garbled) == Garbled;
            return await link.IsHighAsync(pin, cancellation) != isMisread;
        }
    }

    /// <summary>Harsher than a real link, which waits a while for a late reply before it lets the next question out.</summary>
    private sealed class Serial(FaultyLinks links, string name, IStreamLink link, Func<byte[], string> commandOf, Clock clock) : IStreamLink
    {
        private readonly Queue<byte[]> held = [];
        private string command = "";
        private bool isRestLost;
        private DateTimeOffset heldUntil;

        private TimeSpan StillHeld => heldUntil - clock.GetUtcNow();

        public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            (command, isRestLost) = (commandOf(bytes.ToArray()), false);
            return links.Meet(name, $"write {command}", Silence) == Silence ? Task.CompletedTask : link.WriteAsync(bytes, cancellation);
        }

        public async Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation)
        {
            var mishap = links.Meet(name, $"read {command}", Silence, Short, Garbled, Late);
            heldUntil = mishap == Late ? clock.GetUtcNow() + links.Delay : heldUntil;
            isRestLost |= mishap == Silence;
            for (var end = clock.GetUtcNow() + timeout; isRestLost || StillHeld > TimeSpan.Zero; timeout = end - clock.GetUtcNow())
            {
                if (timeout <= TimeSpan.Zero)
                {
                    return [];
                }

                if (await link.ReadAsync(isRestLost || timeout < StillHeld ? timeout : StillHeld, cancellation) is [_, ..] next
                    && !isRestLost)
                {
                    held.Enqueue(next);
                }
            }

            var piece = held.TryDequeue(out var late) ? late : await link.ReadAsync(timeout, cancellation);
            isRestLost = mishap == Short;
            return (piece, mishap) switch
            {
                ([_, _, ..], Short) => piece[..links.Chance.Next(1, piece.Length)],
                ([_, ..], Garbled) => links.Flipped(piece),
                _ => piece,
            };
        }

        public Task DiscardAsync(CancellationToken cancellation)
        {
            links.RequirePlugged(name);
            if (StillHeld > TimeSpan.Zero)
            {
                return Task.CompletedTask;
            }

            held.Clear();
            return link.DiscardAsync(cancellation);
        }
    }
}
