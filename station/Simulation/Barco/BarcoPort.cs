namespace Station.Simulation;

/// <summary>The projector's serial port. It drops bytes outside frames, and frames with a bad format or checksum.</summary>
internal sealed class BarcoPort
{
    private const int MostBytes = 4096;

    /// <summary>Null between frames.</summary>
    private List<byte>? frame;
    private bool isEscaped;

    public static byte[] Frame(byte address, params byte[] body)
    {
        byte[] plain = [address, .. body, (byte)((address + body.Sum(each => each)) % 256)];
        return [0xFE, .. plain.SelectMany(Escaped), 0xFF];

        static byte[] Escaped(byte each) =>
            each switch { 0x80 => [0x80, 0x00], 0xFE => [0x80, 0x7E], 0xFF => [0x80, 0x7F], _ => [each] };
    }

    public List<(byte Address, byte[] Body)> Take(ReadOnlySpan<byte> bytes)
    {
        List<(byte, byte[])> requests = [];
        foreach (var next in bytes)
        {
            switch (next)
            {
                case 0xFE:
                    frame = [];
                    break;
                case 0xFF:
                    if (!isEscaped && frame is [var address, _, .., var sum] && frame[..^1].Sum(each => each) % 256 == sum)
                    {
                        requests.Add((address, [.. frame[1..^1]]));
                    }

                    frame = null;
                    break;
                case 0x00 or 0x7E or 0x7F when isEscaped:
                    frame?.Add((byte)(next | 0x80));
                    break;
                case var _ when isEscaped || frame?.Count >= MostBytes:
                    frame = null;
                    break;
                case not 0x80:
                    frame?.Add(next);
                    break;
            }

            isEscaped = next == 0x80;
        }

        return requests;
    }
}
