using Station.Devices;

namespace Station.Tests.Devices;

public sealed class Opd2xTests : ScriptedUnit
{
    /// <summary>Each published exchange by its title, and what the notes say that it means.</summary>
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["solid field"] = "test-pattern pattern=solid foreground=red",
        ["horizontal ramp"] = "test-pattern pattern=horizontal-ramp foreground=white start=0 end=255",
        ["vertical ramp"] = "test-pattern pattern=vertical-ramp foreground=white start=0 end=255",
        ["horizontal lines"] = "test-pattern pattern=horizontal-lines foreground=white background=black line_width=1 gap=9",
        ["external 720p 1/9"] = "curtain enabled=true colour=black",
        ["external 720p 2/9"] = "freeze frozen=true",
        ["external 720p 3/9"] = "crop x=0 y=0 width=1280 height=720",
        ["external 720p 4/9"] = "display-size x=0 y=0 width=1280 height=720",
        ["external 720p 5/9"] = "input-size width=1280 height=720",
        ["external 720p 6/9"] = "video-format format=parallel-rgb888-24",
        ["external 720p 7/9"] = "source source=external",
        ["external 720p 8/9"] = "freeze frozen=false",
        ["external 720p 9/9"] = "curtain enabled=false",
        ["keystone on"] = "keystone enabled=true throw_ratio=1.66015625 dmd_offset=1",
        ["3D look"] = "look look=8",
        ["3D, left dominant"] = "3d-control reference=external dominant_eye=left",
        ["3D, right dominant"] = "3d-control reference=external dominant_eye=right",
        ["default source"] = "source source=test-pattern",
        ["default format"] = "video-format format=parallel-rgb888-24",
        ["default pattern"] = "test-pattern pattern=solid foreground=white",
        ["default input size"] = "input-size width=854 height=480",
        ["default LED method"] = "led-method method=caic",
        ["default LED enable"] = "led-enable red=true green=true blue=true",
        ["default look"] = "look look=0",
    };

    public Opd2xTests() => Profile = Opd2xCommands.Profile() with { Leds = Board };

    [ReferenceFact]
    public void Every_published_exchange_decodes_to_its_meaning_and_encodes_from_it()
    {
        var rows = Reference.Rows("vectors/dlpc34xx.tsv").Where(row => row["family"] == "opd2x").ToDictionary(row => row["what"]);
        Assert.Equal(Meanings.Keys.Order(), rows.Keys.Order());
        Assert.All(rows, row =>
        {
            var (written, words) = (Hex.Bytes(row.Value["bytes written"]), Meanings[row.Key].Split(' '));
            var decoded = Profile.Commands.Decode(written, Hex.Bytes(row.Value["bytes read"]));
            Assert.Equal(words[0], decoded.Command.Name);
            Assert.Subset(decoded.Fields.Select(field => $"{field.Key}={field.Value}").ToHashSet(), words[1..].ToHashSet());

            var request = decoded.IsRead ? decoded.Command.Read : decoded.Command.Write;
            Assert.Equal(written, request.Encode(request.Parameters.Parse(decoded.IsRead ? [] : words[1..])));
        });
    }

    [Fact]
    public void With_no_capabilities_there_are_exactly_the_commands_of_the_notes() => Assert.Equal(
        "05 07 0B 10 12 14 16 1A 20 22 2E 50 52 54 88 BB",
        Hex.Of([.. Profile.Commands.All.Select(command => command.Write.Opcode).Order()]));

    [Fact]
    public async Task Flips_and_keystone_are_sent_as_the_notes_have_them_and_read_back()
    {
        var display = new Opd2xDisplay(Unit("14 05", "15 > 05", "88 01 A9 01 00 01", "89 > 01 A9 01 00 01", "BB 00 F6", "BC > 00 F6"));
        await display.OrientAsync(horizontalFlip: false, verticalFlip: true, rotate: true, default);
        await display.SetKeystoneAsync(new(Pitch: -10), default);
        Bus.AssertFinished();
    }

    [Fact]
    public async Task With_no_status_a_setting_that_reads_back_otherwise_fails_the_unit()
    {
        var failure = await Assert.ThrowsAsync<UnitFailureException>(
            () => Unit("16 0F", "17 > 00").SetCurtainAsync(ScreenColour.White, default));
        Assert.Contains("reads back enabled=false", failure.Message);
    }

    [Fact]
    public async Task The_undocumented_reply_of_the_3D_control_is_not_compared()
    {
        await new Opd2xDisplay(Unit("20 22", "21 > 5A")).Set3dAsync("right", default);
        Bus.AssertFinished();
    }

    [Theory]
    [InlineData(3.139, -40)] // Murata's table, under 10 kΩ to 3.3 V
    [InlineData(2.413, 0)]
    [InlineData(1.650, 25)]
    [InlineData(0.764, 60)]
    [InlineData(0.418, 85)]
    [InlineData(0.293, 100)]
    [InlineData(0.1664, 125)]
    public void The_thermistor_follows_its_makers_table(double volts, double celsius) =>
        Assert.Equal(celsius, new ThermistorDivider().Celsius(volts), tolerance: 0.15);

    [Fact]
    public void Between_rows_it_is_linear_in_the_logarithm_of_resistance_whatever_the_divider()
    {
        var ohms = Math.Sqrt(10000 * 8315);
        Assert.Equal(27.5, new ThermistorDivider(PullUpOhms: 4700, RailVolts: 5).Celsius(5 * ohms / (ohms + 4700)), precision: 6);
    }

    [Theory]
    [InlineData(3.35, "is open")]
    [InlineData(3.3, "is open")]
    [InlineData(3.15, "is open")]
    [InlineData(0.16, "is shorted")]
    [InlineData(-0.001, "is shorted")]
    public void A_reading_off_the_table_fails_the_unit_and_says_which_way(double volts, string words) =>
        Assert.Contains(words, Assert.Throws<UnitFailureException>(() => new ThermistorDivider().Celsius(volts)).Message);

    [Theory]
    [InlineData(19)]
    [InlineData(-1.65)]
    [InlineData(double.NaN)]
    public void A_voltage_that_the_divider_cannot_give_is_the_stations_fault(double volts) =>
        Assert.Throws<StationFaultException>(() => new ThermistorDivider().Celsius(volts));
}
