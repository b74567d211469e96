using Station.Simulation;

namespace Station.Tests.Simulation;

/// <summary>The simulated adapter under raw command bytes, with no link code.</summary>
public sealed class MpsseTests
{
    private const string I2cSetup = "8A 97 8C 85 86 C7 00 9E 07 00 80 03 03";
    private const string ReadLastByte = "20 00 00 13 00 FF 80 02 03";

    private SimulatedFtdi chip;
    private SimulatedFtdi.Handle handle;

    [Theory]
    [InlineData("FT232H", "AA", "FA AA")]
    [InlineData("FT232H", "9E 00 00", "")]
    [InlineData("FT2232H", "9E 07 00", "FA 9E FA 07 FA 00")]
    [InlineData("FT4232H", "83", "FA 83")]
    [InlineData("FT232H", "82 05 0F 83", "F5")]
    [InlineData("FT232H", "84 80 00 03 31 01 00 A5 3C", "A5 3C")]
    [InlineData("FT232H", "84 80 00 03 39 00 00 01", "01")]
    [InlineData("FT232H", "84 80 00 03 33 00 00", "FE")]
    public void Commands_get_the_replies_that_their_chip_gives(string name, string commands, string reply)
    {
        Open(new Rig(), new MpsseWiring(), Links.FtdiRig.ChipNamed(name));

        Assert.Equal(reply, Send(commands));
    }

    [Fact]
    public void A_command_may_arrive_in_pieces()
    {
        Open(new Rig(), new MpsseWiring());

        Assert.Equal("", Send("84 80 00") + Send("03 31 01") + Send("00 A5"));
        Assert.Equal("A5 3C", Send("3C"));
    }

    [Theory]
    [InlineData("8A 8D 86 1D 00", 8)]
    [InlineData("8B 8D 86 1D 00", 40)]
    [InlineData("8A 8C 86 C7 00", 80)]
    public void A_thousand_bytes_take_the_time_that_the_clock_settings_give(string settings, int milliseconds)
    {
        Open(new Rig(), new MpsseWiring());

        handle.Write(Hex.Bytes(settings + "80 00 03 20 E7 03"));

        Assert.Equal(1 + milliseconds, chip.BusTime.TotalMilliseconds, precision: 2);
        Assert.Equal(16_001, chip.Edges("AD0"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_unit_answers_after_a_stop_or_a_repeated_start(bool stop)
    {
        await OpenI2cAsync();
        var between = stop ? Stop() : Held("80 02 03", 200);

        var reply = Hex.Bytes(
            Send($"{I2cSetup} 96 {Start()} {Write(0x36, 0xD0)} {between} {Start()} {Write(0x37)} {ReadLastByte} {Stop()}"));

        Assert.Equal([0, 0, 0, 0x81], [reply[0] & 1, reply[1] & 1, reply[2] & 1, reply[3]]);
        Assert.Empty(chip.Violations);
    }

    [Theory]
    [InlineData("96 86 C6 00", 40, 40, "faster than 100 kHz")]
    [InlineData("96 8D 86 2B 01", 40, 40, "no hold time")]
    [InlineData("96 9E 00 00", 40, 40, "SDA was driven high")]
    [InlineData("96 9E 06 00", 40, 40, "SCL was driven high")]
    [InlineData("97", 40, 40, "ignored a stretch")]
    [InlineData("96", 10, 40, "START was held")]
    [InlineData("96", 40, 10, "STOP was set up")]
    public async Task What_would_fail_on_a_bench_is_noted(string mistake, int startRepeats, int stopRepeats, string violation)
    {
        await OpenI2cAsync();

        Send($"{I2cSetup} {mistake} {Start(startRepeats)} {Write(0x36, 0xD0)} {Stop(stopRepeats)}");

        Assert.Contains(chip.Violations, noted => noted.Contains(violation));
    }

    [Theory]
    [InlineData("FT232H", 1024)]
    [InlineData("FT2232H", 4096)]
    [InlineData("FT4232H", 2048)]
    public void Owing_more_than_the_fifo_holds_is_noted(string name, int fifo)
    {
        Open(new Rig(), new MpsseWiring(), Links.FtdiRig.ChipNamed(name));

        handle.Write(Hex.Bytes(Held("81", fifo)));
        Assert.Empty(chip.Violations);
        handle.Write([0x81]);
        Assert.Contains("FIFO", Assert.Single(chip.Violations));
    }

    [Fact]
    public async Task A_held_clock_stalls_the_pins_too_until_a_reset()
    {
        await OpenI2cAsync();
        chip.Inject(AdapterFault.HoldClock);

        Assert.Equal("", Send($"{I2cSetup} 96 80 00 03 {Write(0x36)}") + Send("97 81 AA"));

        handle.SetMode(mpsse: false);
        handle.SetMode(mpsse: true);
        Assert.Equal("7E", Send("81"));
    }

    [Fact]
    public void A_handle_stays_dead_after_its_adapter_returns()
    {
        var rig = new Rig();
        Open(rig, new MpsseWiring { Pins = new Dictionary<string, string> { ["PROJ_ON"] = "AC0" } });
        Send("82 01 01");
        Assert.True(rig.Bench.ProjOn);

        chip.Inject(AdapterFault.Vanish);
        Assert.Null(chip.Open());
        chip.Restore();

        Assert.False(rig.Bench.ProjOn);
        Assert.Throws<IOException>(() => Send("81"));
        Assert.NotNull(chip.Open());
    }

    [Theory]
    [InlineData("20", "EF 40 16")]
    [InlineData("24", "FF FF FF")]
    public async Task A_flash_answers_on_the_rising_edge_only(string read, string reply)
    {
        var rig = new Rig();
        await rig.Bench.Pins.SetAsync("RESETZ", false, default);
        await rig.PowerOnAsync();
        Open(rig, new MpsseWiring { SpiSelects = ["AD3"] });

        Assert.Equal(reply, Send($"8A 97 8D 85 9E 00 00 86 1D 00 80 08 0B 80 00 0B 11 00 00 9F {read} 02 00 80 08 0B"));
    }

    private static string Held(string command, int repeats) => string.Join(' ', Enumerable.Repeat(command, repeats));

    private static string Start(int repeats = 40) => Held("80 03 03", 40) + Held("80 01 03", repeats) + Held("80 00 03", repeats);

    // The first part outlasts the unit's usual stretch.
    private static string Stop(int repeats = 40) => Held("80 00 03", 200) + Held("80 01 03", repeats) + Held("80 03 03", repeats);

    private static string Write(params byte[] bytes) => string.Concat(bytes.Select(value => $"11 00 00 {value:X2} 80 02 03 22 00"));

    private async Task OpenI2cAsync() => Open(await Rig.BootedAsync(), new MpsseWiring { I2c = true });

    private void Open(Rig rig, MpsseWiring wiring, MpsseChip type = null)
    {
        chip = new SimulatedFtdi("FT1", rig.Bench, wiring, type);
        handle = chip.Open();
        handle.SetMode(mpsse: true);
    }

    private string Send(string commands)
    {
        handle.Write(Hex.Bytes(commands));
        return Hex.Of(handle.Read(100));
    }
}
