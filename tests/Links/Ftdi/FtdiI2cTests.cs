using Station.Links;
using Station.Simulation;

namespace Station.Tests.Links;

public sealed class FtdiI2cTests
{
    private static readonly byte[] Payload = [.. Enumerable.Range(0, 1024).Select(index => (byte)(index * 37 + index / 256))];

    [Theory]
    [InlineData("FT232H", 100, "8A 97 8C 85 86 C7 00 9E 07 00 80 03 03")]
    [InlineData("FT232H", 400, "8A 97 8C 85 86 31 00 9E 07 00 80 03 03")]
    [InlineData("FT232H", 83.4, "8A 97 8C 85 86 EF 00 9E 07 00 80 03 03")]
    [InlineData("FT2232H", 100, "8A 97 8C 85 86 C7 00 80 00 00")]
    public async Task Opening_synchronises_and_sends_every_clock_setting(string chip, double kilohertz, string setup)
    {
        using var rig = FtdiRig.ForI2c(new() { Kilohertz = kilohertz }, FtdiRig.ChipNamed(chip), port: "AC");
        Assert.Empty(rig.Sent);

        await rig.Pins.IsHighAsync("HOST_IRQ", default);

        Assert.StartsWith("AA AB", rig.Sent[0]);
        Assert.StartsWith(setup, rig.Sent[1]);
    }

    [Fact]
    public async Task Bytes_go_out_with_adaptive_clocking_on_for_their_batch_only()
    {
        using var rig = await FtdiRig.ForI2c(port: "AC").PoweredAsync();

        await rig.AskAsync("D6", 2);

        Assert.Contains(rig.Sent, batch => batch.Contains("80 00 03 96 11 00 00 36 80 02 03 22 00 97"));
        Assert.Contains(rig.Sent, batch => batch.Contains("96 11 00 00 D6 80 02 03 22 00 97"));
        Assert.Contains(rig.Sent, batch => batch.Contains("96 20 00 00 13 00 00 80 02 03 20 00 00 13 00 FF 80 02 03 97"));
    }

    [Theory]
    [InlineData("FT232H", "Adaptive", 100)]
    [InlineData("FT232H", "Adaptive", 1)]
    [InlineData("FT2232H", "Adaptive", 100)]
    [InlineData("FT4232H", "Adaptive", 100)]
    [InlineData("FT232H", "Polled", 100)]
    [InlineData("FT4232H", "Polled", 100)]
    public async Task Every_chip_waits_for_stretches_before_and_after_each_ack(string chip, string stretching, int kilohertz)
    {
        var settings = new FtdiI2cSettings { Kilohertz = kilohertz, Stretching = Enum.Parse<ClockStretching>(stretching) };
        using var rig = await FtdiRig.ForI2c(settings, FtdiRig.ChipNamed(chip)).PoweredAsync();
        rig.Chip.Habits.Stretch = rig.Chip.Habits.StretchBeforeAck = TimeSpan.FromMilliseconds(3);

        await rig.WriteAsync("54 AB 01 55 00 FF 00");

        Assert.Equal("AB 01 55 00 FF 00", await rig.AskAsync("55", 6));
        Assert.Equal("81", await rig.AskAsync("D0", 1));
        Assert.Empty(rig.Chip.Violations);
        Assert.Equal(1, rig.Chip.Edges("PROJ_ON"));
    }

    [Fact]
    public async Task A_flash_write_takes_three_round_trips_and_a_read_with_its_command_two()
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        await rig.WriteAsync("DE 00 00 00 00");
        await rig.WriteAsync("E0 AA BB CC DD");
        await rig.Clock.WaitAsync(TimeSpan.FromSeconds(20), default);
        await rig.WriteAsync("DF 00 04");

        var before = rig.Chip.RoundTrips;
        await rig.I2c.WriteAsync(FtdiRig.Address, (byte[])[0xE1, .. Payload], default);
        Assert.Equal(3, rig.Chip.RoundTrips - before);
        Assert.Equal(Payload, rig.Bench.Engine.Flash.Read(0, 1024));

        await rig.WriteAsync("DF 00 01");
        before = rig.Chip.RoundTrips;
        Assert.Equal(Hex.Of(Payload.AsSpan(..256)), await rig.AskAsync("E3", 256));
        Assert.Equal(2, rig.Chip.RoundTrips - before);
        Assert.Empty(rig.Chip.Violations);
    }

    [Theory]
    [InlineData(1, "83")]
    [InlineData(2, "81")]
    [InlineData(2000, "83")]
    public async Task The_unit_learns_the_length_of_a_read_from_its_end(int count, string status)
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();

        await rig.AskAsync("D6", count);

        Assert.Equal(status, await rig.AskAsync("D0", 1));
        Assert.Empty(rig.Chip.Violations);
    }

    [Theory]
    [InlineData("Adaptive")]
    [InlineData("Polled")]
    public async Task An_address_or_a_data_byte_that_is_not_acknowledged_is_reported_and_the_bus_is_freed(string stretching)
    {
        using var rig = await FtdiRig.ForI2c(new() { Stretching = Enum.Parse<ClockStretching>(stretching) }).PoweredAsync();

        await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.I2c.WriteAsync(0x1D, Payload, default));
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.I2c.ReadAsync(0x1D, 1, default));
        rig.Chip.Inject(AdapterFault.Nack, Moment.AfterBytes(7));
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.WriteAsync("54 AB 01 55 00 FF 00"));
        rig.Chip.Restore();

        Assert.Equal("81", await rig.AskAsync("D0", 1));
        Assert.Equal(1, rig.Chip.Opens);
        Assert.Empty(rig.Chip.Violations);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(521)]
    [InlineData(1023)]
    public async Task A_NACK_anywhere_in_a_long_write_is_reported_and_no_read_follows(int bytes)
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        rig.Chip.Inject(AdapterFault.Nack, Moment.AfterBytes(bytes));

        await Assert.ThrowsAsync<NoAcknowledgeException>(() => rig.I2c.AskAsync(FtdiRig.Address, Payload, count: 1, times: 1, default));

        Assert.Equal((1, true, true), (rig.Chip.Transfers, rig.Chip.IsHigh("AD0"), rig.Chip.IsHigh("AD2")));
    }

    [Theory]
    [InlineData("HoldData", "SDA held low")]
    [InlineData("HoldClock", "SCL held low")]
    public async Task A_line_that_sticks_straight_after_a_transfer_is_never_data(string fault, string message)
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        await rig.AskAsync("D0", 1);
        rig.Chip.Inject(Enum.Parse<AdapterFault>(fault));

        Assert.Contains(message, (await Assert.ThrowsAsync<LinkException>(() => rig.AskAsync("D0", 1))).Message);
    }

    [Fact]
    public async Task Stop_waits_for_a_long_stretch_after_the_last_byte()
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        rig.Chip.Habits.LongStretch = TimeSpan.FromSeconds(0.8);
        rig.Chip.Inject(AdapterFault.Stretch, Moment.AtOpcode(0xD0));

        Assert.Equal("81", await rig.AskAsync("D0", 1));
        Assert.True(rig.Chip.BusTime > TimeSpan.FromSeconds(0.8));
        Assert.Empty(rig.Chip.Violations);
    }

    [Theory]
    [InlineData("Adaptive", "01")]
    [InlineData("Polled", "81")]
    public async Task Polling_is_the_way_round_a_chip_that_misreads_the_bit_after_a_stretch(string stretching, string status)
    {
        using var rig = await FtdiRig.ForI2c(new() { Stretching = Enum.Parse<ClockStretching>(stretching) }).PoweredAsync();
        (rig.Chip.Habits.Stretch, rig.Chip.Habits.MisreadEvery) = (TimeSpan.FromMilliseconds(3), 1);

        Assert.Equal(status, await rig.AskAsync("D0", 1));
    }

    [Fact]
    public async Task With_stretching_off_only_a_unit_that_never_stretches_is_read_right()
    {
        using var rig = await FtdiRig.ForI2c(new() { Stretching = ClockStretching.Off }, feedback: false).PoweredAsync();
        rig.Chip.Habits.Stretch = TimeSpan.Zero;
        Assert.Equal("81", await rig.AskAsync("D0", 1));
        await rig.WriteAsync("D0");

        rig.Chip.Habits.Stretch = TimeSpan.FromMicroseconds(1020);

        await Assert.ThrowsAsync<LinkException>(() => rig.I2c.ReadAsync(FtdiRig.Address, 1, default));
        Assert.Contains(rig.Chip.Violations, violation => violation.Contains("ignored a stretch"));
    }

    [Fact]
    public async Task A_heartbeat_gets_its_turn_within_a_long_transfer_and_does_not_disturb_it()
    {
        using var rig = await FtdiRig.ForI2c(new() { Kilohertz = 10 }).PoweredAsync();
        await rig.WriteAsync("DF 00 01");
        await rig.WriteAsync("E3");
        List<Task> beats = [];
        var trips = 0;
        rig.BeforeRead = () =>
        {
            if (++trips % 2 == 1)
            {
                beats.Add(rig.Pins.SetAsync("HEARTBEAT", beats.Count % 2 == 0, default));
            }
        };

        var bytes = await rig.I2c.ReadAsync(FtdiRig.Address, 256, default);
        rig.BeforeRead = null;

        Assert.True(rig.Chip.Edges("HEARTBEAT") >= 5);
        await Task.WhenAll(beats);
        Assert.Equal(rig.Bench.Engine.Flash.Read(0, 256), bytes);
        Assert.Empty(rig.Chip.Violations);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancelled_transfer_ends_early_and_leaves_nothing_for_the_next(bool reading)
    {
        using var rig = await FtdiRig.ForI2c().PoweredAsync();
        using var stop = new CancellationTokenSource();
        var (trips, clocks) = (rig.Chip.RoundTrips, rig.Chip.Edges("AD0"));
        rig.BeforeRead = () => (rig.Chip.RoundTrips == trips + 1 ? stop : null)?.Cancel();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading
            ? rig.I2c.ReadAsync(FtdiRig.Address, 8192, stop.Token)
            : rig.I2c.WriteAsync(FtdiRig.Address, new byte[8192], stop.Token));

        Assert.Equal("60 0D 00 7F", await rig.AskAsync("D5 00", 4));
        Assert.InRange((rig.Chip.Edges("AD0") - clocks) / 18, 512, 1100);
        Assert.Equal(1, rig.Chip.Opens);
        Assert.Empty(rig.Chip.Violations);
    }
}
