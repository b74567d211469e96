using CsCheck;
using Station.Devices;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Devices;

/// <summary>The driver and the decoder against frames built from the OPM-4240 user manual.</summary>
public sealed class OrionTests
{
    private const string AskElapsed = "02 78 01 01 03", Elapsed = "02 78 07 01 00 05 04 03 02 01 EF 03";

    private readonly SimulatedClock clock = new();
    private ScriptedStream port;

    [ReferenceFact]
    public async Task Every_published_exchange_is_sent_and_decoded()
    {
        Dictionary<string, (string Typed, string Decoded)> meanings = new()
        {
            ["auto-calibration"] = ("auto-calibration", "id=1"),
            ["default load"] = ("default-load", "id=1"),
            ["default load, all"] = ("default-load", "id=0"),
            ["elapsed time"] = ("elapsed-time", "id=1 elapsed=54321"),
            ["elapsed time, other checksum rule"] = ("elapsed-time", "id=1 elapsed=54321"),
            ["get serial"] = ("serial", "id=3 serial=00123456"),
            ["set serial"] = ("serial 20260937", "id=1 serial=20260937"),
            ["BIC write"] = ("bic 0x10 0x12345678", "id=1 register=16 value=305419896"),
            ["BIC read"] = ("bic 0x10", "id=1 register=16 value=305419896"),
            ["red gain"] = ("red-gain 200", "id=1 value=200"),
            ["blue offset"] = ("blue-offset 3", "id=2 value=3"),
            ["power on"] = ("power-on", "id=1"),
            ["power off"] = ("power-off", "id=1"),
            ["white pattern"] = ("pattern-white", "id=1"),
            ["status"] = ("status", "id=1 input=dvi resolution=7 power=true bic=false global_offset=false colour_temperature=normal "
                + "auto_power=true firmware=2012-12-29 zoom=5 serial=00123456 elapsed=10 temperature=-5 fan=good"),
        };
        var rows = FrameRig.Rows("orion");
        Assert.Equal(rows.Keys.Order(), meanings.Keys.Order());
        foreach (var (title, row) in rows)
        {
            var rule = title.Contains("other checksum") ? OrionChecksum.FromStx : OrionChecksum.DataOnly;
            var profile = new OrionProfile { Id = Hex.Bytes(row.Written)[3], Checksum = rule };
            var (set, words) = (Set(profile, row), meanings[title].Typed.Split(' '));
            var command = profile.Commands[words[0]];
            if (row.Reply is null)
            {
                await set.WriteAsync(command, command.Write.Parameters.Parse(words[1..]), default);
            }
            else
            {
                var answer = await set.ReadAsync(command, command.Read.Parameters.Parse(words[1..]), default);
                Assert.Equal(meanings[title].Decoded, $"id={profile.Id} {answer}");
            }

            port.AssertFinished();
            var decoded = new OrionDecoder(profile).Explain(Hex.Bytes(row.Written), FrameRig.Bytes(row.Reply));
            Assert.Equal((words[0], meanings[title].Decoded), (decoded.Command, decoded.Fields.ToString()));
        }
    }

    [Fact]
    public void Every_code_of_the_manuals_is_declared() => Assert.Equal(
        "40 41 42 4A 4B 4C 4D 4E 4F 57 58 59 5A 5B 62 63 6A 75 76 78 7F 80 81 82 83 87 88 8A 8B 8C 8D 8E AC AD AE B0 B1 B2 B3 B4",
        Hex.Of([.. OrionCommands.All.SelectMany(Requests).Select(request => request.Opcode).Distinct().Order()]));

    [Theory]
    [InlineData("02 78 07 01 00 05 04 03|02 01 EF|03")]
    [InlineData($"02 FF FF 03 02|{Elapsed} 02")]
    [InlineData($"02 78 07 01 00|{Elapsed}")]
    [InlineData($"{AskElapsed}|{Elapsed}")]
    [InlineData($"02 78 07 02 00 00 00 00 00 09 F4 03|{Elapsed}")] // Set 2
    [InlineData($"02 75 09 01 00 00 01 02 03 04 05 06 E9 03|{Elapsed}")] // A serial
    public async Task The_answer_is_found_among_pieces_noise_echoes_and_foreign_replies(string reply) =>
        Assert.Equal(54321, await Set(new(), (AskElapsed, reply)).ReadElapsedAsync(default));

    [Theory]
    [InlineData(null, "did not answer elapsed-time (78h) within 500 ms")]
    [InlineData("02 78 07 01 00 05 04 03 02 01 EE 03", "no sound answer")]
    [InlineData("02 78 07 01 00 05 04 03 02 01 EF 04", "no sound answer")]
    [InlineData("02 78 06 01 05 04 03 02 01 EF 03", "no sound answer")]
    [InlineData("02 78 07 02 00 00 00 00 00 09 F4 03", "no sound answer")]
    public async Task Without_a_sound_answer_the_set_is_asked_once_more_and_then_fails(string? reply, string message)
    {
        var set = Set(new(), (AskElapsed, reply), (AskElapsed, reply));
        Assert.Contains(message, (await Assert.ThrowsAsync<UnitFailureException>(() => set.ReadElapsedAsync(default))).Message);
        port.AssertFinished();
    }

    [Fact]
    public async Task A_checksum_by_the_other_rule_is_refused_and_names_the_setting()
    {
        const string FromStx = "02 78 07 01 00 05 04 03 02 01 6E 03";
        var set = Set(new() { Resends = 0 }, (AskElapsed, FromStx));
        Assert.Contains("from-stx", (await Assert.ThrowsAsync<StationFaultException>(() => set.ReadElapsedAsync(default))).Message);
        Assert.Contains("from-stx", Assert.Throws<BadInputException>(() => Decode(AskElapsed, FromStx)).Message);
    }

    [Fact]
    public async Task A_late_answer_is_not_taken_for_the_next()
    {
        var set = Set(new(), (AskElapsed, null), (AskElapsed, Elapsed));
        port.Arrive(FrameRig.Text("02 78 07 01 00 00 00 00 00 09 F5 03"), after: TimeSpan.FromMilliseconds(700));
        Assert.Equal(54321, await set.ReadElapsedAsync(default));
    }

    [Fact]
    public async Task A_bic_reply_may_be_marked_either_way_but_must_be_for_the_register_asked()
    {
        var set = Set(new(),
            ("02 6A 04 01 04 01 10 03", "02 6A 08 01 04 00 11 00 00 00 00 E9 03|02 6A 08 01 04 01 10 12 34 56 78 D5 03"));
        Assert.Equal(0x12345678u, await set.ReadBicAsync(0x10, default));
    }

    [Theory]
    [InlineData(0x7F, "127")]
    [InlineData(0x80, "-1")]
    [InlineData(0xFE, "-127")]
    [InlineData(0xFF, "sensor-fault")]
    public void Temperature_is_not_twos_complement(byte raw, string celsius) =>
        Assert.Equal(celsius, OrionCommands.Status.Reply.Decode([.. new byte[28], raw, 0x30])["temperature"].ToString());

    [Fact]
    public async Task Bad_values_are_refused_before_any_byte_is_sent()
    {
        var (set, all) = (Set(new()), Set(new() { Id = OrionProfile.EverySet }));
        Func<Task>[] refused =
        [
            () => set.SetGainsAsync(new(200, 200, 256), default),
            () => set.WriteAsync(OrionCommands.Offsets[1], new() { ["value"] = -1 }, default),
            () => set.WriteSerialAsync("123456789", default),
            () => set.WriteSerialAsync("LE123", default),
            () => set.WriteSerialAsync("", default),
            () => set.WriteBicAsync(256, 0, default),
            () => set.WriteAsync(set.Profile.Commands["sharpness"], new() { ["value"] = 29 }, default),
            () => set.WriteAsync(OrionCommands.Status, [], default),
            () => set.ReadAsync(OrionCommands.PowerOn, default),
            () => set.ShowAsync(ScreenColour.Black, default),
            () => set.SelectInputAsync("dvi", default),
            () => all.WriteSerialAsync("1", default),
            () => all.SetGainsAsync(new(1, 1, 1), default),
            () => all.ReadStatusAsync(default),
            () => all.SwitchOnAsync(default),
        ];
        foreach (var call in refused)
        {
            await Assert.ThrowsAsync<BadInputException>(call);
        }
    }

    [Theory]
    [InlineData("powr-on", 0x10, "Did you mean 'power-on'")]
    [InlineData("power-on", 0x81, "which default-load has")]
    public void A_code_for_no_command_or_of_another_is_refused(string name, byte code, string message) => Assert.Contains(
        message, Assert.Throws<BadInputException>(
            () => new OrionProfile { Codes = new Dictionary<string, byte> { [name] = code } }).Message);

    [Fact]
    public async Task A_link_fault_passes_through_even_while_switching_off() =>
        await Assert.ThrowsAsync<LinkException>(() => new Orion(new UnpluggedLink(), clock, new()).SwitchOffAsync(default));

    [Fact]
    public void Any_values_in_range_survive_being_typed_framed_and_decoded() => Assert.All(OrionCommands.All, command =>
        Assert.All(Requests(command), request => Assert.All(
            FrameRig.Admitted(request.Parameters, (_, die) => $"{die % 100_000_000:D8}"), values =>
        {
            var bytes = request.Encode(request.Parameters.Parse(values.Select(pair => $"{pair.Key}={pair.Value}")));
            var decoded = new OrionDecoder(new()).Explain(new OrionFrame(bytes[0], 3, bytes[1..]).ToRequest(), []);
            Assert.Equal((command.Name, $"id=3 {values}".TrimEnd()), (decoded.Command, decoded.Fields.ToString()));
        })));

    [Fact]
    public void Any_status_block_decodes_to_usable_values() => Assert.All(
        FrameRig.Cases(Gen.Byte.Array[30], 200),
        block => Assert.All(OrionCommands.Status.Reply.Decode(block).Values, value => Assert.True(value.IsUsable)));

    [Fact]
    public void Any_bytes_give_the_true_answer_or_a_clear_error()
    {
        var decoder = new OrionDecoder(new());
        var anything = Gen.OneOf(Gen.Byte, Gen.Byte[0, 3]).Array[0, 40];
        var exchanges = Gen.Select(
            Gen.OneOf(FrameRig.Damaged(Hex.Bytes(AskElapsed)), anything), Gen.OneOf(FrameRig.Damaged(Hex.Bytes(Elapsed)), anything));
        Assert.All(FrameRig.Cases(exchanges, 3000), exchange =>
        {
            var error = Record.Exception(() =>
                Assert.Equal(54321, decoder.Explain(exchange.Item1, exchange.Item2).Fields.GetValueOrDefault("elapsed", 54321).Number));
            Assert.True(error is null or BadInputException, error?.ToString());
        });
    }

    private static IEnumerable<Request> Requests(DeviceCommand command) => new[] { command.Write, command.Read }.OfType<Request>();

    private static Explanation Decode(string written, string read) =>
        new OrionDecoder(new()).Explain(Hex.Bytes(written), Hex.Bytes(read));

    private Orion Set(OrionProfile profile, params (string, string)[] script) =>
        new(port = FrameRig.Port(clock, script), clock, profile);
}
