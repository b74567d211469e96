using CsCheck;
using Station.Devices;

namespace Station.Tests.Devices;

public sealed class DeclarationTests
{
    private static readonly CommandSet Commands = Dlpc34xxCommands.Dlpc3437;

    [Fact]
    public void Every_opcode_of_the_guide_is_declared_with_its_length()
    {
        // Write opcode and most parameters, then read opcode and reply length, from the DLPC3437 programmer's guide.
        const string Writes = "05:1 09:2 0B:6 0D:1 14:1 16:1 1A:1 20:1 22:1 27:1 29:1 2D:1 2E:4 30:1 35:0 37:1 39:1 4B:3 4D:1 50:1 52:1 "
            + "54:6 5C:6 60:4 62:1 67:2 6B:1 6D:1 70:4 72:1 74:2 76:4 78:2 80:2 84:3 86:1 88:5 B2:1 B6:1 BB:2 "
            + "DB:2 DE:4 DF:2 E0:4 E1:4 E2:4";
        const string Reads = "06:1 0A:2 0C:6 0E:1 0F:13 15:1 17:1 1B:1 21:1 23:6 26:30 28:1 2A:1 2C:1 2F:4 38:1 3A:1 4C:3 4E:1 51:1 "
            + "53:1 55:6 57:2 5D:6 5F:6 61:4 63:1 64:6 68:2 6C:1 6E:1 6F:1 71:4 73:1 75:2 77:4 79:2 81:3 85:3 87:1 89:5 B3:1 B7:1 BA:14 "
            + "BC:2 D0:1 D1:4 D2:4 D3:6 D4:1 D5:4 D6:2 D9:4 DC:11 DC:4 DD:1 E3:4 E4:4";
        Assert.Equal(Writes, List(command => command.Write is { } write ? $"{write.Opcode:X2}:{write.Parameters.Length}" : null));
        Assert.Equal(Reads, List(command => command.Read is { } read ? $"{read.Opcode:X2}:{command.Reply.Length}" : null));

        static string List(Func<DeviceCommand, string> entry) =>
            string.Join(' ', Commands.All.Select(entry).OfType<string>().Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Any_values_in_range_survive_being_typed_encoded_and_decoded() => Assert.All(Dlpc34xxCommands.Family.All, command =>
    {
        foreach (var request in new[] { command.Write, command.Read }.OfType<Request>())
        {
            var layout = request.Parameters;
            var allowed = Gen.UInt.Array[layout.Fields.Count].Select(dice => Roll(layout, dice))
                .Where(values => layout.Rules.All(rule => rule.Holds(values)));
            SampleFromSeed(allowed, values =>
            {
                var typed = layout.Parse(values.Select(pair => $"{pair.Key}={pair.Value}"));
                var decoded = Dlpc34xxCommands.Family.Decode(request.Encode(typed));
                Assert.Equal((command.Name, values.ToString()), (decoded.Command.Name, decoded.Fields.ToString()));
            });
        }
    });

    [Fact]
    public void Any_reply_of_the_right_length_decodes_to_usable_values() =>
        Assert.All(Dlpc34xxCommands.Family.All.Where(command => command.Read is not null), command => SampleFromSeed(
            Gen.Byte.Array[command.Reply.Length],
            reply => Assert.All(command.Reply.Decode(reply).Values, value => Assert.True(value.IsUsable))));

    [Theory]
    [InlineData("led-current 100 0x200 blue=3", "54 64 00 00 02 03 00")]
    [InlineData("curtain on cyan", "16 09")]
    [InlineData("led-enable green=true", "52 02")]
    [InlineData("test-pattern diagonal-lines red blue 7 7 border=1", "0B 84 13 07 07")]
    [InlineData("fpga-test-pattern solid red", "67 20 00")]
    [InlineData("keystone on 1.66 1", "88 01 A9 01 00 01")] // OPD2x software notes
    [InlineData("keystone-pitch -10", "BB 00 F6")]
    [InlineData("3d-control pin right", "20 22")] // OPD2x software notes
    [InlineData("flash-write-start 01020304", "E1 01 02 03 04")]
    public void Values_are_typed_in_order_or_by_name(string line, string bytes) => Assert.Equal(bytes, Hex.Of(Encode(line)));

    [Theory]
    [InlineData("look", "'look' is missing. It must be a whole number from 0 to 255.")]
    [InlineData("look 256", "'look' must be a whole number from 0 to 255, not '256'.")]
    [InlineData("look 1.5", "not '1.5'")]
    [InlineData("look NaN", "not 'NaN'")]
    [InlineData("look 1 2", "'2' is one value too many. The fields are: look.")]
    [InlineData("look look=1 look=2", "'look' is given twice.")]
    [InlineData("look lok=1", "There is no field 'lok'.")]
    [InlineData("keystone-pitch 40.001", "must be -40 to 40 °")]
    [InlineData("curtain maybe", "must be true or false")]
    [InlineData("source hdmi", "must be one of external, test-pattern, splash")]
    [InlineData("test-pattern solid start=1", "There is no field 'start'. The fields are: pattern, foreground, border.")]
    [InlineData("test-pattern vertical-ramp start=9 end=9", "start is below its end")]
    [InlineData("test-pattern diagonal-lines white black 8 8", "one of 3, 7, 15")]
    [InlineData("fpga-input-size 1280 1080", "1280 x 720")]
    [InlineData("flash-length 6", "multiple of 4")]
    [InlineData("flash-write-start 0102", "a multiple of 4")]
    [InlineData("temprature", "has no command 'temprature'")]
    public void A_bad_value_is_refused_with_what_is_allowed(string line, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Encode(line)).Message);

    [Fact]
    public void A_value_of_the_wrong_kind_or_for_no_field_is_not_encoded()
    {
        Assert.Throws<BadInputException>(() => DisplayCommands.Look.Write.Encode(new() { ["look"] = "1" }));
        Assert.Throws<BadInputException>(() => LedCommands.Enable.Write.Encode(new() { ["rde"] = true }));
        Assert.Throws<BadInputException>(() => Commands["test-pattern"].Write.Encode(new() { ["pattern"] = "solid", ["gap"] = 1 }));
    }

    [Theory]
    [InlineData("", "", "No bytes")]
    [InlineData("36 D6", "", "no opcode 36h")]
    [InlineData("54 01", "", "not those of led-current")]
    [InlineData("E0 AA BB CC 00", "", "not those of flash-erase")]
    [InlineData("D6", "AA", "has 2 bytes, not 1")]
    [InlineData("22 01", "00", "has no reply")]
    public void Bytes_that_are_no_exchange_are_explained(string written, string read, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Commands.Decode(Hex.Bytes(written), Hex.Bytes(read))).Message);

    [Fact]
    public void Help_lists_the_fields_and_marks_what_can_do_damage()
    {
        Assert.Equal(
            ["mirror-lock", "flash-erase", "flash-write-start", "flash-write-continue"],
            Commands.All.Where(command => command.Danger is not null).Select(command => command.Name));
        Assert.Contains("  Can damage the unit: misuse can harm the DMD.", Commands["mirror-lock"].Help());
        Assert.Contains("    across: a whole number from 0 to 2047, when pattern is checkerboard", Commands["test-pattern"].Help());
        Assert.Equal(["  read D6h", "  reply", "    temperature: -204.7 to 204.7 °C"], Commands["temperature"].Help().Skip(1));
    }

    private static byte[] Encode(string line)
    {
        var words = line.Split(' ');
        var write = Commands[words[0]].Write;
        return write.Encode(write.Parameters.Parse(words[1..]));
    }

    /// <summary>CsCheck's own seed fixes only the first case, so every case is drawn from one seeded generator here.</summary>
    private static void SampleFromSeed<T>(Gen<T> cases, Action<T> check)
    {
        var random = new PCG(stream: 1, seed: 3437);
        for (var i = 0; i < 100; i++)
        {
            check(cases.Generate(random, null, out _));
        }
    }

    private static FieldValues Roll(Layout layout, uint[] dice)
    {
        var values = new FieldValues();
        foreach (var (field, die) in layout.Named.Zip(dice).Where(pair => pair.First.IsPresent(values)))
        {
            values[field.Name] = field switch
            {
                FlagField => die % 2 == 1,
                ChoiceField choice => choice.Choices[(int)(die % choice.Choices.Count)].Name,
                NumberField { OneOf: { } allowed } => allowed[(int)(die % allowed.Count)],
                NumberField number =>
                    (double)((decimal)number.Min + die % ((decimal)(number.Max - number.Min) / number.Step + 1) * number.Step),
                _ => (Value)$"{die:X8}",
            };
        }

        return values;
    }
}
