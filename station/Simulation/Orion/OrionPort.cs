using Station.Domain;

namespace Station.Simulation;

/// <summary>The set's serial port: it cuts requests out of the stream by their length, and frames replies.</summary>
internal sealed class OrionPort(Clock clock, OrionVariant variant)
{
    private const byte Stx = 0x02, Etx = 0x03;

    /// <summary>An unfinished request is given up after this silence, so that noise cannot block the port for ever.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);

    private readonly List<byte> input = [];
    private TimeSpan lastHeard;

    public List<(byte Code, byte Id, byte[] Data)> Take(ReadOnlySpan<byte> bytes)
    {
        if (clock.Now() - lastHeard > Patience)
        {
            input.Clear();
        }

        lastHeard = clock.Now();
        input.AddRange(bytes);
        List<(byte, byte, byte[])> requests = [];
        while (input.Count > 0)
        {
            if (input is [Stx] or [Stx, _] || (input is [Stx, _, var awaited, ..] && input.Count < awaited + 4))
            {
                break;
            }

            if (input is [Stx, var code, > 0 and var length, var id, ..] && input[length + 3] == Etx)
            {
                requests.Add((code, id, [.. input[4..(length + 3)]]));
                input.RemoveRange(0, length + 4);
            }
            else
            {
                input.RemoveAt(0);
            }
        }

        return requests;
    }

    public byte[] Reply(byte code, byte[] data)
    {
        byte[] start = [Stx, code, (byte)(1 + data.Length), variant.Id, .. data];
        return [.. start, (byte)(0xFF - start.Skip(variant.SumsFromStx ? 0 : 3).Sum(each => each) % 256), Etx];
    }
}
