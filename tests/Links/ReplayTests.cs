using Station.Links;
using Station.Simulation;

namespace Station.Tests.Links;

public sealed class ReplayTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly LinkPool pool = new();

    private ReplayUrl Url => new(folder["run.trace"]);

    private II2cLink Unit => pool.I2c("unit", Url);

    private IStreamLink Supply => pool.Stream("supply", Url, SerialSettings.Usual);

    private IPinLink Pins => pool.Pins("pins", Url, new Dictionary<string, Pin>());

    public void Dispose()
    {
        pool.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Each_link_keeps_its_own_place_and_tells_the_time()
    {
        Save(
            "\uFEFF# first\r", "0.5|unit|W|d6|a remark\r", "", "0.75|pins|R|HOST_IRQ=1", "1|unit|R|AA 01\r",
            "# second", "0.25|pins|W|PROJ_ON=0");
        List<double> times = [];
        pool.Reached = time => times.Add(time.TotalSeconds);

        Assert.True(await Pins.IsHighAsync("HOST_IRQ", default));
        await Unit.WriteAsync(0x1B, Hex.Bytes("D6"), default);
        Assert.Equal("AA 01", Hex.Of(await Unit.ReadAsync(0x1B, 2, default)));
        await Pins.SetAsync("PROJ_ON", false, default);
        Assert.Equal([0.75, 0.5, 1, 0.25], times);
        await Assert.ThrowsAsync<TraceEndedException>(() => Unit.WriteAsync(0x1B, Hex.Bytes("D0"), default));
    }

    [Fact]
    public async Task A_write_that_differs_names_the_line_and_both_sides()
    {
        Save("# run", "0|unit|W|54 10 00");
        var fault = await Assert.ThrowsAsync<LinkException>(() => Unit.WriteAsync(0x1B, Hex.Bytes("54 11 00"), default));
        Assert.StartsWith($"{Url.File}:2: the station wrote 54 11 00 on 'unit', but the trace has W 54 10 00.", fault.Message);
    }

    [Fact]
    public async Task A_difference_deep_in_a_payload_is_pointed_out()
    {
        var payload = new byte[1025];
        Save($"0|unit|W|{Hex.Of(payload)}");
        payload[1023] = 0x5A;
        var fault = await Assert.ThrowsAsync<LinkException>(() => Unit.WriteAsync(0x1B, payload, default));
        Assert.Contains("from offset 1023: '5A 00' in place of '00 00'", fault.Message);
    }

    [Fact]
    public async Task Another_length_pin_or_level_is_refused()
    {
        Save("0|unit|R|AA", "0|pins|W|PROJ_ON=1");
        await Assert.ThrowsAsync<LinkException>(() => Unit.ReadAsync(0x1B, 2, default));
        await Assert.ThrowsAsync<LinkException>(() => Pins.SetAsync("PROJ_ON", false, default));
        await Assert.ThrowsAsync<LinkException>(() => Pins.SetAsync("RESETZ", true, default));
        await Assert.ThrowsAsync<LinkException>(() => Pins.IsHighAsync("PROJ_ON", default));
    }

    [Fact]
    public async Task A_stream_replays_its_pieces_and_its_silences()
    {
        Save("0|supply|W|41", "2|supply|W|42", "2|supply|R|31", "2|supply|R|32");
        await Supply.AskAsync("A");
        Assert.Equal("", await Supply.HearAsync());
        await Supply.AskAsync("B");
        Assert.Equal(("1", "2", ""), (await Supply.HearAsync(), await Supply.HearAsync(), await Supply.HearAsync()));
    }

    [Fact]
    public async Task Nacks_and_faults_happen_again_and_are_traced_as_before()
    {
        string[] lines =
        [
            "0.000000|unit|W|D0|NACK", "0.000000|unit|R||NACK", "0.000000|pins|R|HOST_IRQ=0|FAULT Unplugged.",
            "0.000000|supply|R||FAULT Refused.",
        ];
        Save(lines);
        using var again = new StringWriter();
        using var trace = new Trace(again, new SimulatedClock());
        var hold = new LinkHold(trace, default);

        await Assert.ThrowsAsync<NoAcknowledgeException>(() => hold.Lend("unit", Unit).WriteAsync(0x1B, Hex.Bytes("D0"), default));
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => hold.Lend("unit", Unit).ReadAsync(0x1B, 1, default));
        await Assert.ThrowsAsync<LinkException>(() => hold.Lend("pins", Pins).IsHighAsync("HOST_IRQ", default));
        await Assert.ThrowsAsync<LinkException>(() => hold.Lend("supply", Supply).DiscardAsync(default));
        Assert.Equal(lines, again.ToString().Replace('\t', '|').TrimEnd().Split('\n'));
    }

    [Fact]
    public async Task Spi_is_replayed_chip_by_chip()
    {
        Save("0|flash|W|06", "0|flash|W|9F|chip 1", "0|flash|R|EF 40 17|chip 1");
        var flash = pool.Spi("flash", Url, ["AD3", "AD4"]);
        Assert.Empty(await flash.TransferAsync(0, Hex.Bytes("06"), 0, default));
        Assert.Contains(
            "to chip 0", (await Assert.ThrowsAsync<LinkException>(() => flash.TransferAsync(0, Hex.Bytes("9F"), 3, default))).Message);
        Assert.Equal((2, "EF 40 17"), (flash.Chips, Hex.Of(await flash.TransferAsync(1, Hex.Bytes("9F"), 3, default))));
    }

    [Theory]
    [InlineData("W D6", "with tabs between")]
    [InlineData("0,5|unit|W|D6", "'0,5' is not a number of seconds")]
    [InlineData("NaN|unit|W|D6", "'NaN' is not a number of seconds")]
    [InlineData("0|dut|W|D6", "'dut' is not a link")]
    [InlineData("0|unit|w|D6", "neither W nor R")]
    [InlineData("0|unit|W|D 6", "'D' is not a byte")]
    [InlineData("0|pins|W|PROJ_ON=2", "not a pin's level")]
    [InlineData("0|unit|W|E1 00 01 ...", "were shortened, so it can be decoded but not replayed")]
    public async Task A_bad_line_is_reported_before_the_first_transfer(string line, string cause)
    {
        Save("0|unit|W|D0", line);
        var fault = await Assert.ThrowsAsync<LinkException>(() => Unit.WriteAsync(0x1B, Hex.Bytes("D0"), default));
        Assert.StartsWith($"{Url.File}:2: ", fault.Message);
        Assert.Contains(cause, fault.Message);
        Assert.Equal(fault.Message, Assert.Throws<FormatException>(pool.CheckTraces).Message);
    }

    [Fact]
    public void A_missing_file_and_an_endless_line_are_refused()
    {
        Assert.Contains("does not exist", Assert.Throws<FormatException>(() => TraceReader.Read(Url.File).ToList()).Message);
        Save(new string('0', TraceReader.LongestLine + 1));
        Assert.Contains(":1: the line is longer", Assert.Throws<FormatException>(() => TraceReader.Read(Url.File).ToList()).Message);
    }

    private void Save(params string[] lines) => folder.Write("run.trace", string.Join('\n', lines).Replace('|', '\t'));
}
