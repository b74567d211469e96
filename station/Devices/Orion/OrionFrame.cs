using Station.Domain;

namespace Station.Devices;

/// <summary>What the checksum of a reply covers. The manuals disagree, and no capture settles it.</summary>
internal enum OrionChecksum
{
    /// <summary>The ID and the data, as the OPM-4240's manual has it.</summary>
    DataOnly,

    /// <summary>Everything from STX, as later models have it.</summary>
    FromStx,
}

/// <summary>
/// <c>02 CMD LEN ID data 03</c>, with a checksum before the 03 in replies only. Nothing is escaped and data often holds 02 and 03,
/// so a frame's end is found by LEN alone.
/// </summary>
internal sealed record OrionFrame(byte Code, byte Id, byte[] Data)
{
    private const byte Stx = 0x02, Etx = 0x03;

    // STX, CMD, LEN, the checksum and ETX: what LEN does not count.
    private const int ReplyOverhead = 5;

    public byte[] ToRequest() => [Stx, Code, checked((byte)(Data.Length + 1)), Id, .. Data, Etx];

    /// <exception cref="BadInputException">The bytes are not exactly one request.</exception>
    public static OrionFrame OfRequest(byte[] bytes) => bytes is not [Stx, var code, var length, var id, .. var data, Etx]
        ? throw new BadInputException("The request is not an Orion frame: STX (02), a command, a length, an ID, data and ETX (03).")
        : length == data.Length + 1 ? new(code, id, data)
        : throw new BadInputException($"The request's length byte says {length}, but its ID and data make {data.Length + 1}.");

    /// <summary>The sound replies among the bytes, in order. Noise, damaged replies and unfinished ones are passed over.</summary>
    public static IEnumerable<OrionFrame> RepliesIn(byte[] bytes, OrionChecksum rule)
    {
        for (var at = 0; at < bytes.Length; at++)
        {
            if (ReplyAtStart(bytes.AsSpan(at), rule) is { } reply)
            {
                yield return reply;
                at += reply.Data.Length + ReplyOverhead;
            }
        }
    }

    /// <summary>The data of the replies among the bytes that have this request's code and ID.</summary>
    public IEnumerable<byte[]> AnswersIn(byte[] bytes, OrionChecksum rule) =>
        RepliesIn(bytes, rule).Where(reply => reply.Code == Code && reply.Id == Id).Select(reply => reply.Data);

    /// <summary>What to tell the user if the reply would have been sound under the other rule.</summary>
    public string? OtherRuleFits(byte[] bytes, OrionChecksum rule)
    {
        var other = rule == OrionChecksum.DataOnly ? OrionChecksum.FromStx : OrionChecksum.DataOnly;
        return AnswersIn(bytes, other).Any()
            ? $"has a checksum that fits the other rule. Set the checksum rule to {other.Name()}."
            : null;
    }

    private static OrionFrame? ReplyAtStart(ReadOnlySpan<byte> bytes, OrionChecksum rule)
    {
        if (bytes is not [Stx, _, > 0 and var length, ..] || bytes.Length < length + ReplyOverhead
            || bytes[..(length + ReplyOverhead)] is not [_, var code, _, var id, .. var data, var checksum, Etx])
        {
            return null;
        }

        var sum = id + data.ToArray().Sum(each => each) + (rule == OrionChecksum.FromStx ? Stx + code + length : 0);
        return checksum == (byte)~sum ? new(code, id, [.. data]) : null;
    }
}
