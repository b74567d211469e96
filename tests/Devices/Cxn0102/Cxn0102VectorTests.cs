using Station.Devices;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Devices;

public sealed class Cxn0102VectorTests
{
    private const string Offsets =
        "r0_horizontal=0 r1_horizontal=-8 g0_horizontal=4 g1_horizontal=-120 b_horizontal=120 "
        + "r0_vertical=4 r1_vertical=6 g0_vertical=0 g1_vertical=14 b_vertical=20";

    private const string Quality = "contrast=3 brightness=-10 hue_u=1 hue_v=-1 saturation_u=2 saturation_v=-2 sharpness=4";
    private const string OnBlack = "background_red=0 background_green=0 background_blue=0";
    private const string InWhite = "foreground_red=255 foreground_green=255 foreground_blue=255";

    /// <summary>Each row's meaning: the command, what was sent, and what came back.</summary>
    private static readonly Dictionary<string, (string Command, string Sent, string Heard)> Meanings = new()
    {
        ["boot notify"] = ("notify", "", "boot=ready"),
        ["boot notify as read"] = ("notify", "", "boot=ready"),
        ["boot locked"] = ("notify", "", "boot=locked"),
        ["invalid command"] = ("invalid-command", "", "complaint=invalid-command"),
        ["start input"] = ("start-input", "", "result=success"),
        ["stop input"] = ("stop-input", "", "result=success"),
        ["stop input to black"] = ("stop-input-to", "picture=black", "result=success"),
        ["mute black"] = ("mute", "picture=black", "result=success"),
        ["save alignment and biphase"] = ("save", "geometry=no optics=all picture_quality=false", "result=success"),
        ["factory values"] = ("factory-values", "", "result=success"),
        ["shut down"] = ("shut-down", "", "result=success"),
        ["reboot"] = ("reboot", "", "result=success boot=ready"),
        ["set geometry"] = ("geometry", "pan=-5 tilt=10 flip=left-right", ""),
        ["get geometry"] = ("geometry", "", "result=success pan=-5 tilt=10 flip=left-right"),
        ["set alignment"] = ("alignment", Offsets, ""),
        ["get alignment"] = ("alignment", "", $"result=success {Offsets}"),
        ["set biphase"] = ("biphase", "biphase=-100", ""),
        ["get biphase"] = ("biphase", "", "result=success biphase=-7"),
        ["easy optical, ninth call"] = ("easy-alignment", "", "result=finished"),
        ["easy optical at limit"] = ("easy-alignment-plus", "", "result=at-limit"),
        ["leave easy biphase"] = ("easy-biphase-leave", "save=false", "result=success"),
        ["set all picture quality"] = ("picture-quality", Quality, ""),
        ["get all picture quality"] = ("picture-quality", "", $"result=success {Quality}"),
        ["set brightness in Ready"] = ("brightness", "brightness=-31", "result=wrong-state"),
        ["set hue"] = ("hue", "hue_u=-15 hue_v=15", ""),
        ["get saturation"] = ("saturation", "", "result=success saturation_u=5 saturation_v=-5"),
        ["temperature"] = ("temperature", "", "result=success temperature=42 mute_above=60 stop_above=65"),
        ["temperature failed"] = ("temperature", "", "result=success temperature=no value mute_above=60 stop_above=65"),
        ["running time"] = ("running-time", "", "result=success running_time=90061"),
        ["versions"] = ("versions", "", "result=success firmware_version=G012 parameter_version=G003 splash_version=G001"),
        ["LOT"] = ("lot", "", $"result=success lot_word_0={0x20150209} lot_word_1={0x17} lot_word_2={0x102}"),
        ["serial"] = ("serial", "", $"result=success serial_word_0={0x0012D687} serial_word_1=1"),
        ["white raster"] =
            ("test-pattern", $"pattern=raster background_red=255 background_green=255 background_blue=255 {InWhite}", ""),
        ["4 x 4 checkerboard"] = ("test-pattern", $"pattern=checkerboard squares=4 {OnBlack} {InWhite}", ""),
        ["pattern off"] = ("test-pattern", $"pattern=off {OnBlack}", ""),
        ["overheat before a reply"] =
            ("temperature", "", "temperature_alarm=above-mute-threshold result=success temperature=61 mute_above=60 stop_above=65"),
        ["emergency"] = ("notify", "", "emergency=mems-or-laser-fault"),
        ["queue overflow"] = ("notify", "", "dropped=too-many-commands dropped_command=brightness (43h)"),
        ["single-write update"] = ("update-firmware", "size=70 sum=14735", "result=success"),
        ["block update"] = ("update-firmware-in-blocks", "size=70 sum=14735 block_size=64 last_block=1", "result=success"),
        ["block update start, exact multiple"] = ("update-splash-in-blocks", "size=512 sum=130560 block_size=256 last_block=1", ""),
        ["block update, bad sum"] = ("update-splash-in-blocks", "", "result=bad-checksum"),
        ["splash update"] = ("update-splash", "size=122 sum=1452", "result=success"),
    };

    private static readonly byte[] Seventy = [.. Enumerable.Range(0xB0, 70).Select(each => (byte)each)];

    public static TheoryData<string> Titles => [.. Meanings.Keys];

    public static TheoryData<string> Requests =>
        [.. Meanings.Where(row => Cxn0102Commands.Set.All.Any(command => command.Name == row.Value.Command)).Select(row => row.Key)];

    private static Dictionary<string, (string Written, string Read)> Rows =>
        Reference.Rows("vectors/serial-and-cxn.tsv").Where(row => row["family"] == "cxn0102")
            .ToDictionary(row => row["what"], row => (row["bytes written"], row["bytes read"]));

    [ReferenceFact]
    public void Every_row_has_a_meaning_here() => Assert.Equal(Rows.Keys.Order(), Meanings.Keys.Order());

    [ReferenceTheory]
    [MemberData(nameof(Titles))]
    public void A_row_decodes_to_its_meaning(string title)
    {
        var (command, sent, heard) = Meanings[title];
        var explanation = Cxn0102Decoder.Explain(
            Transfers(Rows[title].Written).FirstOrDefault([]), [.. Transfers(Rows[title].Read).SelectMany(each => each)]);
        explanation.Fields.Remove("data");
        Assert.Equal((command, $"{sent} {heard}".Trim()), (explanation.Command, explanation.Fields.ToString()));
    }

    [ReferenceTheory]
    [MemberData(nameof(Requests))]
    public void A_meaning_encodes_to_its_row(string title)
    {
        var words = Meanings[title].Sent.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var request = CommandCall.RequestOf(Cxn0102Commands.Set[Meanings[title].Command], words.Length > 0);
        Assert.Equal(Rows[title].Written, Hex.Of(Cxn0102Commands.Frame(request, request.Parameters.Parse(words))));
    }

    [ReferenceTheory]
    [InlineData("white", "white raster")]
    [InlineData("checkerboard", "4 x 4 checkerboard")]
    [InlineData("off", "pattern off")]
    public void A_named_pattern_encodes_to_its_row(string name, string title) =>
        Assert.Equal(
            Rows[title].Written, Hex.Of(Cxn0102Commands.Frame(Cxn0102Commands.TestPattern.Write!, Cxn0102Patterns.Named[name])));

    [ReferenceFact]
    public void Updates_are_framed_as_in_their_rows()
    {
        Assert.Equal(Transfers(Rows["single-write update"].Written), Cxn0102Update.Firmware(Seventy).Writes(null));
        Assert.Equal(Transfers(Rows["block update"].Written), Cxn0102Update.Firmware(Seventy).Writes(64));

        var exact = Cxn0102Update.Splash([.. Enumerable.Repeat<byte>(0xFF, 512)]).Writes(256);
        Assert.Equal((Rows["block update start, exact multiple"].Written, 3), (Hex.Of(exact[0]), exact.Count));
    }

    [ReferenceFact]
    public void A_splash_file_gets_the_header_of_its_row()
    {
        var written = Hex.Bytes(Rows["splash update"].Written);
        var file = Cxn0102Files.Splash(written[^58..], new("G001", new(2014, 2, 10), (16, 32, 48)), bigEndian: false);
        Assert.Equal([written], Cxn0102Update.Splash(file).Writes(null));
    }

    [ReferenceTheory]
    [InlineData("invalid command")]
    [InlineData("start input", "stop input", "start input", "stop input to black", "mute black")]
    [InlineData("save alignment and biphase", "factory values", "reboot", "shut down")]
    [InlineData("set geometry", "get geometry", "set alignment", "get alignment", "set biphase")]
    [InlineData("set brightness in Ready", "start input", "set all picture quality", "get all picture quality", "set hue")]
    [InlineData("white raster", "4 x 4 checkerboard", "pattern off", "splash update")]
    public async Task The_simulator_answers_as_the_rows_do(params string[] titles)
    {
        var laser = await new BareLaser().PowerAsync();
        Assert.Equal(Rows["boot notify"].Read, await laser.AskAsync("-"));
        foreach (var title in titles)
        {
            Assert.Equal(Rows[title].Read, await laser.AskAsync(Rows[title].Written));
        }
    }

    [ReferenceTheory]
    [InlineData("temperature failed", "could not measure")]
    [InlineData("overheat before a reply", "above mute threshold")]
    [InlineData("emergency", "mems or laser fault")]
    [InlineData("boot locked", "locked itself")]
    [InlineData("invalid command", "complained of an invalid command")]
    public async Task What_a_row_reports_fails_the_unit(string title, string reason)
    {
        var failure = await Assert.ThrowsAsync<UnitFailureException>(() => Hearing(title).ReadTemperatureAsync(default));
        Assert.Contains(reason, failure.Message, StringComparison.Ordinal);
    }

    [ReferenceFact]
    public async Task A_dropped_request_is_the_fault_of_the_station()
    {
        var fault = await Assert.ThrowsAsync<StationFaultException>(() => Hearing("queue overflow").ReadTemperatureAsync(default));
        Assert.Contains("until its power is cycled", fault.Message, StringComparison.Ordinal);
    }

    [ReferenceFact]
    public async Task The_driver_reads_the_temperature_of_its_row() =>
        Assert.Equal(42, await Hearing("temperature").ReadTemperatureAsync(default));

    private static List<byte[]> Transfers(string cell) => cell == "-" ? [] : [.. cell.Split(" | ").Select(Hex.Bytes)];

    private static Cxn0102 Hearing(string title)
    {
        var profile = new Cxn0102Profile(HasComReq: false);
        var state = new Cxn0102State(profile);
        return new(state.Overhear(new Canned(new(Transfers(Rows[title].Read)))), null, new SimulatedClock(), profile, state);
    }

    private sealed class Canned(Queue<byte[]> notifies) : II2cLink
    {
        public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) => Task.CompletedTask;

        public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) => Task.FromResult<byte[]>(
            [.. (notifies.TryDequeue(out var next) ? next : []).Concat(Enumerable.Repeat<byte>(0xFF, count)).Take(count)]);
    }
}
