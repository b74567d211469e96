using Station.Domain;
using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>Explains a request and the Notifies that were read after it, with their filler or without.</summary>
internal static class Cxn0102Decoder
{
    private static readonly Field[] SizeAndSum = [Number("size", U32(1), "bytes"), Number("sum", U32(5))];
    private static readonly Layout WholeUpdate = new(SizeAndSum);
    private static readonly Layout BlockUpdate = new([.. SizeAndSum, BlockSize(9), Number("last_block", U16(10))]);
    private static readonly Layout Block = new(BlockSize(1), Number("index", U16(2)));

    /// <inheritdoc cref="Decoder"/>
    public static Explanation Explain(byte[] written, byte[] read)
    {
        var notifies = Split(read);
        var (explanation, command) = written switch
        {
            [] when notifies is [var first, ..] && !first.IsUnsolicited => Unasked(first.Command),
            [] => (new(notifies is [] ? "no-notify" : "notify", []), null),
            [Notify.Boot, ..] => (new("invalid-command", []), null),
            [var opcode, .. var rest] when Cxn0102Update.NameOf(opcode) is { } name => (Update(name, opcode, rest), null),
            _ => Request(written),
        };

        foreach (var notify in notifies)
        {
            Add(notify, notify.Command == command?.Read?.Opcode ? command.Reply : null, written, explanation.Fields);
        }

        return explanation;
    }

    private static (Explanation, DeviceCommand?) Request(byte[] written)
    {
        if (written is not [var opcode, var length, .. var operands] || length != operands.Length)
        {
            throw new BadInputException(
                "A request is an opcode, the number of operands, and that many operands. Give the bytes without the I2C address.");
        }

        var (command, isRead, fields) = Cxn0102Commands.Set.Decode([opcode, .. operands]);
        return (Explanation.Of(command, isRead, fields) with { ExpectsReply = !Cxn0102Commands.IsSilent(opcode) }, command);
    }

    private static (Explanation, DeviceCommand?) Unasked(byte opcode) => Cxn0102Commands.Set.WithOpcode(opcode) is { } command
        ? (Explanation.Of(command, command.Read?.Opcode == opcode, []), command)
        : (new(Cxn0102Update.NameOf(opcode) ?? throw new BadInputException($"The CXN0102 has no opcode {opcode:X2}h."), []), null);

    private static Explanation Update(string name, byte opcode, byte[] rest)
    {
        var layout = opcode == Cxn0102Update.Block ? Block : opcode >= 0x90 ? BlockUpdate : WholeUpdate;
        if (layout.DecodeStart(rest) is not var (fields, length) || (layout == BlockUpdate) != (length == rest.Length))
        {
            throw new BadInputException($"The operands after {opcode:X2}h are not those of {name}.");
        }

        if (length < rest.Length)
        {
            fields["data"] = Convert.ToHexString(rest.AsSpan(length));
        }

        return new(name, fields);
    }

    private static void Add(Notify notify, Layout? reply, byte[] written, FieldValues fields)
    {
        var name = notify.Command switch
        {
            Notify.Boot => notify.IsBoot ? "boot" : "complaint",
            Notify.Emergency => "emergency",
            Notify.Temperature => "temperature_alarm",
            Notify.Dropped => "dropped",
            var opcode when written is [] || written[0] == opcode || Cxn0102Update.Starts(opcode) => "result",

            // The refusal of a silent request is read after the request that follows it.
            var opcode => $"result_of_{opcode:x2}",
        };
        var meaning = notify.Meaning is "failure" or "unknown" or "internal-fault" or "hardware-fault"
            ? $"{notify.Meaning}-{notify.Result:X2}"
            : notify.Meaning;
        fields[name] = fields.TryGetValue(name, out var earlier) ? $"{earlier}, {meaning}" : meaning;
        if (notify is { Command: Notify.Dropped, Result: Notify.TooManyCommands, Data: [var dropped] })
        {
            fields["dropped_command"] = Cxn0102Commands.Describe(dropped);
        }

        // A read that failed may keep its length or not.
        var values = reply is null || !notify.IsSuccess ? [] : reply.Decode(notify.Data);
        foreach (var (field, value) in values ?? throw new BadInputException(
            $"The reply to {Cxn0102Commands.Describe(notify.Command)} has {reply!.Length} bytes of data, not {notify.Data.Length}."))
        {
            fields[field] = value;
        }
    }

    private static List<Notify> Split(ReadOnlySpan<byte> read)
    {
        List<Notify> notifies = [];
        while ((read = read.TrimStart((byte)0xFF)) is not [])
        {
            notifies.Add(Notify.Parse(read) ?? throw new BadInputException(
                $"The bytes from {read[0]:X2}h on are not a Notify: an opcode, a length from 1 to 30, and that many bytes."));
            read = read[(3 + notifies[^1].Data.Length)..];
        }

        return notifies;
    }

    private static Field BlockSize(int at) =>
        Choice("block_size", U8(at), [.. Cxn0102Update.BlockSizes.Select(size => $"{(Value)size}")]);
}
