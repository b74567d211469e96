using Station.Devices;
using Station.Links;

namespace Station.Hosting;

/// <summary>
/// The driver reads D0h after every command, and a trace that someone typed or cut from a log stops short of that. This answers
/// that one read in its place, and says so. Any other link passes through unchanged.
/// </summary>
internal sealed class OpenEndedTrace(II2cLink link, Action<string> remark) : II2cLink
{
    private const byte Idle = 0x81;

    private bool hasWritten;
    private bool isAnswering;

    public async Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            isAnswering = false;
            await link.WriteAsync(address, bytes, cancellation);
            hasWritten = true;
        }
        catch (TraceEndedException) when (hasWritten && bytes.Span is [var opcode] && opcode == StatusCommands.ShortStatus.Read!.Opcode)
        {
            isAnswering = true;
            remark("The trace ends before the status check (D0h), so the command is taken to have been accepted.");
        }
    }

    public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
        isAnswering ? Task.FromResult<byte[]>([Idle]) : link.ReadAsync(address, count, cancellation);
}
