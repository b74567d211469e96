using Station.Devices;

namespace Station.Tests.Devices;

public sealed class VectorTests
{
    private const string Duties = "red_duty=30.5 green_duty=50 blue_duty=19.5";
    private const string WhiteOnBlack = "foreground=white background=black";

    /// <summary>Each published exchange by its family and title, and what its source says that it means.</summary>
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["dlpc3437 temperature, positive"] = "temperature temperature=42.6",
        ["dlpc3437 temperature, negative"] = "temperature temperature=-42.6",
        ["dlpc3437 duty cycles"] = $"sequence-header {Duties} sequence_red_duty=30.5 sequence_green_duty=50 sequence_blue_duty=19.5",
        ["dlpc3437 CAIC maximum power"] = "caic-max-power power=25.75",
        ["dlpc3437 CAIC power sum"] = "caic-max-power power=1.14",
        ["dlpc3437 auto-framing clock"] = "auto-framing clock=60",
        ["dlpc3437 batch delay"] = "batch-delay delay=500",
        ["dlpc3437 erase"] = "flash-erase",
        ["dlpc3437 controller ID"] = "controller-id id=9",
        ["dlpc3437 DMD ID"] = "dmd-id id=60_00_7F bytes=60_0B_00_7F",
        ["dlpc3437 DMD ID, second value"] = "dmd-id id=60_00_8B",
        ["dlpc3437 solid field"] = "test-pattern pattern=solid foreground=red",
        ["dlpc3437 horizontal ramp"] = "test-pattern pattern=horizontal-ramp foreground=white start=0 end=255",
        ["dlpc3437 vertical ramp"] = "test-pattern pattern=vertical-ramp foreground=white start=0 end=255",
        ["dlpc3437 horizontal lines"] = $"test-pattern pattern=horizontal-lines {WhiteOnBlack} line_width=1 gap=9",
        ["dlpc3437 vertical lines"] = $"test-pattern pattern=vertical-lines {WhiteOnBlack} line_width=1 gap=9",
        ["dlpc3437 grid"] = "test-pattern pattern=grid horizontal_line_width=1 horizontal_gap=9 vertical_line_width=1 vertical_gap=9",
        ["dlpc3437 checkerboard 4x4"] = $"test-pattern pattern=checkerboard {WhiteOnBlack} across=4 down=4",
        ["dlpc3437 checkerboard 16x12"] = $"test-pattern pattern=checkerboard {WhiteOnBlack} across=16 down=12",
        ["dlpc3437 colour bars"] = "test-pattern pattern=colour-bars",
        ["dlpc3437 FPGA checkerboard"] = "fpga-test-pattern pattern=checkerboard colour=white square=40",
        ["dlpc3437 CAIC gain 1.0"] = "caic-tuning max_gain=1 clipping=0",
        ["dlpc3437 CAIC gain 4.0"] = "caic-tuning max_gain=4 clipping=0",
        ["dlpc3437 actuator latency, maximum"] = "actuator-latency latency=34952312.619 manual=true",
        ["dlpc3437 actuator gain, step"] = "actuator-gain gain=0.0078125",
        ["dlpc3437 actuator gain, maximum"] = "actuator-gain gain=1.9921875",
        ["dlpc3437 actuator offset, maximum"] = "actuator-offset offset=31.9921875",
        ["dlpc3438 controller ID"] = "controller-id controller=DLPC3438",
        ["dlpc3438 DMD ID"] = "dmd-id id=60_00_68",
        ["dlpc3433 controller ID"] = "controller-id controller=DLPC3433",
        ["dlpc3433 DMD ID"] = "dmd-id id=60_00_72",
        ["dpp3430 idle short status"] = "short-status main_application=true initialised=true erasing=false",
        ["dpp3430 select calibration block"] = "flash-select block=oem-calibration",
        ["dpp3430 chunk length"] = "flash-length length=1024",
        ["dpp3430 software version"] = "software-version version=2.0.1",
        ["dlpc3439 display size"] = "display-size width=1920 height=1080",
    };

    [ReferenceFact]
    public void Every_published_exchange_decodes_to_its_meaning_and_encodes_from_it()
    {
        var rows = Reference.Rows("vectors/dlpc34xx.tsv")
            .Where(row => row["family"] is ['d', ..] && row["bytes written"] != "")
            .ToDictionary(row => $"{row["family"]} {row["what"]}");
        Assert.Equal(Meanings.Keys.Order(), rows.Keys.Order());
        Assert.All(rows, row =>
        {
            var (written, words) = (Hex.Bytes(row.Value["bytes written"]), Meanings[row.Key].Split(' '));
            var decoded = Dlpc34xxCommands.Family.Decode(written, Hex.Bytes(row.Value["bytes read"].Replace("??", "00")));
            Assert.Equal(words[0], decoded.Command.Name);
            Assert.Subset(
                decoded.Fields.Select(field => $"{field.Key}={field.Value}".Replace(' ', '_')).ToHashSet(), words[1..].ToHashSet());

            // Two of the rows are in the short form of other firmware.
            var request = decoded.IsRead ? decoded.Command.Read : decoded.Command.Write;
            var layout = request.Parameters.Alternative ?? request.Parameters;
            Assert.Equal(written, (byte[])[request.Opcode, .. layout.Encode(layout.Parse(decoded.IsRead ? [] : words[1..]))]);
        });
    }

    [ReferenceFact]
    public void Every_published_piece_of_an_image_is_understood()
    {
        var pieces = Reference.Rows("vectors/dlpc34xx.tsv")
            .Where(row => row["family"] == "dpp3430 image").ToDictionary(row => row["what"], row => Hex.Bytes(row["bytes read"]));
        Assert.Equal(5, pieces.Count);

        var table = FlashTable.Parse([.. pieces["start of flash table"], .. Enumerable.Repeat((byte)0xFF, FlashTable.Length)]);
        Assert.Equal(
            new FlashRegion(0x1000, 0x12008), Assert.Single(table.Blocks, block => block.Key == FlashBlock.MainApplication).Value);

        Assert.Equal([new(0x18, 26), new(0x34, 5)], ItemTable.Parse(pieces["batch block head"], "BATC", 0x1000));
        Assert.Equal("source=test-pattern", Dlpc34xxCommands.Family.Decode(pieces["batch file 1"][..2]).Fields.ToString());
        Assert.Equal(
            "pattern=solid foreground=black border=false", Dlpc34xxCommands.Family.Decode(pieces["batch file 1"][2..]).Fields.ToString());

        var stored = SplashItem.Parse([.. pieces["splash header"], .. new byte[14640]], 0);
        Assert.Equal(new SplashHeader(427, 240, 14640, "ycbcr422", "yuv-rle"), stored.Header);

        // Grey 31 is Y 2Bh. All of our header but the size of the data is as in the real one.
        var ours = SplashItem.YuvRle(427, 240, [.. Enumerable.Repeat((byte)31, 427 * 240 * 3)]).Bytes;
        Assert.Equal(pieces["splash header"], (byte[])[.. ours[..8], .. stored.Bytes[8..12], .. ours[12..32]]);
        Assert.Equal(pieces["YUV RLE row"], ours[32..48]);
    }
}
