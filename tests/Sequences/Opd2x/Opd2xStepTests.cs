using Station.Devices;
using Station.Hosting;
using Station.Simulation;
using static Station.Tests.Sequences.Opd2xRuns;

namespace Station.Tests.Sequences;

public sealed class Opd2xStepTests
{
    private const string Everything = "capabilities: [status, ids, flash, splash, training, duty-cycles, led-limit]";

    [Fact]
    public async Task External_video_is_set_up_in_the_order_of_the_notes_and_each_setting_is_read_back()
    {
        using var rig = Strict();
        (await rig.RunPoweredAsync("", "do: video.external")).Expect(Verdict.Pass);
        Assert.Equal(
            "51, 16 01, 17, 1A 01, 1B, 10 00 00 00 00 00 05 D0 02, 11, 12 00 00 00 00 00 05 D0 02, 13, 2E 00 05 D0 02, 2F, "
            + "07 43, 08, 05 00, 06, 1A 00, 1B, 16 00, 17",
            string.Join(", ", rig.Written));
    }

    [Theory]
    [InlineData("")]
    [InlineData("capabilities: [status]")]
    public async Task The_3D_check_returns_to_the_earlier_look_whatever_it_finds(string settings)
    {
        using var rig = Capable();
        string[] steps =
            ["{ do: device.command, with: { command: look, values: { look: 2 } } }", "{ do: 3d.check, with: { dominant_eye: right } }"];

        (await rig.RunPoweredAsync(settings, steps)).Expect(Verdict.Pass);
        Assert.Equal(["22 02", "22 08", "20 22", "20 00", "22 02"], rig.Written.Where(bytes => bytes[..2] is "20" or "22"));

        rig.Insert(Opd2xFaults.No3dLook);
        (await rig.RunPoweredAsync(settings, steps)).Expect(Verdict.Fail);
        Assert.Equal(["22 02", "22 08", "22 02"], rig.Written.Where(bytes => bytes[..2] is "20" or "22"));
    }

    [Theory]
    [InlineData("opd2xm", "", "0B 01 70 00 FF")] // OPD2x software notes
    [InlineData("dlpc3437", "controller: { patterns: controller }", "0B 01 70 00 FF")]
    [InlineData("dlpc3437", "", "67 72 FF")]
    public async Task Every_pattern_can_be_shown(string device, string settings, string ramp)
    {
        using var rig = device == "dlpc3437" ? new EngineRig() : Strict();
        rig.Write(
            settings, [PowerOn, .. Dlpc34xxPatterns.Names.Select(name => $"{{ do: pattern.show, with: {{ pattern: {name} }} }}")]);
        rig.Product.Replace("opd2xm", device);

        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Contains(ramp, rig.Written);
    }

    [Fact]
    public async Task The_thermistor_gives_the_engines_temperature()
    {
        using var rig = Strict();
        var (engine, truth) = (rig.Insert(), 0.0);
        rig.OnEvent = _ => truth = engine.IsBooted ? engine.Celsius : truth;

        var run = (await rig.RunPoweredAsync("", "do: temperature.read")).Expect(Verdict.Pass);
        Assert.Equal(truth, run.Number("temperature"), tolerance: 0.6);
    }

    [Theory]
    [InlineData("do: power.off")]
    [InlineData("{ do: power.on, prefix: again, with: { volts: 19, amps: 3, boot: false } }")]
    public async Task With_the_engine_off_the_thermistor_is_a_station_error_and_no_value(string stopping)
    {
        using var rig = Strict();
        var step = (await rig.RunPoweredAsync("", stopping, "do: temperature.read")).Expect(Verdict.Error).Step("temperature.read");
        Assert.Contains("only while the engine is on", step.Message);
        Assert.Empty(step.Measurements);
    }

    [Theory]
    [InlineData("", "do: temperature.read", true)]
    [InlineData("", Calibrate, true)]
    [InlineData("", "do: white.measure", true)]
    [InlineData("controller: { thermistor: false }", Calibrate, false)]
    [InlineData("", "do: 3d.check", false)]
    public void A_step_that_watches_the_thermistor_needs_a_meter(string settings, string step, bool needsMeter)
    {
        using var rig = Strict();
        var file = Setup.LoadSequence(rig.Write(settings, PowerOn, step));
        Assert.Equal(needsMeter ? ["meter"] : [], LightEngineFixture.Missing(file, rig.Wiring with { Meter = null }));
    }

    [Fact]
    public async Task White_is_reached_with_CAIC_off_by_the_currents_alone()
    {
        using var rig = Capable();
        var (engine, light) = (rig.Insert(), default(Tristimulus));
        rig.OnEvent = _ => light = engine.IsBooted ? engine.WarmLight : light;

        var run = (await rig.RunPoweredAsync(Everything, Calibrate)).Expect(Verdict.Pass);

        Assert.InRange(light.Y, 294, 306);
        Assert.InRange(light.Chromaticity.DistanceTo(new(0.3127, 0.3290)), 0, 0.002);
        Assert.Contains("50 00", rig.Written.TakeWhile(bytes => bytes != "52 07"));
        Assert.All(rig.Written.Where(bytes => bytes[..2] is "22" or "DE"), bytes => Assert.Equal("22 00", bytes));
        Assert.Contains("the unit loses these currents", Assert.Single(run.Step("white.calibrate").Notes));
    }

    [Fact]
    public async Task A_bare_engines_record_has_its_currents_and_nothing_of_the_fixtures_controller()
    {
        using var rig = Capable("opd2x");
        var run = (await rig.RunPoweredAsync("capabilities: [ids]", "do: identity.read", Calibrate)).Expect(Verdict.Pass);

        Assert.Equal(["dmd_id"], run.Identity.Keys);
        Assert.Equal("mA", run.Measurement("green_current").Unit);
        Assert.Equal((run.Number("green_code") + 1) * 5.86, run.Number("green_current"), tolerance: 1);
        Assert.Contains($"{EngineRig.Serial} is later mated to", run.Words());
    }

    [Fact]
    public async Task With_its_capabilities_on_a_module_is_flashed_and_the_makers_flash_is_saved_first()
    {
        using var rig = Capable();
        using var other = new ProductFolder();
        File.Copy(other["logo.png"], rig.Product["logo.png"]);

        var run = (await rig.RunPoweredAsync(
            Everything, "do: identity.read", "do: status.read", "{ do: firmware.flash, with: { image: engine.img, version: 1.2.0 } }",
            "{ do: splash.flash, with: { picture: logo.png } }", "do: dmd.training", Calibrate, "do: calibration.store"))
                .Expect(Verdict.Pass);

        Assert.Equal(
            ("05", "60 0D 00 68", "1.2.0"), (run.Identity["controller_id"], run.Identity["dmd_id"], run.Identity["flash_version"]));
        Assert.Contains("makers-flash", run.Words());
        Assert.True(
            rig.Written.TakeWhile(bytes => bytes[..2] != "E0").Count(bytes => bytes is "E3" or "E4") >= 2 * SampleFirmware.Size / 256);
    }

    [Fact]
    public async Task Status_that_the_firmware_lacks_is_named_as_a_cause()
    {
        using var rig = Strict();
        Assert.Contains(
            "take that out of 'capabilities'", (await rig.RunPoweredAsync("capabilities: [status]")).Expect(Verdict.Fail).Words());
    }

    [Theory]
    [InlineData("opd2xm", "", "do: status.read", "'capabilities: [status]'")]
    [InlineData("opd2xm", "capabilities: [status]", "do: identity.read", "'capabilities: [status, ids]'")]
    [InlineData("opd2xm", "", "do: dmd.training", "'capabilities: [training]'")]
    [InlineData("opd2xm", "", "{ do: firmware.flash, with: { image: engine.img } }", "'capabilities: [status, flash, ids]'")]
    [InlineData("opd2xm", "", "do: splash.flash", "'capabilities: [status, flash, splash]'")]
    [InlineData("opd2xm", "", "do: calibration.store", "'capabilities: [status, flash]'")]
    [InlineData("opd2xm", "", "{ do: device.command, with: { command: dmd-id } }", "'capabilities: [ids]'")]
    [InlineData("opd2xm", "", "{ do: device.command, with: { command: actuator-gain } }", "unknown command")]
    [InlineData("opd2xm", "", "{ do: white.calibrate, with: { x: 0.31, y: 0.33, lumens: 9, looks: [0, 1] } }", "[duty-cycles]")]
    [InlineData("opd2xm", "", "{ do: geometry.set, with: { keystone: { pitch: 41 } } }", "from -40 to 40")]
    [InlineData("opd2xm", Everything, "{ do: firmware.flash, with: { image: engine.img, via: spi } }", "only over I2C")]
    [InlineData("opd2xm", "capabilities: [flash]", "do: power.off", "'flash' needs 'status'")]
    [InlineData("opd2xm", "controller: { quiet_time: 1 s }", "do: power.off", "from 2 s")]
    [InlineData("opd2x", Everything, "do: power.off", "nothing is stored or flashed")]
    [InlineData("opd2x", "", "do: calibration.store", "nothing is stored or flashed")]
    [InlineData("opd2x", "", "do: firmware.flash", "nothing is stored or flashed")]
    [InlineData("opd2x", "", "do: splash.flash", "nothing is stored or flashed")]
    [InlineData("opd2x", "", "{ do: device.command, with: { command: flash-erase, force: true } }", "nothing is stored or flashed")]
    public void What_the_product_cannot_do_is_refused_at_loading_with_the_cure(string device, string settings, string step, string words)
    {
        using var rig = Strict(device);
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Setup.LoadSequence(rig.Write(settings, PowerOn, step))).Message);
    }
}
