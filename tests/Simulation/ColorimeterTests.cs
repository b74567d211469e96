using System.Globalization;
using System.Text;
using Station.Simulation;

namespace Station.Tests.Simulation;

/// <summary>Requests and their BCCs are those of the public drivers, such as maslyankov/luxmeters-py.</summary>
public sealed class ColorimeterTests
{
    private const string PcMode = "\u000200541   \u000313\r\n";
    private const string Hold = "\u000299551  0\u000302\r\n";
    private const string ExtMode = "\u0002004010  \u000306\r\n";
    private const string Trigger = "\u0002994021  \u000304\r\n";
    private const string ReadEvXy = "\u000200021200\u000302\r\n";

    private Rig rig = new();

    [Fact]
    public async Task It_is_silent_before_PC_mode_and_on_a_bad_BCC()
    {
        Assert.Equal("", await SendAsync(ReadEvXy));
        Assert.Equal("", await SendAsync(PcMode.Replace("13", "19", StringComparison.Ordinal)));
        Assert.Equal("\u00020054    \u000302\r\n", await SendAsync("noise" + PcMode));
    }

    [Fact]
    public async Task Fourteen_bytes_each_way_take_29_ms()
    {
        await SendAsync(PcMode);
        Assert.Equal(29.17, rig.Now.TotalMilliseconds, 0.01);
    }

    [Theory]
    [InlineData(500, 500, "0040    \u000307")]
    [InlineData(400, 600, "0040 4  \u000313")]
    [InlineData(500, 400, "0040 4  \u000313")]
    public async Task EXT_mode_needs_a_hold_and_both_waits(int afterPcMode, int afterHold, string reply)
    {
        await SendAsync(PcMode, afterPcMode);
        await SendAsync(Hold, afterHold);
        Assert.Equal($"\u0002{reply}\r\n", await SendAsync(ExtMode));
    }

    [Fact]
    public async Task A_trigger_too_soon_after_EXT_mode_measures_nothing()
    {
        await StartAsync(afterExtMode: 100);
        Assert.Equal('0', (await MeasureAsync())[7]);
    }

    [Fact]
    public async Task A_big_change_costs_one_measurement_and_an_early_read_gives_the_one_before()
    {
        await StartAsync();
        Assert.Equal("1 60", (await MeasureAsync())[5..9]);
        var white = await MeasureAsync();
        Assert.Equal("1 20", white[5..9]);

        await rig.SendAsync("16 05");
        Assert.Equal(white, await SendAsync(ReadEvXy, 1000));
        await SendAsync(Trigger, 400);
        Assert.Equal(white, await SendAsync(ReadEvXy, 100));
        Assert.Equal(0.63, Value(await SendAsync(ReadEvXy), 2), 0.03);
    }

    [Fact]
    public async Task Readings_scatter_about_the_truth_as_stated()
    {
        await StartAsync();
        await MeasureAsync();
        List<string> replies = [];
        while (replies.Count < 1000)
        {
            replies.Add(await MeasureAsync());
        }

        var truth = rig.Engine.WarmLight;
        (double Mean, double Sigma)[] expected =
            [(truth.Y / 0.5, truth.Y / 0.5 * 0.003), (truth.Chromaticity.X, 0.0003), (truth.Chromaticity.Y, 0.0003)];
        Assert.All(expected, (field, index) =>
        {
            Assert.Equal(field.Mean, replies.Average(reply => Value(reply, index)), 0.15 * field.Sigma);
            Assert.Equal(field.Sigma, OpticsTests.Sigma(replies.Select(reply => Value(reply, index))), 0.1 * field.Sigma);
        });

        rig = new Rig();
        await StartAsync();
        await MeasureAsync();
        Assert.Equal(replies[0], await MeasureAsync());
    }

    [Theory]
    [InlineData(0.001, "16 0F", '5')]
    [InlineData(0.5, "16 01", '6')]
    [InlineData(10, "16 07", '6')]
    public async Task Too_much_or_too_little_light_is_an_error(double area, string screen, char error)
    {
        rig = new Rig(area, seed: 1);
        await StartAsync();
        await rig.SendAsync(screen);
        await MeasureAsync();
        Assert.Equal(error, (await MeasureAsync())[6]);
    }

    [Fact]
    public async Task A_light_leak_shows_in_the_dark()
    {
        rig = new Rig(Fault.LightLeak);
        await StartAsync();
        await rig.SendAsync("52 00");
        await MeasureAsync();
        Assert.Equal(40, Value(await MeasureAsync(), 0), 1.0);
    }

    [Fact]
    public async Task A_silent_colorimeter_answers_again_with_the_next_unit()
    {
        rig = new Rig(Fault.ColorimeterSilent);
        Assert.Equal("", await SendAsync(PcMode));
        rig.Bench.Insert("LE26110043", null, []);
        Assert.NotEqual("", await SendAsync(PcMode));
    }

    [Fact]
    public async Task Reads_after_one_trigger_describe_the_same_light()
    {
        await StartAsync();
        await MeasureAsync();
        var evXy = await MeasureAsync();
        var (x, y) = (Value(evXy, 1), Value(evXy, 2));
        var xyz = await SendAsync("\u000200011200\u000301\r\n");
        Assert.Equal(x / y, Value(xyz, 0) / Value(xyz, 1), 0.002);
        Assert.Equal(9 * y / (12 * y - 2 * x + 3), Value(await SendAsync("\u000200031200\u000303\r\n"), 2), 0.0002);
        Assert.Equal(Value(evXy, 0), Value(await SendAsync("\u000200081200\u000308\r\n"), 0));
    }

    [Theory]
    [InlineData(0.31272, 0.32903, 6504, 0.0032)] // CIE D65
    [InlineData(0.44757, 0.40745, 2856, 0)] // CIE A
    public void The_colour_temperature_of_a_standard_illuminant_is_right(double x, double y, double kelvin, double duv)
    {
        var reply = "_0008" + ColorimeterReading.Of(325, new Chromaticity(x, y)).Report("08");
        Assert.Equal(kelvin, Value(reply, 1), kelvin * 0.002);
        Assert.Equal(duv, Value(reply, 2), 0.00015);
    }

    [Fact]
    public void Blue_has_no_colour_temperature() => Assert.Equal('7', ColorimeterReading.Of(30, new(0.15, 0.03)).Report("08")[1]);

    [ReferenceTheory]
    [InlineData("read Ev x y", 27.3, 0.4545, 0.4499)]
    [InlineData("bright white", 12_341, 0.2831, 0.2971)]
    [InlineData("over range", 200_000, 0.3127, 0.3290)]
    [InlineData("too dark", 1.2, 0.3127, 0.3290)]
    public void Values_are_written_as_in_the_reference_replies(string what, double lux, double x, double y)
    {
        var row = Reference.Rows("vectors/serial-and-cxn.tsv").Single(row => row["family"] == "cl200a" && row["what"] == what);
        Assert.Equal(Encoding.ASCII.GetString(Hex.Bytes(row["bytes read"]))[5..27], ColorimeterReading.Of(lux, new(x, y)).Report("02"));
    }

    private static double Value(string reply, int index)
    {
        var field = reply.Substring(9 + 6 * index, 6);
        return (field[0] == '-' ? -1 : 1) * int.Parse(field[1..5], CultureInfo.InvariantCulture) * Math.Pow(10, field[5] - '4');
    }

    private async Task<string> SendAsync(string frame, int thenWait = 0)
    {
        var reply = await Rig.LineAsync(rig.Bench.Colorimeter, frame);
        await rig.WaitAsync(thenWait);
        return reply;
    }

    /// <summary>Shows a warm white, and sets the meter up.</summary>
    private async Task StartAsync(int afterExtMode = 175)
    {
        await rig.PowerOnAsync();
        await rig.SendAsync($"16 0F, {Rig.NominalCodes}");
        await SendAsync(PcMode, 10_000);
        await SendAsync(Hold, 500);
        await SendAsync(ExtMode, afterExtMode);
    }

    private async Task<string> MeasureAsync()
    {
        await SendAsync(Trigger, 500);
        return await SendAsync(ReadEvXy);
    }
}
