using Station.Devices;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Devices;

public sealed class Cxn0102Tests
{
    private static readonly Cxn0102Update Firmware = Cxn0102Update.Firmware(LaserFiles.SampleFirmware("G012"));

    [Theory]
    [InlineData(true, 0xFF)]
    [InlineData(false, 0xFF)]
    [InlineData(false, 0x00)]
    [InlineData(false, null)]
    public async Task It_works_with_or_without_com_req_whatever_an_idle_read_gives(bool hasComReq, int? idle)
    {
        var laser =
            await new BareLaser(new(hasComReq) { IdleByte = (byte)(idle ?? 0xFF) }, new() { IdleByte = (byte?)idle }).BootAsync();
        await laser.SendAsync("geometry", "-5", "10", "left-right");
        await laser.SendAsync("save", "geometry=all");
        await laser.Unit.UpdateAsync(Firmware, _ => { }, default);
        await laser.Unit.RebootAsync(default);

        Assert.Equal("FB 0A 01 64 00 00 00 00 00", Hex.Of(laser.Module.Live.Geometry));
        Assert.Equal("G012", (await laser.Unit.ReadAsync(Cxn0102Commands.Versions, default)).Text("firmware_version"));
        Assert.Empty(laser.Bench.Abuses);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(64)]
    [InlineData(1024)]
    [InlineData(4096)]
    [InlineData(16384)]
    public async Task An_update_arrives_whole_or_in_blocks_of_any_size(int? blockSize)
    {
        var laser = await new BareLaser(new(true) { BlockSize = blockSize }).BootAsync();
        await laser.Unit.UpdateAsync(Firmware, _ => { }, default);
        Assert.Equal(("G012", false), (laser.Module.FirmwareVersion, laser.Module.IsWritingFlash));
    }

    [Fact]
    public async Task Blocks_that_come_late_are_the_fault_of_the_station()
    {
        var laser = await new BareLaser().BootAsync();
        var fault = await Assert.ThrowsAsync<StationFaultException>(() =>
            laser.Unit.UpdateAsync(Firmware, _ => laser.WaitAsync(1.1), default));
        Assert.Contains("timeout (F1h)", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_alarm_in_an_update_is_raised_only_once_the_flash_is_written()
    {
        var laser = await new BareLaser().BootAsync();
        await Assert.ThrowsAsync<UnitFailureException>(
            () => laser.Unit.UpdateAsync(Firmware, _ => laser.Bench.Touch(module => module.SetTemperature(61)), default));
        Assert.Equal(("G012", false), (laser.Module.FirmwareVersion, laser.Module.IsWritingFlash));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_long_run_of_silent_requests_never_fills_a_queue(bool areAcknowledged)
    {
        var laser = await new BareLaser(variant: new() { AcknowledgesEverything = areAcknowledged }).BootAsync();
        await laser.SendAsync("start-input");
        foreach (var level in Enumerable.Range(0, 20))
        {
            await laser.SendAsync("brightness", $"{level}");
        }

        Assert.Equal(19, laser.Module.Live.Picture[1]);
        Assert.Empty(laser.Bench.Abuses);
    }

    [Fact]
    public async Task The_refusal_of_a_silent_request_is_heard()
    {
        var laser = await new BareLaser().BootAsync();
        await laser.AskAsync("01 00");
        var failure = await Assert.ThrowsAsync<UnitFailureException>(() => laser.Unit.ShowWhiteAsync(default));
        Assert.Equal("The unit refused test-pattern (A3h): wrong state (FCh).", failure.Message);
    }

    [Fact]
    public async Task A_request_that_the_state_forbids_is_not_sent()
    {
        var laser = await new BareLaser().BootAsync();
        var fault = await Assert.ThrowsAsync<StationFaultException>(() => laser.SendAsync("contrast", "3"));
        Assert.Contains("in the state 'ready'", fault.Message, StringComparison.Ordinal);
        Assert.Equal("-", await laser.AskAsync("-"));
    }

    [Theory]
    [InlineData("geometry", "31 0 none")]
    [InlineData("geometry", "0 -21 none")]
    [InlineData("sharpness", "7")]
    [InlineData("hue", "16 0")]
    [InlineData("biphase", "101")]
    [InlineData("alignment", "0 0 0 0 121 0 0 0 0 0")]
    [InlineData("alignment", "0 0 0 0 0 0 15 0 0 0")]
    public void A_value_out_of_range_is_refused(string command, string words) =>
        Assert.Throws<BadInputException>(() => Cxn0102Commands.Set[command].Write!.Parameters.Parse(words.Split(' ')));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_reserved_bytes_of_an_alignment_are_written_back_or_zeroed(bool keeps)
    {
        var laser = await new BareLaser(new(true) { KeepsReservedBytes = keeps }).BootAsync();
        var reserved = laser.Module.Live.Alignment[10..];
        await laser.SendAsync("alignment", "0 1 2 3 4 5 6 7 8 9".Split(' '));
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, .. keeps ? reserved : new byte[3]], laser.Module.Live.Alignment);
    }

    [Fact]
    public async Task An_alarm_outlives_a_recovery_and_a_power_cycle()
    {
        var laser = await new BareLaser().BootAsync();
        laser.Bench.Touch(module => module.SetTemperature(61));
        laser.Bench.Touch(module => module.SetTemperature(40));
        await Assert.ThrowsAsync<UnitFailureException>(() => laser.Unit.ReadTemperatureAsync(default));

        await laser.Bench.SetAsync("EN", false, default);
        await Assert.ThrowsAsync<UnitFailureException>(laser.BootAsync);
    }

    [Fact]
    public async Task An_emergency_that_is_read_as_its_step_is_stopped_is_still_heard()
    {
        var laser = await new BareLaser().BootAsync();
        using var stop = new CancellationTokenSource();
        var link = new LinkHold(null, stop.Token).Lend("unit", laser.State.Overhear(new StopsAfterReading(laser.Bench, stop)));
        laser.Bench.Touch(module => module.RaiseEmergency(0x83));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => new Cxn0102(link, laser.Bench, laser.Clock, laser.Profile, laser.State).ReadTemperatureAsync(stop.Token));
        Assert.Contains("video underflow", laser.State.Alarm, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_reply_that_an_earlier_step_left_behind_is_not_taken_for_the_next_one()
    {
        var laser = await new BareLaser().BootAsync();
        await laser.Unit.Bus.TryWriteAsync([0xA0, 0x00], default);
        await laser.WaitAsync(1);
        laser.Bench.Touch(module => module.SetTemperature(55));
        Assert.Equal(55, await laser.Unit.ReadTemperatureAsync(default));
    }

    [Fact]
    public async Task A_guided_adjustment_that_was_abandoned_is_left_without_saving()
    {
        var laser = await new BareLaser().BootAsync();
        var before = laser.Module.Stored.Biphase;
        await laser.SendAsync("easy-biphase");
        await laser.SendAsync("easy-biphase-plus");
        await laser.Unit.ReadTemperatureAsync(default);
        Assert.Equal(
            (before, before, Cxn0102Mode.Ready), (laser.Module.Live.Biphase, laser.Module.Stored.Biphase, laser.State.Mode));
    }

    [Theory]
    [InlineData("-")]
    [InlineData("01 00")]
    [InlineData("32 00 | 33 00")]
    [InlineData("36 00 | 37 00")]
    [InlineData("07 05 00 00 01 01 01")]
    [InlineData("92 46 00 00 00 8F 39 00 00 00 01 00")]
    [InlineData("0B 01 01")]
    public async Task A_module_that_a_killed_process_left_is_shut_down_in_order(string lastWords)
    {
        var laser = await new BareLaser(variant: new() { SaveTime = TimeSpan.FromSeconds(30) }).BootAsync();
        var stored = laser.Module.Stored;
        await laser.WriteAsync(lastWords);

        var state = new Cxn0102State(laser.Profile);
        var bus = new Cxn0102Bus(state.Overhear(laser.Bench), laser.Bench, laser.Clock, laser.Profile, state);
        Assert.Null(await new Cxn0102ShutDown(bus, laser.Clock, laser.Profile, state).RunAsync(default));
        await laser.Bench.SetAsync("EN", false, default);

        Assert.Equal((Cxn0102Mode.ShutDown, stored), (state.Mode, laser.Module.Stored));
        Assert.Empty(laser.Bench.Abuses);
    }

    [Fact]
    public void The_command_that_overwrites_the_factory_values_is_not_declared() =>
        Assert.Null(Cxn0102Commands.Set.WithOpcode(0x09));

    private sealed class StopsAfterReading(II2cLink link, CancellationTokenSource stop) : II2cLink
    {
        public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
            link.WriteAsync(address, bytes, cancellation);

        public async Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation)
        {
            var read = await link.ReadAsync(address, count, cancellation);
            await stop.CancelAsync();
            return read;
        }
    }
}
