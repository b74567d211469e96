using Station.Hosting;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class LaserExampleTests
{
    private static readonly Dictionary<string, string?> Catchers = new()
    {
        ["no-answer"] = "power.on",
        ["locked"] = "power.on",
        ["boot-fault"] = "power.on",
        ["short-circuit"] = "power.on",
        ["interlock-open"] = "power.on",
        ["flash-error"] = "firmware.flash",
        ["stale-firmware"] = "firmware.flash",
        ["misaligned"] = "alignment.read",
        ["biphase-off"] = "biphase.read",
        ["dead-green-laser"] = "white.measure",
        ["dim"] = "white.measure",
        ["light-leak"] = "white.measure",
        ["overheats"] = "white.measure",
        ["mems-fault"] = "white.measure",
        ["hot"] = "temperature.read",
        ["no-thermistor"] = "temperature.read",
        ["forgetful"] = "settings.store",
        ["late-emergency"] = "power.off",
        ["colorimeter-silent"] = null,
        ["supply-silent"] = "power.off",
    };

    public static TheoryData<string> Faults => [.. LaserFaults.All.Except([Fault.DarkCorner]).Select(fault => fault.Name)];

    [Theory]
    [InlineData("com_req: wired")]
    [InlineData("com_req: not-wired, block_size: whole")]
    public async Task A_good_module_passes_and_keeps_what_it_was_given(string module)
    {
        using var rig = new LaserRig(module: module);
        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.Equal(("G012", "G002"), (rig.Module.FirmwareVersion, rig.Module.SplashVersion));
        Assert.Equal("00 05 01 64 00 00 00 00 00", Hex.Of(rig.Module.Stored.Geometry));
        Assert.Equal("01 00 00 00 00 00 00 02 00", Hex.Of(rig.Module.Stored.Picture));
        Assert.Equal(("G011", "G012"), (run.Measurement("initial_firmware_version").Value.Text, run.Identity["firmware_version"]));
        Assert.Equal("090215201700000002010000", run.Identity["unit_lot"]);
        Assert.Equal(rig.Module.SplashFile.Length, run.Number("splash_bytes"));
        Assert.Equal(["0B 01 00", "EN=0", "EN=0"], rig.Written[^3..]);
        rig.AssertSafelyOff();
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task Each_fault_is_caught_and_blamed_rightly(string name)
    {
        using var rig = new LaserRig();
        var fault = LaserFaults.All.Single(each => each.Name == name);
        rig.Insert(fault);
        var run = (await rig.RunAsync()).Expect(fault.IsUnits ? Verdict.Fail : Verdict.Error);

        Assert.Equal(Catchers[name], run.Steps.FirstOrDefault(step => step.Verdict is Verdict.Fail or Verdict.Error)?.Name);
        Assert.DoesNotContain(rig.Written, written => written.StartsWith("CB", StringComparison.Ordinal));
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task A_dark_corner_is_caught_by_measuring_uniformity()
    {
        const string Steps = "- { do: uniformity.measure, limits: { uniformity: { min: 80 } } }";
        using var rig = new LaserRig(Steps);
        (await rig.RunAsync()).Expect(Verdict.Pass);
        rig.Insert(Fault.DarkCorner);
        (await rig.RunAsync()).Expect(Verdict.Fail);
    }

    [Fact]
    public async Task A_second_label_on_one_module_fails()
    {
        using var rig = new LaserRig("- do: identity.read");
        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Contains(
            "under another label", (await rig.RunAsync("LS26110043")).Expect(Verdict.Fail).Step("identity.read").Message);
    }

    [Fact]
    public async Task Any_command_can_be_sent_and_its_reply_judged()
    {
        using var rig = new LaserRig(
            """
            - { do: pattern.show, with: { pattern: cross-hatch } }
            - { do: device.command, with: { command: biphase, values: { biphase: -7 } } }
            - { do: device.command, with: { command: save, values: { optics: biphase } } }
            - { do: device.command, name: back, with: { command: biphase }, limits: { biphase: { equals: -7 } } }
            """);
        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Equal((2, -7), (rig.Module.Pattern[0], rig.Module.Stored.Biphase));
    }

    [Fact]
    public async Task A_module_that_reports_no_splash_version_passes_only_if_the_sequence_says_so()
    {
        foreach (var (module, verdict) in new[] { ("", Verdict.Fail), (", reports_splash_version: false", Verdict.Pass) })
        {
            using var rig = new LaserRig(
                "- { do: splash.flash, with: { picture: logo.png } }", $"com_req: wired, header_order: big-endian{module}");
            rig.Bench.Variant = new() { ReportsSplashVersion = false, HeadersAreBigEndian = true };
            Assert.Equal(verdict, (await rig.RunAsync()).Verdict);
        }
    }

    [Theory]
    [InlineData("- { do: white.calibrate, with: { x: 0.3, y: 0.3 } }", "this cxn0102 cannot do 'white.calibrate'")]
    [InlineData("- { do: device.command, with: { command: unlock, force: true } }", "no sequence may unlock")]
    [InlineData("- { do: power.on, prefix: again, with: { volts: 19, amps: 3 } }", "from 3 to 5.5")]
    [InlineData("- { do: firmware.flash, with: { image: logo.png } }", "header of a CXN0102 firmware file")]
    [InlineData("- { do: firmware.flash, with: { image: module.bin, version: G013 } }", "is version G012, not G013")]
    [InlineData("- { do: splash.flash, with: { picture: logo.png, version: '2' } }", "four ASCII characters")]
    [InlineData("- { do: splash.flash, with: { picture: logo.png, date: soon } }", "such as 2026-11-02")]
    [InlineData("- { do: settings.store, with: { geometry: { tilt: -21 } } }", "from -20 to 30")]
    [InlineData("- { do: settings.store }", "needs 'geometry', 'picture_quality' or both")]
    [InlineData("- { do: status.read }", "needs 'com_req'", "")]
    [InlineData("- { do: firmware.flash, with: { image: module.bin } }", "other byte order", "com_req: wired, header_order: big-endian")]
    public void What_cannot_work_is_refused_at_loading(string step, string reason, string module = "com_req: wired")
    {
        using var rig = new LaserRig(step, module);
        Assert.Contains(reason, Assert.Throws<BadInputException>(rig.Load).Message);
    }

    [Fact]
    public void The_sample_firmware_runs_only_on_the_simulator()
    {
        using var rig = new LaserRig("- { do: firmware.flash, with: { image: module.bin } }");
        Assert.Contains("sample firmware", Assert.Single(rig.Load().WhyOnlySimulated));
    }

    [Theory]
    [InlineData("com_req: wired", "", "", null)]
    [InlineData("com_req: not-wired", " COM_REQ: AC1,", "", null)]
    [InlineData("com_req: wired", " COM_REQ: AC1,", "", "pins: COM_REQ")]
    [InlineData("com_req: wired", ", INTERLOCK: AC2", "", "pins: INTERLOCK")]
    [InlineData("com_req: wired", "khz=400", "khz=400&stretching=off", "clock stretching")]
    [InlineData("com_req: wired, block_size: whole", "", "", "cannot be watched during a long write")]
    public void The_wiring_must_let_the_module_be_heard_and_guarded(string module, string text, string replacement, string? missing)
    {
        using var rig = new LaserRig(module: module);
        var wiring = File.ReadAllText(rig.Folder["station.yaml"]);
        rig.Folder.Write("station.yaml", text == "" ? wiring : wiring.Replace(text, replacement, StringComparison.Ordinal));
        var setup = Setup.Load(rig.Folder["sequence.yaml"], null, null);
        using var links = setup.Station.Links;
        var lacks = setup.Family.Missing(setup.File, setup.Wiring).SingleOrDefault();
        Assert.True(missing is null ? lacks is null : lacks?.Contains(missing, StringComparison.Ordinal) == true, lacks);
    }
}
