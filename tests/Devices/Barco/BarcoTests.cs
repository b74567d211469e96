using CsCheck;
using Station.Devices;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Devices;

/// <summary>The driver and the decoder against frames printed in, or built from, Barco R5975236 revision 08.</summary>
public sealed class BarcoTests
{
    private const string Ack = "FE 01 00 06 07 FF", Nack = "FE 01 00 15 16 FF";
    private const string AskRunTime = "FE 01 62 63 FF", RunTime = "FE 01 62 00 A4 CB 80 00 52 FF";
    private const string AskPanel = "FE 01 F0 01 F2 FF", Panel = $"{Ack}|FE 01 F0 01 04 00 03 00 F9 FF";

    private readonly SimulatedClock clock = new();
    private BarcoProfile profile = new() { Address = 1, Blanking = new() { HasLinesAndTriangles = true } };
    private ScriptedStream port;

    [ReferenceFact]
    public async Task Every_published_exchange_is_sent_and_decoded()
    {
        Dictionary<string, (string Command, string Sent, string Answer)> meanings = new()
        {
            ["power on"] = ("power-on", null, null),
            ["power off"] = ("power-off", null, null),
            ["status"] = ("status", null, "power=true text=true muted=false frozen=true peripheral=false"),
            ["serial number"] = ("serial", null, "serial=0000001"),
            ["software version"] = ("software-version", null, "version=1.02"),
            ["projector run time"] = ("run-time", null, "seconds=10800000"),
            ["lamp run time"] = ("lamp-run-time", null, "hours=100"),
            ["panel size"] = ("panel-size", null, "width=1024 height=768"),
            ["blanking"] = ("blanking", "shapes=hole circle 350 250 200; solid rectangle 300 200 400 300", null),
            ["blanking, whole panel open"] = ("blanking", "shapes=hole rectangle 0 0 1023 767", null),
            ["blanking with all three escapes"] = ("blanking", "shapes=hole rectangle 128 254 511 640", null),
            ["blanking line and triangle"] = ("blanking", "shapes=hole line 10 20 30; hole triangle 0 0 100 0 50 80", null),
            ["purity pattern"] = ("pattern", "pattern=purity", null),
            ["palette entry 1 white"] = ("palette", "entry=1 red=65535 green=65535 blue=65535", null),
            ["write red/green balance"] = ("red-balance", "ratio=1", null),
            ["read red/green balance"] = ("red-balance", null, "ratio=1"),
            ["escaped checksum"] = ("blue-balance", "ratio=1.53", null),
            ["colour temperature"] = ("colour-temperature", "temperature=6500k", null),
            ["leave all menus"] = ("leave-menus", "menus=all", null),
        };
        var rows = FrameRig.Rows("barco");
        Assert.Equal(rows.Keys.Order(), meanings.Keys.Concat(["not supported", "bad checksum"]).Order());
        foreach (var (title, (name, sent, answer)) in meanings)
        {
            var (row, command) = (rows[title], BarcoCommands.Set[name]);
            var projector = Projector(name == "blanking" ? [rows["panel size"], row] : [row]);
            if (answer is null)
            {
                await projector.WriteAsync(
                    command, command.Write.Parameters.Parse(name == "blanking" ? [sent] : sent?.Split(' ') ?? []), default);
            }
            else
            {
                Assert.Equal(answer, (await projector.ReadAsync(command, default)).ToString());
            }

            port.AssertFinished();
            var decoded = Explain(row.Written, row.Reply);
            Assert.Equal((name, $"{$"address=1 {sent}{answer}".TrimEnd()} reply=ack"), (decoded.Command, decoded.Fields.ToString()));
        }

        var (refused, damaged) = (rows["not supported"], rows["bad checksum"]);
        var failure = await Assert.ThrowsAsync<UnitFailureException>(
            () => Projector(refused).ReadAsync(BarcoCommands.PanelSize, default));
        Assert.Contains("not supported", failure.Message);
        Assert.Equal("address=1 reply=nack", Explain(refused.Written, refused.Reply).Fields.ToString());
        Assert.Contains(
            "checksum 00h, but its bytes give 66h", Assert.Throws<BadInputException>(() => Explain(damaged.Written, null)).Message);
    }

    [Theory]
    [InlineData("lamp-serial 1234567", "68 07 31 32 33 34 35 36 37")]
    [InlineData("baud-rate 2400", "75 32 34 30 30 00")]
    [InlineData("address 2", "6D 02")]
    [InlineData("lamp-power high", "C6 01")]
    [InlineData("blanking-left 300", "20 4E 01 2C")]
    [InlineData("mounting rear-ceiling", "20 24 C0")]
    [InlineData("step-down blue-balance", "23 44")]
    [InlineData("brightness-up", "03")]
    [InlineData("contrast-down", "02")]
    [InlineData("mute-on", "27 3E")]
    [InlineData("freeze-off", "26 23")]
    [InlineData("shutter-close slow", "23 42 01")]
    [InlineData("logo on", "F1 01 01")]
    [InlineData("pattern checkerboard on", "41 19 01")]
    [InlineData("pattern convergence-all", "41 21 20 00")]
    [InlineData("pattern letter 69", "41 22 45 00")]
    [InlineData("pattern fine-levelling blue 6 200 on", "41 25 03 06 C8 01")]
    public void Commands_have_the_manuals_bytes(string line, string bytes)
    {
        var write = BarcoCommands.Set[line.Split(' ')[0]].Write;
        Assert.Equal(bytes, Hex.Of(write.Encode(write.Parameters.Parse(line.Split(' ')[1..]))));
    }

    [Theory]
    [InlineData("FE 01 00|06 07 FF FE 01 62 00 A4 CB 80|00 52|FF")]
    [InlineData($"00 FF 80 FE 80|{Ack} FE 01 FF 80|{RunTime} FE")]
    [InlineData($"{AskRunTime}|{Ack}|{RunTime}")]
    [InlineData($"FE 02 00 15 17 FF|{Ack}|FE 02 62 00 00 00 01 65 FF|{RunTime}")] // Address 2
    [InlineData($"FE 01 62 00 00 00 01 64 FF|{Ack}|{RunTime}")] // An answer from before the ACK
    [InlineData($"{Ack}|FE 01 64 00 00 00 64 C9 FF|{RunTime}")] // The lamp's run time
    public async Task The_answer_is_found_among_pieces_noise_echoes_and_foreign_frames(string reply) =>
        Assert.Equal(TimeSpan.FromSeconds(10_800_000), await Projector((AskRunTime, reply)).ReadRunTimeAsync(default));

    [Theory]
    [InlineData(null, "did not answer run-time within 2 s")]
    [InlineData(Ack, "no sound answer")]
    [InlineData($"{Ack}|FE 01 62 00 A4 CB 80 00 53 FF", "no sound answer")]
    [InlineData($"{Ack}|FE 01 62 00 A4 CB 80 52 FF", "no sound answer")]
    [InlineData($"{Ack}|FE 01 62 00 00 01 64 FF", "no sound answer")]
    public async Task Without_a_sound_answer_a_read_is_tried_once_more_and_then_fails(string? reply, string message)
    {
        var projector = Projector((AskRunTime, reply), (AskRunTime, reply));
        Assert.Contains(message, (await Assert.ThrowsAsync<UnitFailureException>(() => projector.ReadRunTimeAsync(default))).Message);
        port.AssertFinished();
    }

    [Fact]
    public async Task A_write_is_not_repeated_and_its_late_ack_is_not_taken_for_the_next()
    {
        var projector = Projector(("FE 01 03 04 FF", null), ("FE 01 0D 0E FF", Nack));
        port.Arrive(FrameRig.Text(Ack), after: TimeSpan.FromSeconds(3));
        await Assert.ThrowsAsync<UnitFailureException>(() => projector.WriteAsync(BarcoCommands.Set["brightness-up"], [], default));
        var failure = await Assert.ThrowsAsync<UnitFailureException>(
            () => projector.WriteAsync(BarcoCommands.Set["text-on"], [], default));
        Assert.Contains("refused text-on", failure.Message);
    }

    [Fact]
    public void The_address_is_escaped_too() => Assert.Equal("FE 80 7E 65 63 FF", Hex.Of(new BarcoFrame(0xFE, [0x65]).ToBytes()));

    [Theory]
    [InlineData("hole rectangle 0 0 1024 767", "leaves the 1024 × 768 panel")]
    [InlineData("hole rectangle 0 0 1023 767; solid rectangle 0 0 5 768", "Shape 2")]
    [InlineData("hole rectangle 9 0 8 5", "left to right")]
    [InlineData("hole circle 199 300 200", "at its left")]
    [InlineData("hole circle 500 568 200", "last pixel is (1023, 767)")]
    [InlineData("hole line 768 0 5", "leaves")]
    [InlineData("hole line 5 0 1024", "leaves")]
    [InlineData("solid triangle 0 0 5 5 5 768", "leaves")]
    [InlineData("hole circle 1 1 65536", "whole pixels")]
    [InlineData("hole circle -1 1 0", "whole pixels")]
    [InlineData("hole circle 1 1", "circle x y radius")]
    [InlineData("hole square 1 1 1", "is no shape")]
    [InlineData("", "is no shape")]
    public async Task A_bad_shape_is_never_sent_whether_the_panel_is_set_or_asked_for(string shapes, string message)
    {
        await RefusesAsync(Projector((AskPanel, Panel)));
        profile = profile with { Panel = new(1024, 768) };
        await RefusesAsync(Projector());

        async Task RefusesAsync(Barco projector) => Assert.Contains(message, (await Assert.ThrowsAsync<BadInputException>(
            () => projector.WriteAsync(BarcoCommands.Blanking, new() { ["shapes"] = shapes }, default))).Message);
    }

    [Fact]
    public async Task Bad_values_are_refused_before_any_byte_is_sent()
    {
        profile = new() { Address = 1, PaletteEntries = 15 };
        var (projector, dot) = (Projector(), BlankingShape.Parse("hole circle 1 1 1"));
        Func<Task>[] refused =
        [
            () => projector.Picture.SetBalanceAsync(new(1, 2.51), default),
            () => projector.Picture.SetBalanceAsync(new(double.NaN, 1), default),
            () => projector.Picture.BlankAsync([], default),
            () => projector.Picture.BlankAsync([.. Enumerable.Repeat(dot, 33)], default),
            () => projector.Picture.BlankAsync([new(true, ShapeKind.Line, 1, 1, 2)], default),
            () => projector.Picture.BlankAsync([new(true, ShapeKind.Rectangle, 0, 0, 65_541, 5)], default),
            () => projector.WriteAsync(
                BarcoPictureCommands.Palette, new() { ["entry"] = 16, ["red"] = 0, ["green"] = 0, ["blue"] = 0 }, default),
            () => projector.WriteAsync(BarcoCommands.LampSerial, new() { ["serial"] = "123456" }, default),
            () => projector.WriteAsync(BarcoCommands.Set["address"], new() { ["new_address"] = 254 }, default),
            () => projector.WriteAsync(BarcoCommands.Serial, [], default),
            () => projector.ReadAsync(BarcoCommands.PowerOn, default),
        ];
        foreach (var call in refused)
        {
            await Assert.ThrowsAsync<BadInputException>(call);
        }
    }

    [Fact]
    public async Task A_link_fault_passes_through_even_while_switching_off() =>
        await Assert.ThrowsAsync<LinkException>(() => new Barco(new UnpluggedLink(), clock, profile).SwitchOffAsync(default));

    [Fact]
    public void Any_values_in_range_survive_being_typed_framed_and_decoded_and_the_simulator_takes_them() =>
        Assert.All(BarcoCommands.Set.All, command => Assert.All(new[] { command.Write, command.Read }.OfType<Request>(), request =>
            Assert.All(FrameRig.Admitted(request.Parameters, Roll), values =>
            {
                var frame = new BarcoFrame(
                    1, request.Encode(request.Parameters.Parse(values.Select(pair => $"{pair.Key}={pair.Value}"))));
                var unit = new SimulatedBarco(clock, new("P1"), new() { LampHasChip = request != BarcoCommands.LampSerial.Write });
                var decoded = BarcoDecoder.Explain(frame.ToBytes(), [.. unit.Receive(frame.ToBytes()).SelectMany(reply => reply)]);
                Assert.Equal((command.Name, "ack"), (decoded.Command, decoded.Fields.Text("reply")));
                Assert.Equal(values, decoded.Fields.Skip(1).Take(values.Count));
            })));

    [Fact]
    public void Any_body_survives_framing_amid_noise()
    {
        var bytes = Gen.OneOf(Gen.Byte, AnyOf(0x80, 0xFE, 0xFF, 0x00, 0x7E));
        Assert.All(FrameRig.Cases(Gen.Select(bytes, bytes.Array[1, 30], bytes.Array[0, 8]), 1000), each =>
        {
            var (address, body, noise) = each;
            byte[] line = [.. noise, .. new BarcoFrame(address, body).ToBytes()];
            Assert.Equal(body, BarcoFrame.From(address, line).Last().Body);
            Assert.Equal(body, new BarcoPort().Take(line)[^1].Body);
        });
    }

    [Fact]
    public void Any_bytes_give_an_explanation_or_a_clear_error()
    {
        var opcodes = AnyOf(0xE1, 0x68, 0x75, 0x61, 0x76, 0x41, 0x21);
        var frames = Gen.Select(opcodes, Gen.OneOf(Gen.Byte, AnyOf(0, 1, 0x86, 0x63, 0x52)).Array[0, 9])
            .Select((opcode, data) => new BarcoFrame(1, [opcode, .. data]).ToBytes());
        var requests = Gen.OneOf(frames, FrameRig.Damaged(Hex.Bytes(AskRunTime)), Gen.Byte.Array[0, 20]);
        var replies = Gen.OneOf(frames, FrameRig.Damaged(Hex.Bytes($"{Ack} {RunTime}")), Gen.Byte.Array[0, 2]);
        Assert.All(FrameRig.Cases(Gen.Select(requests, replies), 3000), exchange =>
        {
            var error = Record.Exception(() =>
                Assert.All(BarcoDecoder.Explain(exchange.Item1, exchange.Item2).Fields.Values, value => Assert.True(value.IsUsable)));
            Assert.True(error is null or BadInputException, error?.ToString());
        });
    }

    private static Gen<byte> AnyOf(params byte[] bytes) => Gen.Int[0, bytes.Length - 1].Select(index => bytes[index]);

    private static string Roll(Field field, uint die) => field switch
    {
        ShapesField => $"solid circle {die % 65536} 254 128; hole triangle 1 2 3 4 {die >> 16} 255",
        _ => field.Name == "baud" ? $"{100 + die % 115_100}" : $"{die % 10_000_000:D7}",
    };

    private static Explanation Explain(string written, string read) => BarcoDecoder.Explain(Hex.Bytes(written), FrameRig.Bytes(read));

    private Barco Projector(params (string, string)[] script) => new(port = FrameRig.Port(clock, script), clock, profile);
}
