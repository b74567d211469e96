using Station.Devices;
using Station.Simulation;

namespace Station.Tests.Devices;

public sealed class Cl200aTests
{
    private const string Light = "+ 2733+45450+44990"; // a reply in the tests of cl200a_controller

    private static readonly (string, string) PcMode = (Frame("00541   "), Frame("0054    "));
    private static readonly (string, string) Hold = (Frame("99551  0"), null);
    private static readonly (string, string) External = (Frame("004010  "), Frame("0040    "));
    private static readonly (string, string) NotHeld = (Frame("004010  "), Frame("0040 4  "));
    private static readonly (string, string) Trigger = (Frame("994021  "), null);
    private static readonly LightReading Expected = new(27.3, new Chromaticity(0.4545, 0.4499));

    private readonly SimulatedClock clock = new();
    private Cl200aSettings settings = new();
    private ScriptedStream port;

    [ReferenceFact]
    public async Task Every_published_exchange_is_understood()
    {
        var rows = Vectors.Serial("cl200a");
        Assert.Equal(12, rows.Count);
        Cl200a Playing(params string[] titles) => Meter(titles.Select(title => rows[title]));

        await Playing("PC mode", "hold", "EXT mode without hold", "hold", "EXT mode").SetUpAsync(default);
        port.AssertFinished();
        Assert.Equal(Expected, await Playing("measure", "range changing", "measure", "read Ev x y").MeasureAsync(default));
        Assert.Equal(new(12340, new(0.2831, 0.2971)), await Playing("measure", "bright white").MeasureAsync(default));
        Assert.Equal(new(1.2, null), await Playing("measure", "too dark").MeasureAsync(default));
        Assert.Contains("ERR 5", await FaultAsync(Playing("measure", "over range")));
        Assert.Contains("low battery", await FaultAsync(Playing("measure", "battery low")));

        // The driver does not ask for colour temperature, but its frames and numbers are the same.
        var (request, reply) = rows["negative delta uv"];
        Assert.Equal(request.Select(each => (byte)each), Cl200aFrame.Wrap("00081200"));
        Assert.Equal([325, 6504, -0.0032], Cl200aFrame.Unwrap(reply)[8..].Chunk(6).Select(text => Cl200aFrame.Number(new(text))));
    }

    [Fact]
    public async Task Each_step_is_given_its_time()
    {
        var meter = Meter(PcMode, Hold, External, Trigger, Read("1 10"));
        await meter.SetUpAsync(default);
        Assert.Equal(Expected, await meter.MeasureAsync(default));
        Assert.Equal([0, 500, 1000, 1175, 1675], port.WriteTimes);
    }

    [Fact]
    public async Task Pc_mode_is_tried_twice_and_no_more()
    {
        var silence = (PcMode.Item1, (string)null);
        await Meter(silence, PcMode, Hold, External).SetUpAsync(default);
        var fault = await Assert.ThrowsAsync<StationFaultException>(() => Meter(silence, silence).SetUpAsync(default));
        Assert.StartsWith("The colorimeter on COM4 did not answer within 3 s. Check its cable", fault.Message);
    }

    [Fact]
    public async Task A_meter_that_drops_out_of_hold_is_put_back_once()
    {
        Assert.Equal(Expected, await Meter(Trigger, Read("1410"), Hold, External, Trigger, Read("1 10")).MeasureAsync(default));
        await Assert.ThrowsAsync<StationFaultException>(() => Meter(PcMode, Hold, NotHeld, Hold, NotHeld).SetUpAsync(default));
    }

    [Theory]
    [InlineData("5 40")]
    [InlineData("1720")]
    public async Task A_status_that_does_not_concern_the_reading_is_accepted(string status) =>
        Assert.Equal(Expected, await Meter(Trigger, Read(status)).MeasureAsync(default));

    [Theory]
    [InlineData("1110", Light, "lost power (ERR 1)")]
    [InlineData("1210", Light, "EEPROM (ERR 2)")]
    [InlineData("1310", Light, "EEPROM (ERR 3)")]
    [InlineData("1540", Light, "over its measuring range")]
    [InlineData("1910", Light, "unknown error")]
    [InlineData("1 11", Light, "low battery")]
    [InlineData("2 10", Light, "unknown status")]
    [InlineData("1 50", Light, "unknown status")]
    [InlineData("1 12", Light, "unknown status")]
    [InlineData("1 10", "+2 733+45450+44990", "in place of a number")]
    [InlineData("1 10", "+ 2733+45450=00000", "cannot exist")]
    public async Task A_doubtful_reading_is_the_stations_fault(string status, string values, string message) =>
        Assert.Contains(message, await FaultAsync(Meter(Trigger, Read(status, values))));

    [Fact]
    public async Task Range_changes_are_repeated_up_to_the_limit()
    {
        settings = new() { RangeRepeats = 2 };
        Assert.Equal(Expected, await Meter(Trigger, Read("1 00"), Trigger, Read("1560"), Trigger, Read("1 20")).MeasureAsync(default));
        Assert.Contains("after 3 readings", await FaultAsync(Meter(Trigger, Read("1 60"), Trigger, Read("1 60"), Trigger, Read("1 60"))));
    }

    [Fact]
    public async Task A_reply_may_come_in_pieces_after_stale_input_with_its_check_in_lower_case()
    {
        var meter = Meter((Frame("00021200"), $"\u0002|00021 10|{Light}\u00031|f\r|\n"));
        port.Arrive(Frame("00021 10+99995+31270+32900"));
        Assert.Equal(Expected, await meter.ReadAsync(default));
    }

    [Fact]
    public async Task A_reply_that_is_damaged_or_for_another_request_is_refused()
    {
        var (request, good) = Read("1 10");
        string[] replies =
        [
            good.Replace("2733", "2833"), good[..^5], good[1..], new string('x', 5000),
            Frame($"01021 10{Light}"), Frame($"00031 10{Light}"), Frame("00021 10+ 2733"),
        ];
        await Assert.AllAsync(replies, async reply => Assert.Contains("Check", await FaultAsync(Meter(Trigger, (request, reply)))));
    }

    [Fact]
    public async Task Several_heads_share_one_trigger()
    {
        var first = Meter(Trigger, Read("1 10"), (Frame("07021200"), Frame("07021 30+12345+28310+29710")));
        var other = new Cl200a(port, clock, new() { Head = 7 }, "head 7");
        Assert.Equal([27.3, 12340], (await first.SampleAsync([first, other], default)).Select(reading => reading.Lux));
    }

    private static string Frame(string body) => $"\u0002{body}\u0003{body.Aggregate(3, (check, next) => check ^ next):X2}\r\n";

    private static (string, string) Read(string status, string values = Light) => (Frame("00021200"), Frame($"0002{status}{values}"));

    private static async Task<string> FaultAsync(Cl200a meter) =>
        (await Assert.ThrowsAsync<StationFaultException>(() => meter.MeasureAsync(default))).Message;

    private Cl200a Meter(params IEnumerable<(string, string)> script) =>
        new(port = new ScriptedStream(clock, script), clock, settings, "the colorimeter on COM4");
}
