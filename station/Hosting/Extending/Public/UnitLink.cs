using System.Text;
using Station.Devices;
using Station.Domain;
using Station.Links;

namespace Station.Extending;

/// <summary>
/// The socket's line to the unit, lent for one attempt at a step. Every transfer is traced, and once the attempt has ended every
/// call throws, so a driver needs no cancellation token.
/// </summary>
public sealed class UnitLink
{
    private const int LongestLine = 64 << 10;

    private readonly IStreamLink link;
    private readonly Clock clock;
    private readonly CancellationToken revocation;

    internal UnitLink(IStreamLink link, Clock clock, CancellationToken revocation) =>
        (this.link, this.clock, this.revocation) = (link, clock, revocation);

    public Task WriteAsync(ReadOnlyMemory<byte> bytes) => link.WriteAsync(bytes, revocation);

    /// <summary>The bytes that have arrived, which may be part of a reply. Empty if none came within the timeout.</summary>
    public Task<byte[]> ReadAsync(TimeSpan timeout) => link.ReadAsync(timeout, revocation);

    /// <summary>Drops what has arrived unread, so that a late reply is not taken for the next one.</summary>
    public Task DiscardAsync() => link.DiscardAsync(revocation);

    /// <summary>For a protocol of text: sends a line with a line feed after it, and returns the one line that comes back.</summary>
    /// <exception cref="UnitFailureException">No whole line came in time, or more than one did.</exception>
    public async Task<string> AskAsync(string line, TimeSpan timeout)
    {
        await DiscardAsync();
        await WriteAsync(line.Any(char.IsControl) || !Ascii.IsValid(line)
            ? throw new ArgumentException($"{Printable.Quote(line)} is not one line of plain ASCII.", nameof(line))
            : Encoding.ASCII.GetBytes($"{line}\n"));
        var reply = await link.ReadToLineFeedAsync(clock, timeout, LongestLine, revocation);
        return reply.Split('\n') is [var only, ""] ? only.TrimEnd('\r') : throw new UnitFailureException(reply is ""
            ? $"The unit did not answer '{line}' within {Duration.Format(timeout)}."
            : $"The unit answered '{line}' with {Printable.Quote(reply)}, which is not one whole line.");
    }

    /// <summary>In place of <c>Task.Delay</c>. It ends at a stop, and on the simulator it costs no time.</summary>
    public Task WaitAsync(TimeSpan time) => clock.WaitAsync(time, revocation);
}
