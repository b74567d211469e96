using Station.Domain;

namespace Station.Devices;

/// <summary>Explains the commands that SPI NOR flash chips share.</summary>
internal static class SpiFlashDecoder
{
    /// <inheritdoc cref="Decoder"/>
    public static Explanation Explain(byte[] written, byte[] read) => (written, read) switch
    {
        ([0x06], []) => new("write-enable", []),
        ([0x04], []) => new("write-disable", []),
        ([0x01, var status], []) => new("write-status", Status(status)),
        ([0x05], [] or [_]) => new("read-status", read is [var status] ? Status(status) : []) { ExpectsReply = true },
        ([0x9F], [] or [_, _, _]) => new("read-id", read is [] ? [] : Id(new(read[0], read[1], read[2]))) { ExpectsReply = true },
        ([0x03, _, _, _], _) => new("read", At(written, read)) { ExpectsReply = true },
        ([0x02, _, _, _, _, ..], []) => new("page-program", At(written, written[4..])),
        ([0x20, _, _, _], []) => new("sector-erase", At(written, [])),
        ([0xD8, _, _, _], []) => new("block-erase", At(written, [])),
        ([0xC7 or 0x60], []) => new("chip-erase", []),
        ([var opcode, ..], _) => throw new BadInputException(
            $"No known SPI flash command has the opcode {opcode:X2}h, writes {written.Length} bytes and reads {read.Length}."),
        _ => throw new BadInputException("No bytes were written, so there is no command to decode."),
    };

    private static FieldValues Status(byte status) =>
        new() { ["busy"] = (status & 0x01) != 0, ["write_enabled"] = (status & 0x02) != 0, ["protected"] = (status & 0x3C) != 0 };

    private static FieldValues Id(JedecId id) => new() { ["id"] = id.ToString(), ["size"] = id.Size is { } size ? size : Value.Missing };

    private static FieldValues At(byte[] command, byte[] data)
    {
        var fields = new FieldValues { ["address"] = (command[1] << 16) | (command[2] << 8) | command[3] };
        if (data is not [])
        {
            fields["data"] = Convert.ToHexString(data);
        }

        return fields;
    }
}
