using Station.Executive;
using Station.Hosting;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class SpiRouteTests : IDisposable
{
    private const string Standby = "{ do: power.on, with: { volts: 19, amps: 3, boot: false } }";
    private const string Booted = "{ do: power.on, with: { volts: 19, amps: 3 } }";
    private const string OverI2c = "{ do: firmware.flash, with: { image: engine.img } }";
    private const int CalibrationAt = 0x7F000, CalibrationEntry = 0x60, LooksEntry = 0x30;

    private static readonly byte[] Image = SampleFirmware.Build(new(1, 2, 0));

    private readonly EngineRig rig = new();
    private readonly byte[] calibration;

    public SpiRouteTests() => calibration = rig.Insert().Flash.Read(CalibrationAt, 20);

    private SimulatedEngine Engine => rig.Bench.Engine;

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_blank_board_is_programmed_and_then_passes_the_examples_other_steps()
    {
        Reinsert(Fault.BlankFlash);
        rig.Product
            .Replace("amps: 3 }", "amps: 3, boot: false }").Replace("      idle_current: { min: 0.1, max: 0.9 }\n", "")
            .Replace("  - do: identity.read\n", "").Replace("  - do: status.read\n", "")
            .Replace("      image: engine.img\n", "      image: engine.img\n      via: spi\n")
            .Replace("  - do: splash.flash", "  - do: identity.read\n  - do: status.read\n  - do: splash.flash");
        var run = await rig.RunAsync();

        AssertPassed(run);
        Assert.Equal(("EF 40 16", "1.2.0", "none"), (Text(run, "flash_2_id"), Text(run, "firmware_version"), Text(run, "blocks_restored")));
        Assert.Equal(Image, Engine.FollowerFlash.Read(0, Image.Length));
        Assert.Empty(run.Steps.Single(step => step.Do == "firmware.flash").Notes);
    }

    [Fact]
    public async Task A_blank_board_fails_over_I2C()
    {
        Reinsert(Fault.BlankFlash);
        Assert.Equal(Verdict.Fail, (await rig.RunStepsAsync(Booted, OverI2c)).Verdict);
    }

    [Fact]
    public async Task A_running_unit_keeps_each_chips_calibration_and_a_second_write_touches_nothing()
    {
        Engine.FollowerFlash.Program(CalibrationAt, [1, 2, 3]);
        var first = await rig.RunStepsAsync(Booted, Spi());
        var erased = Engine.Chips[0].BytesErased;
        var second = await rig.RunStepsAsync(Standby, Spi());

        AssertPassed(first);
        AssertPassed(second);
        Assert.Equal([.. Image[..CalibrationAt], .. calibration], Engine.Flash.Read(0, CalibrationAt + 20));
        Assert.Equal([.. Image[..CalibrationAt], 1, 2, 3, 0xFF], Engine.FollowerFlash.Read(0, CalibrationAt + 4));
        Assert.Equal(
            ("oem-calibration", 0, erased),
            (Text(first, "blocks_restored"), second.Number("sectors_written"), Engine.Chips[0].BytesErased));
    }

    [Fact]
    public async Task The_calibration_moves_to_where_the_new_image_has_it_even_past_the_files_end()
    {
        AssertPassed(await rig.RunStepsAsync(Standby, Spi(image: Variant(CalibrationEntry, "00 00 09 00"))));
        Assert.Equal(calibration, Engine.Flash.Read(0x90000, 20));
    }

    [Fact]
    public async Task A_unit_bricked_over_I2C_gets_its_calibration_back()
    {
        var wiring = rig.Wiring;
        rig.Wiring = wiring with { Unit = new DyingI2c(wiring.Unit) };
        Assert.Equal(Verdict.Error, (await rig.RunStepsAsync(Booted, OverI2c)).Verdict);
        Assert.NotEqual(calibration, Engine.Flash.Read(CalibrationAt, 20));
        rig.Wiring = wiring;
        var run = await rig.RunStepsAsync(Standby, Spi());

        Assert.Equal(Verdict.Pass, run.Verdict);
        Assert.Equal(calibration, Engine.Flash.Read(CalibrationAt, 20));
        Assert.Contains("copy saved by an earlier run", run.Words());
    }

    [Fact]
    public async Task An_adapter_that_vanishes_is_an_error_and_the_next_run_mends_the_unit()
    {
        var (wiring, moved) = (rig.Wiring, Spi(image: Variant(CalibrationEntry, "00 00 09 00")));
        rig.Wiring = wiring with { Flash = new FaultySpi(wiring.Flash, chips: 2, lastPage: 0x2000) };
        var cut = await rig.RunStepsAsync(Standby, moved);
        rig.Wiring = wiring;

        Assert.Equal(Verdict.Error, cut.Verdict);
        Assert.Contains("unplugged", cut.Words());
        AssertPassed(await rig.RunStepsAsync(Standby, moved));
        Assert.Equal(calibration, Engine.Flash.Read(0x90000, 20));
    }

    [Fact]
    public async Task With_only_its_table_lost_a_unit_keeps_its_calibration()
    {
        Engine.Flash.Erase(new(0, 1));
        var run = await rig.RunStepsAsync(Standby, Spi());

        AssertPassed(run);
        Assert.Equal(calibration, Engine.Flash.Read(CalibrationAt, 20));
        Assert.Contains("looked for where the new image has them", run.Words());
    }

    [Fact]
    public async Task Noise_in_a_corrupt_flash_is_not_taken_for_calibration()
    {
        Engine.Flash.Erase(new(0, Image.Length));
        Engine.Flash.Program(0, new Chance(1).Bytes(Image.Length));
        var run = await rig.RunStepsAsync(Standby, Spi());

        AssertPassed(run);
        Assert.Equal(Image, Engine.Flash.Read(0, Image.Length));
        Assert.Contains("saved whole in the database. Its own blocks could not be found", run.Words());
    }

    [Fact]
    public async Task Where_a_layout_is_unknown_the_controller_carries_the_calibration()
    {
        // Blocks that overlap make a table that the station will not trust and the simulator boots from.
        var into = await rig.RunStepsAsync(Standby, Spi(image: Variant(LooksEntry + 4, "00 20 00 00")));
        AssertPassed(into);
        Assert.Contains("restored through its controller", into.Words());
        Assert.Equal(calibration, Engine.Flash.Read(CalibrationAt, 20));

        Engine.Flash.Program(CalibrationAt, [0]);
        var outOf = await rig.RunStepsAsync(Standby, Spi());
        AssertPassed(outOf);
        Assert.Contains("read through its controller", outOf.Words());
        Assert.Equal([0, .. calibration[1..]], Engine.Flash.Read(CalibrationAt, 20));
    }

    [Theory]
    [InlineData("wrong-flash-chip", "flash 2 is not the expected part: its JEDEC ID is EF 60 16")]
    [InlineData("no-second-flash", "No chip answers as flash 2")]
    public async Task A_wrong_or_missing_chip_fails_the_unit_before_any_erase(string fault, string message)
    {
        Reinsert(LightEngineBench.Faults.Single(known => known.Name == fault));
        AssertUntouched(await rig.RunStepsAsync(Standby, Spi("jedec_id: [ef4016, C2 20 16]")), Verdict.Fail, message);
    }

    [Fact]
    public async Task One_chip_select_serves_only_a_sequence_that_asks_for_one_flash()
    {
        rig.Wiring = rig.Wiring with { Flash = new FaultySpi(rig.Wiring.Flash, chips: 1) };
        AssertUntouched(await rig.RunStepsAsync(Standby, Spi()), Verdict.Error, "writes 2 flashes, and the socket's SPI link can select 1");

        var run = await rig.RunStepsAsync(Standby, Spi("flashes: 1"));
        AssertPassed(run);
        Assert.Contains("second controller's flash was neither written nor verified", run.Words());
    }

    [Fact]
    public async Task An_image_that_does_not_suit_the_unit_is_an_error_before_any_erase()
    {
        AssertUntouched(
            await rig.RunStepsAsync(Standby, Spi(image: Variant(CalibrationEntry, "FF FF FF FF"))), Verdict.Error, "no room for");
        Engine.Chips[1].JedecId = [0xEF, 0x40, 0x12];
        AssertUntouched(await rig.RunStepsAsync(Standby, Spi()), Verdict.Error, "does not fit the unit's flash 2, which holds 262144");
        Engine.Chips[1].JedecId = [0x1F, 0x87, 0x01];
        AssertUntouched(await rig.RunStepsAsync(Standby, Spi()), Verdict.Error, "Give 'flash_bytes'");
        AssertPassed(await rig.RunStepsAsync(Standby, Spi("flash_bytes: 4194304")));
    }

    [Fact]
    public async Task A_stuck_bit_fails_the_unit_and_the_bus_is_free_before_the_next_step()
    {
        Reinsert(Fault.FlashBitError);
        List<bool> held = [];
        rig.OnEvent = _ => held.Add(rig.Bench.SupplyIsOn && (rig.Bench.SpiIsDriven || !rig.Bench.ResetZ));
        var run =
            await rig.RunStepsAsync(Standby, Spi().Replace("{ do:", "{ on_failure: continue, do:"), "{ do: wait, with: { time: 1 s } }");

        Assert.Equal(Verdict.Fail, run.Verdict);
        Assert.Contains("attempt 3. It first differs at offset 800h", run.Words());
        Assert.Equal([false, false, false], held[^3..]);
        Assert.Empty(rig.Bench.Abuses);
    }

    [Fact]
    public async Task Retries_and_cleared_protection_are_in_the_record()
    {
        (Engine.Chips[0].PagesToLose, Engine.Chips[1].Protection) = (1, 0x1C);
        var run = await rig.RunStepsAsync(Standby, Spi());

        AssertPassed(run);
        Assert.Equal(2, run.Number("firmware_attempts"));
        Assert.Contains("block protection of flash 2 was cleared", run.Words());
    }

    [Fact]
    public async Task Stop_waits_until_both_chips_are_verified()
    {
        rig.OnEvent = news =>
        {
            if (news is StepProgressed { Activity: "writing flash 1" })
            {
                rig.Stop.Stop(Ending.Operator);
            }
        };

        Assert.Equal(Verdict.Aborted, (await rig.RunStepsAsync(Standby, Spi())).Verdict);
        Assert.Equal(Image, Engine.FollowerFlash.Read(0, Image.Length));
        Assert.Empty(rig.Bench.Abuses);
    }

    [Fact]
    public async Task After_a_trip_in_mid_write_the_socket_frees_the_bus()
    {
        rig.OnEvent = news =>
        {
            if (news is StepProgressed { Activity: "writing flash 1" })
            {
                rig.Stop.Trip("The lid was opened.");
            }
        };

        Assert.Equal(Verdict.Error, (await rig.RunStepsAsync(Standby, Spi())).Verdict);
        Assert.Equal((false, 0), (rig.Bench.SpiIsDriven, Engine.Chips[1].PagesProgrammed));
    }

    [Fact]
    public async Task The_trace_names_the_chip_of_each_transfer()
    {
        await rig.RunStepsAsync(Standby, Spi("jedec_id: 00 11 22"));
        Assert.Equal(
            [["flash", "W", "9F", "chip 0"], ["flash", "R", "EF 40 16", "chip 0"]],
            rig.Transfers.Where(columns => columns[1] == "flash").Take(2).Select(columns => columns[1..]));
    }

    [Theory]
    [InlineData(OverI2c, "I2C needs a running unit")]
    [InlineData("{ do: firmware.flash, with: { image: engine.img, via: spi, jedec_id: EF40 } }", "not a JEDEC ID")]
    [InlineData("{ do: firmware.flash, with: { image: engine.img, via: spi, jedec_id: [] } }", "needs at least one")]
    [InlineData("{ do: firmware.flash, with: { image: engine.img, via: spi, flashes: 3 } }", "flashes")]
    public void Bad_settings_are_refused_when_the_sequence_loads(string step, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Setup.LoadSequence(rig.Sequence(Standby, step))).Message);

    [Fact]
    public void A_socket_without_the_bus_is_told_what_it_lacks()
    {
        var file = Setup.LoadSequence(rig.Sequence(Standby, Spi()));
        var wiring = rig.Wiring with { Flash = null, PinNames = ["PROJ_ON", "HOST_IRQ"] };
        Assert.Equal(["flash", "pins: RESETZ"], LightEngineFixture.Missing(file, wiring));
        Assert.DoesNotContain(file.WhyOnlySimulated, reason => reason.Contains("second_flash"));
    }

    [Fact]
    public void The_defects_of_the_chips_join_the_check_of_coverage() => Assert.Equal(
        [Fault.WrongFlashChip, Fault.NoSecondFlash],
        new Dlpc3437Family().DefectsFor(Setup.LoadSequence(rig.Sequence(Standby, Spi())))
            .Where(fault => fault.Scope != FaultScope.EverySequence));

    private static string Spi(string settings = "write_retries: 2", string image = "engine.img") =>
        $"{{ do: firmware.flash, with: {{ via: spi, image: {image}, version: 1.2.0, {settings} }} }}";

    private static string Text(RunRecord run, string name) => run.Measurement(name).Value.Text;

    /// <summary>Saves the image with a change to its table, and returns the file's name.</summary>
    private string Variant(int offset, string bytes)
    {
        byte[] image = [.. Image];
        Hex.Bytes(bytes).CopyTo(image, offset);
        File.WriteAllBytes(rig.Product["variant.img"], image);
        return "variant.img";
    }

    private void Reinsert(Fault fault) => rig.Bench.Insert(Engine, [fault]);

    private void AssertPassed(RunRecord run)
    {
        run.Expect(Verdict.Pass);
        rig.AssertSafelyOff();
    }

    private void AssertUntouched(RunRecord run, Verdict verdict, string message)
    {
        Assert.Contains(message, run.Words());
        Assert.Equal((verdict, 0), (run.Verdict, Engine.Chips.Sum(chip => chip.BytesErased + chip.PagesProgrammed)));
        Assert.Empty(rig.Bench.Abuses);
    }

    /// <summary>Goes away at the second chunk of a firmware write.</summary>
    private sealed class DyingI2c(II2cLink link) : II2cLink
    {
        public Task WriteAsync(byte address, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
            bytes.Span[0] == 0xE2 ? throw new LinkException("The adapter was unplugged.") : link.WriteAsync(address, bytes, cancellation);

        public Task<byte[]> ReadAsync(byte address, int count, CancellationToken cancellation) =>
            link.ReadAsync(address, count, cancellation);
    }

    /// <summary>May have fewer selects, and may go away at the program of one page.</summary>
    private sealed class FaultySpi(ISpiLink link, int chips, int? lastPage = null) : ISpiLink
    {
        public int Chips => chips;

        public Task<byte[]> TransferAsync(int chip, ReadOnlyMemory<byte> bytes, int readCount, CancellationToken cancellation) =>
            bytes.Span is [0x02, var high, var middle, ..] && (high << 16 | middle << 8) == lastPage
                ? throw new LinkException("The adapter was unplugged.")
                : link.TransferAsync(chip, bytes, readCount, cancellation);

        public Task ReleaseAsync(CancellationToken cancellation) => link.ReleaseAsync(cancellation);
    }
}
