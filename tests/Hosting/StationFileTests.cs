using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Hosting;

public sealed class StationFileTests : IDisposable
{
    private readonly ProductFolder product = new();

    public void Dispose() => product.Dispose();

    [Theory]
    [InlineData("ftdi://FT000001/i2c?khz=100", "usb://FT000001", "not a known kind of link")]
    [InlineData("ftdi://FT000001/i2c?khz=100", "ftdi://FT000001/spi", "needs an I2C bus")]
    [InlineData("PROJ_ON: AC0", "PROJ_ON: AD1", "AD1")]
    [InlineData("PROJ_ON: AC0", "PROJON: AC0", "Did you mean 'PROJ_ON'?")]
    [InlineData("dialect: plain", "dialect: rigl", "Did you mean 'rigol'?")]
    [InlineData("dialect: plain", "commands: { set_volts: VOLT }", "needs {value}")]
    [InlineData("picture_area: 0.441", "picture_area: 0,441", "decimal point")]
    [InlineData("picture_area: 0.441", "", "needs 'picture_area'")]
    [InlineData("serial: not set", "zone_heads: [0, 1, 2]", "9 or 13 different heads")]
    public void A_mistake_is_refused_with_its_file_line_and_cause(string text, string mistake, string cause)
    {
        product.Replace(text, mistake, "station.yaml");
        var message = Assert.Throws<BadInputException>(Load).Message;
        Assert.Matches(@"station\.yaml:\d+: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("khz=100", "khz=400", "an I2C bus of 100 kHz or less")]
    [InlineData(", HOST_IRQ: AC1", "", "pins: HOST_IRQ")]
    public void A_socket_that_lacks_what_the_sequence_needs_is_refused_before_anything_opens(string text, string with, string lacking)
    {
        product.Replace(text, with, "station.yaml").Replace("station: EOL-1", "station: EOL-1\nsimulated: true", "station.yaml");
        Assert.Contains(lacking, Assert.Throws<BadInputException>(Load().RequireFitForItsLinks).Message);
    }

    [Fact]
    public void One_replayed_link_does_not_let_an_example_loose_on_the_others()
    {
        product.Folder.Write("light.trace", "");
        product.Replace("serial:///dev/ttyUSB0", "replay:light.trace", "station.yaml");
        Assert.Contains("runs only on the simulator", Assert.Throws<BadInputException>(Load().RequireFitForItsLinks).Message);
    }

    [Fact]
    public void A_dialects_lines_can_be_overridden_one_by_one()
    {
        product.Replace(
            "dialect: plain", "dialect: rigol\n      channel: 2\n      commands: { output_on: ':OUTP CH{channel},ON' }", "station.yaml");
        var supply = Load().Wiring.Supply!.Settings;
        Assert.Equal((2, ":OUTP CH{channel},ON", ":OUTP OFF"), (supply.Channel, supply.Commands.OutputOn, supply.Commands.OutputOff));
    }

    [Theory]
    [InlineData(115_200, "Write its link as serial://COM3?baud=115200")]
    [InlineData(9600, "The baud rate is right")]
    [InlineData(300, "Nothing answers on COM3")]
    public async Task The_doctor_finds_the_baud_rate_of_a_silent_instrument(int baud, string cure)
    {
        var clock = new SimulatedClock();
        var (supply, silence) = (new LightEngineBench(clock, 1, 0).Supply, new InstrumentLink(clock, baud, _ => []));

        var finding = await Assert.ThrowsAsync<StationFaultException>(() => BaudSearch.ExplainAsync(
            new("COM3"), url => (url.Baud == baud ? supply : silence, new LinkPool()), clock, CancellationToken.None));

        Assert.Contains(cure, finding.Message);
    }

    [Fact]
    public async Task The_trace_of_a_failed_run_is_kept_shortened_and_can_be_decoded()
    {
        Task<Finished> StationAsync(params string[] arguments) => StationProcess.RunAsync(product.Folder.Path, arguments);
        string[] run = ["run", "sequence.yaml", "--simulate", "--no-pdf", "--scan"];
        (await StationAsync([.. run, "LE26110001"])).Expect(0);
        (await StationAsync([.. run, "LE26110002", "--fault", "hot"])).Expect(1);

        Assert.Contains("No trace is kept", (await StationAsync("show", "LE26110001", "--trace")).Expect(2).Errors);
        var trace = (await StationAsync("show", "LE26110002", "--trace")).Expect(0).Output;
        Assert.Contains("\tunit\tW\tE1 42 41 54 ... 1025 bytes\n", trace);
        Assert.Matches(
            @"temperature\D+7\d",
            (await StationAsync("decode", "dlpc3437", "--trace", product.Folder.Write("kept.trace", trace))).Expect(0).Output);
    }

    private Setup Load() => Setup.Load(product.Sequence, stationFile: null, socket: null);
}
