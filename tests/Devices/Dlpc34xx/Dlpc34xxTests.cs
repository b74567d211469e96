using Station.Devices;
using Station.Links;

namespace Station.Tests.Devices;

public sealed class Dlpc34xxTests : ScriptedUnit
{
    private const string Record = "80 1E 00 32 80 13 AC DE 04 00 0F A2 03 00 02";

    [Theory]
    [InlineData("AA 01", 42.6)] // DLPC3437 programmer's guide
    [InlineData("AA 09", -42.6)]
    public async Task Temperature_is_sign_and_magnitude(string reply, double celsius) =>
        Assert.Equal(celsius, await Unit($"D6 > {reply}", Ok).ReadTemperatureAsync(default));

    [Fact]
    public async Task A_unit_without_a_thermistor_fails_instead_of_reading_zero()
    {
        var unit = Unit(["D6 > 00 00", .. Rejection("01 D6")]);
        var failure = await Assert.ThrowsAsync<UnitFailureException>(() => unit.ReadTemperatureAsync(default));
        Assert.Contains("rejected temperature (D6h): unknown opcode", failure.Message);
        Assert.Equal(["communication_error", "unknown_opcode"], Log.Faults);
    }

    [Fact]
    public async Task Identities_and_versions_are_decoded()
    {
        var unit = Unit(
            "D4 > F7", Ok, "D5 00 > 60 0B 00 7F", Ok, "D2 > 01 00 00 02", Ok, "D9 > 34 12 05 09", Ok, "64 > 01 02 22 10 20 30", Ok);
        Assert.Equal(new ControllerId(7, "DLPC3437"), await unit.ReadControllerIdAsync(default));
        Assert.Equal(new DmdId("60 00 7F", "60 0B 00 7F"), await unit.ReadDmdIdAsync(default));
        Assert.Equal("2.0.1", await unit.ReadSoftwareVersionAsync(default));
        Assert.Equal("9.5.4660", await unit.ReadFlashVersionAsync(default));
        Assert.Equal(new FpgaVersion("1.2.34", "01 02 22 10 20 30"), await unit.ReadFpgaVersionAsync(default));
    }

    [Fact]
    public async Task A_complaint_about_the_length_of_the_version_is_no_fault()
    {
        Assert.Equal("2.0.1", await Unit(["D2 > 01 00 00 02", .. Rejection("10 D2")]).ReadSoftwareVersionAsync(default));
        Assert.Empty(Log.Faults);
    }

    [Fact]
    public async Task A_tolerated_complaint_hides_no_other_fault()
    {
        await Unit("D2 > 01 00 00 02", "D0 > 8B", "D3 02 > 00 00 00 00 10 D2").ReadSoftwareVersionAsync(default);
        Assert.Equal(["system_error"], Log.Faults);
        await Assert.ThrowsAsync<UnitFailureException>(
            () => Unit(["D2 > 01 00 00 02", .. Rejection("14 D2")]).ReadSoftwareVersionAsync(default));
    }

    [Fact]
    public async Task The_profile_sets_the_address_and_the_disputed_lengths()
    {
        Profile = new() { Address = 0x1D, CommunicationStatusLength = 2, SoftwareVersionLength = 8 };
        var unit = Unit("D2 > 01 00 00 02 00 00 00 00", Ok, "22 09", "D0 > 83", "D3 02 > 02 22");
        Assert.Equal("2.0.1", await unit.ReadSoftwareVersionAsync(default));
        var failure = await Assert.ThrowsAsync<UnitFailureException>(() => unit.SelectLookAsync(9, default));
        Assert.Contains("look (22h): invalid value", failure.Message);
        Assert.Throws<BadInputException>(() => Profile with { CommunicationStatusLength = 4 });
    }

    [Fact]
    public async Task Silence_is_the_units_fault_and_a_broken_link_is_not()
    {
        var failure = await Assert.ThrowsAsync<UnitFailureException>(() => Unit("D4 > NACK").ReadControllerIdAsync(default));
        Assert.Contains("did not answer controller-id (D4h) at I2C address 1Bh", failure.Message);
        await Assert.ThrowsAsync<LinkException>(() => Unit("D4 > UNPLUGGED").ReadControllerIdAsync(default));
    }

    [Theory]
    [InlineData("01 00 00 00", "dmd_device_error")]
    [InlineData("02 00 00 00", "dmd_interface_error")]
    [InlineData("04 00 00 00", "dmd_training_error")]
    [InlineData("00 08 00 00", "red_led_error")]
    [InlineData("00 10 00 00", "green_led_error")]
    [InlineData("00 20 00 00", "blue_led_error")]
    [InlineData("00 40 00 00", "led_not_connected")]
    [InlineData("00 00 01 00", "sequence_aborted")]
    [InlineData("00 00 02 00", "sequence_error")]
    [InlineData("00 00 04 00", "supply_voltage_low")]
    [InlineData("00 00 08 00", "other_sequencer_or_supply_error")]
    [InlineData("00 00 80 00", "other_sequencer_or_supply_error")]
    [InlineData("00 00 00 10", "product_configuration_error")]
    [InlineData("00 00 00 20", "watchdog_reset")]
    public async Task A_system_fault_stays_in_the_log_after_the_unit_has_forgotten_it(string reply, string fault)
    {
        var unit = Unit($"D1 > {reply}", "D1 > 00 07 00 0C");
        Assert.Equal([fault], (await unit.ReadSystemStatusAsync(default)).Faults);
        Assert.True(await unit.ReadSystemStatusAsync(default) is { Faults: [], IsDualController: true, FollowerAnswered: true });
        Assert.Equal([fault], Log.Faults);
    }

    [Fact]
    public async Task Faults_seen_while_checking_a_command_or_through_the_general_read_are_kept()
    {
        var unit = Unit("16 0F", "D0 > C9", "D0 > A1");
        await unit.SetCurtainAsync(ScreenColour.White, default);
        await unit.ReadAsync(Profile.Commands["short-status"], default);
        Assert.Equal(["system_error", "sensing_sequence_error", "flash_error"], Log.Faults);
        Assert.Equal(["C9", "A1"], Log.Readings.Select(reading => Hex.Of(reading.Bytes)));
    }

    [Fact]
    public async Task A_status_is_kept_even_if_the_unit_dies_before_giving_the_cause()
    {
        await Assert.ThrowsAsync<UnitFailureException>(() => Unit("D0 > 83", "D3 02 > NACK").ReadShortStatusAsync(default));
        Assert.Equal(["communication_error"], Log.Faults);
    }

    [Theory]
    [InlineData("81", true, false)]
    [InlineData("91", true, true)]
    [InlineData("01", false, false)]
    [InlineData("80", false, false)]
    public async Task Short_status_tells_whether_the_unit_is_running_or_erasing(string reply, bool running, bool erasing)
    {
        var status = await Unit($"D0 > {reply}").ReadShortStatusAsync(default);
        Assert.Equal((running, erasing), (status.IsRunning, status.IsErasing));
    }

    [Fact]
    public async Task Led_settings_are_written_checked_and_read_back()
    {
        var unit = Unit(
            "50 00", Ok, "51 > 00", Ok, "52 05", Ok, "53 > 05", Ok,
            "54 20 03 84 03 01 00", Ok, "55 > 20 03 84 03 01 00", Ok, "5C 20 03 84 03 BC 02", Ok);
        await unit.SetLedMethodAsync(LedMethod.Manual, default);
        await unit.EnableLedsAsync(red: true, green: false, blue: true, default);
        await unit.SetLedCurrentAsync(new(800, 900, 1), default);
        await unit.WriteAsync(LedCommands.MaxCurrent, Board.Ceiling.ToFields(), default);
        Bus.AssertFinished();
    }

    [Fact]
    public async Task A_setting_that_does_not_read_back_fails_the_unit()
    {
        await Assert.ThrowsAsync<UnitFailureException>(
            () => Unit("54 20 03 01 00 01 00", Ok, "55 > 00 02 01 00 01 00", Ok).SetLedCurrentAsync(new(800, 1, 1), default));
        await Assert.ThrowsAsync<UnitFailureException>(
            () => Unit("22 02", Ok, "23 > 00 00 90 D0 03 00", Ok).SelectLookAsync(2, default));
    }

    [Theory]
    [InlineData(801, 0, 0)]
    [InlineData(0, 901, 0)]
    [InlineData(0, 0, 701)]
    [InlineData(-1, 0, 0)]
    [InlineData(0, 0, 1024)]
    public async Task No_route_sends_a_current_above_the_ceiling(int red, int green, int blue)
    {
        var (unit, codes) = (Unit(), new LedCodes(red, green, blue));
        await Assert.ThrowsAsync<BadInputException>(() => unit.SetLedCurrentAsync(codes, default));
        await Assert.ThrowsAsync<BadInputException>(() => unit.WriteAsync(LedCommands.MaxCurrent, codes.ToFields(), default));
        await Assert.ThrowsAsync<BadInputException>(() => unit.WriteAsync(Profile.Commands["led-current"], codes.ToFields(), default));
    }

    [Fact]
    public async Task Without_a_ceiling_or_beyond_the_pmic_no_current_is_sent()
    {
        Profile = new();
        await Assert.ThrowsAsync<BadInputException>(() => Unit().SetLedCurrentAsync(new(1, 1, 1), default));
        Profile = new() { Leds = new(Pmic.Dlpa2000, 0.1, new(1023, 1023, 1023)) };
        await Assert.ThrowsAsync<BadInputException>(() => Unit().SetLedCurrentAsync(new(0x308, 1, 1), default));
    }

    [Theory]
    [InlineData("dlpa2000", 0.1, 0x000, 0)] // DLPA2000 datasheet
    [InlineData("dlpa2000", 0.1, 0x00C, 25)]
    [InlineData("dlpa2000", 0.1, 0x100, 257)]
    [InlineData("dlpa2000", 0.1, 0x307, 750)]
    [InlineData("dlpa2005", 0.039, 0x3FF, 2527)]
    [InlineData("dlpa3000", 0.025, 0x3FF, 6000)] // DLPA3000 datasheet
    [InlineData("dlpa3005", 0.009375, 0x3FF, 16000)] // DLPA3005 datasheet
    public void A_code_is_a_different_current_on_each_board(string pmic, double ohms, int code, double milliamps) =>
        Assert.Equal(milliamps, new LedBoard(Names.Parse<Pmic>(pmic), ohms, default).Milliamps(code), tolerance: 0.5);

    [Fact]
    public async Task Duty_cycles_count_only_if_both_records_agree_and_fill_the_frame()
    {
        Assert.Equal(new DutyCycles(30.5, 50, 19.5), await Unit($"26 > {Record} {Record}", Ok).ReadDutyCyclesAsync(default));
        await Assert.ThrowsAsync<UnitFailureException>(() => Unit($"26 > {Record} {Record[..^1]}3", Ok).ReadDutyCyclesAsync(default));
        await Assert.ThrowsAsync<UnitFailureException>(() => Unit($"26 > {Hex.Of(new byte[30])}", Ok).ReadDutyCyclesAsync(default));
    }

    [Theory]
    [InlineData("12 19 0A 28 FF 03 00 00 00 FE FF", false)] // the summary, then the profile
    [InlineData("12 19 0A 28 FF 03 00 00 00 FE FF", true)] // the first 11 of 12 bytes
    [InlineData("FF 03 00 00 00 FE 07 00 00 00 00", true)] // the profile alone
    public async Task Training_is_the_same_in_every_form_of_reply(string reply, bool complains)
    {
        var unit = Unit(["DC 02 > 12 19 0A 28", Ok, $"DC 12 > {reply}", .. complains ? Rejection("10 DC") : [Ok]]);
        var training = await unit.ReadAsync(StatusCommands.TrainingProfile, new() { ["pair"] = "c" }, default);
        var edge = new string('F', 10);
        Assert.Equal(
            $"pair=c selected=true error=false chosen=25 low=10 high=40 profile={edge}{new string('P', 31)}{edge}",
            training.ToString());
        Assert.Empty(Log.Faults);
    }

    [Fact]
    public async Task A_splash_is_shown_in_the_guides_order_and_given_time_to_load()
    {
        await Unit("0D 01", Ok, "05 02", Ok, "35", Ok, "16 00", Ok).ShowSplashAsync(1, default);
        Bus.AssertFinished();
        Assert.Equal(TimeSpan.FromSeconds(0.8), Clock.GetElapsedTime(0));
    }

    [Fact]
    public async Task A_command_that_the_controller_lacks_or_that_goes_the_other_way_is_not_sent()
    {
        await Assert.ThrowsAsync<BadInputException>(() => Unit().ReadAsync(VideoCommands.DisplaySize, default));
        await Assert.ThrowsAsync<BadInputException>(() => Unit().ReadAsync(DisplayCommands.SplashExecute, default));
        await Assert.ThrowsAsync<BadInputException>(() => Unit().WriteAsync(StatusCommands.Temperature, [], default));
    }
}
