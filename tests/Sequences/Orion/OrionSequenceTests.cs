using Station.Hosting;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class OrionSequenceTests : IDisposable
{
    private const string Digits = @"with: { digits: '^PD(\d{8})$'";

    private static readonly Chromaticity D65 = new(0.3127, 0.3290);

    private readonly MainsRig<SimulatedOrion, OrionAbuse> rig = new("orion", clock => new OrionBench(clock, seed: 0));

    public static TheoryData<string> Faults => [.. OrionBench.Faults.Select(fault => fault.Name)];

    private OrionBench Bench => (OrionBench)rig.Bench;

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task The_example_leaves_a_set_numbered_calibrated_and_truly_white()
    {
        var (set, light) = (rig.Insert(), default(Tristimulus));
        rig.WhenFinished("white.calibrate", () => light = Bench.Illuminance);

        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.Equal("26110001", set.Serial);
        Assert.True(set.Panel.IsCalibrated);
        Assert.Equal(0x100u, set.Bic[0x10]);
        Assert.Equal(new(run.Number("red_gain"), run.Number("green_gain"), run.Number("blue_gain")), set.Panel.Gains);
        Assert.Equal(192, run.Number("red_gain"));
        Assert.InRange(D65.DistanceTo(light.Chromaticity), 0, 0.002);
        Assert.InRange(run.Number("lux") / light.Y, 0.98, 1.02);
        Assert.Single(run.Step("white.calibrate").Figures.OfType<WhitePointFigure>());
        rig.AssertSafelyOff();
    }

    [Theory]
    [InlineData("video.calibrate", "white.calibrate")]
    [InlineData("white.calibrate", "power.off")]
    public async Task A_stand_by_of_the_stations_own_does_not_hide_one_that_the_set_went_to_by_itself(string after, string noticedBy)
    {
        var set = rig.Insert();
        rig.WhenFinished(after, set.Unplug);

        Assert.Contains("stand-by by itself", (await rig.RunAsync()).Expect(Verdict.Fail).Step(noticedBy).Message);
        Assert.True(set.IsOff);
    }

    [Fact]
    public void A_plain_write_after_the_white_earns_a_warning()
    {
        rig.Product.Replace("teardown:", "teardown:\n  - { do: device.command, with: { command: default-load, force: true } }");
        Assert.Contains("after 'white.calibrate'", Assert.Single(Setup.LoadSequence(rig.Product.Sequence).Warnings));
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task Each_defect_is_laid_at_the_right_door_and_the_set_is_left_off(string name)
    {
        var fault = OrionBench.Faults.Single(each => each.Name == name);
        rig.Insert(fault);

        (await rig.RunAsync()).Expect(fault.IsUnits ? Verdict.Fail : Verdict.Error);
        rig.AssertSafelyOff();
    }

    [Theory]
    [InlineData("power.on", 2)]
    [InlineData("defaults.load", 1)]
    [InlineData("video.calibrate", 1)]
    [InlineData("white.calibrate", 12)]
    [InlineData("white.calibrate", 28)]
    public async Task A_stop_while_the_set_is_starting_or_busy_leaves_it_off(string step, int seconds)
    {
        rig.StopDuring(step, TimeSpan.FromSeconds(seconds));

        (await rig.RunAsync()).Expect(Verdict.Aborted);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task Gains_that_do_nothing_fail_even_where_the_white_is_right_without_them()
    {
        rig.Product.Replace("x: 0.3127, y: 0.3290, tolerance: 0.003", "x: 0.283, y: 0.297, tolerance: 0.05");
        rig.Insert(OrionFaults.GainsIgnored);

        Assert.Contains("gain has no effect", (await rig.RunAsync()).Expect(Verdict.Fail).Step("white.calibrate").Message);
    }

    [Fact]
    public async Task A_white_out_of_reach_names_the_weak_colour_and_keeps_within_the_gains()
    {
        rig.Product.Replace("tolerance: 0.003", "min_gain: 180");

        var run = (await rig.RunAsync()).Expect(Verdict.Fail);

        Assert.Contains("The red is too weak", run.Step("white.calibrate").Message);
        Assert.Equal(180, run.Number("blue_gain"));
    }

    [Fact]
    public async Task A_set_that_loses_its_gains_in_stand_by_fails_unless_they_are_saved()
    {
        Bench.Variant = new() { KeepsGainsUnsaved = false };
        Assert.Contains("keeps its gains", (await rig.RunAsync()).Expect(Verdict.Fail).Step("white.calibrate").Message);

        rig.Product.Replace("id: 1", "save_gains: true");
        (await rig.RunAsync()).Expect(Verdict.Pass);
    }

    [Fact]
    public async Task Gains_that_act_only_on_the_input_are_balanced_on_the_input()
    {
        Bench.Variant = new() { GainsActOnPatterns = false };
        (await rig.RunAsync()).Expect(Verdict.Fail);

        rig.Product.Replace("id: 1", "white_from: input");
        (await rig.RunAsync()).Expect(Verdict.Pass);
    }

    [Fact]
    public async Task The_wrong_input_is_an_error_until_its_code_is_given()
    {
        Bench.Variant =
            new() { Input = OrionInput.Dvi, InputCodes = new Dictionary<OrionInput, byte[]> { [OrionInput.Pc] = [0x45] } };
        Assert.Contains("on its dvi input", (await rig.RunAsync()).Expect(Verdict.Error).Step("video.check").Message);

        rig.Product.Replace("id: 1", "input_codes: { pc: [0x45] }");
        (await rig.RunAsync()).Expect(Verdict.Pass);
    }

    [Fact]
    public async Task A_second_label_on_one_set_and_one_label_on_a_second_set_fail_and_spare_the_rightful_set()
    {
        var first = rig.Insert();
        (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.Contains(
            "another label, PD26110001", (await rig.RunAsync(rig.Label(2))).Expect(Verdict.Fail).Step("serial.write").Message);
        Assert.Equal("26110001", first.Serial);

        var twin = Bench.Insert(rig.Label(), lot: null, [], twin: 1);
        Assert.Contains("went into another set", (await rig.RunAsync()).Expect(Verdict.Fail).Step("serial.write").Message);
        Assert.NotEqual("26110001", twin.Serial);

        Bench.Insert(first, []);
        (await rig.RunAsync()).Expect(Verdict.Pass);

        Bench.Insert(twin, []);
        rig.Product.Replace(Digits, $"{Digits}, new_pairing: true");
        Assert.Single((await rig.RunAsync()).Expect(Verdict.Pass).Step("serial.write").Notes);
    }

    [Fact]
    public async Task Two_labels_that_give_one_number_fail()
    {
        rig.Product.Replace(Digits, @"with: { digits: '\d{4}$'");
        (await rig.RunAsync("PD26110001")).Expect(Verdict.Pass);

        Bench.Insert("PD27110001", lot: null, []);
        Assert.Contains(
            "00000001 was already written", (await rig.RunAsync("PD27110001")).Expect(Verdict.Fail).Step("serial.write").Message);
    }

    [Theory]
    [InlineData("with: {")]
    [InlineData(@"with: { digits: '(\d+)(?<=(\d))$'")]
    [InlineData("with: { digits: '^XY(.*)'")]
    public async Task A_label_that_cannot_be_written_is_an_error_and_the_serial_is_not_touched(string with)
    {
        rig.Product.Replace(Digits, with);

        Assert.Contains("cannot be written", (await rig.RunAsync()).Expect(Verdict.Error).Step("serial.write").Message);
        Assert.DoesNotContain(rig.Written, frame => frame[3..5] is "75" or "76");
    }

    [Theory]
    [InlineData(
        "  - name: colour_temperature", "  - { do: defaults.load, name: late }\n  - name: k", "would undo 'video.calibrate'")]
    [InlineData("  - name: colour_temperature", "  - { do: video.calibrate, name: late }\n  - name: k", "would shift the white")]
    [InlineData("do: defaults.load", "do: white.measure", "this orion cannot do 'white.measure'")]
    [InlineData("do: defaults.load", "{ do: device.command, with: { command: default-load } }", "force: true")]
    [InlineData("do: defaults.load", "{ do: device.command, with: { command: contrast, values: { value: 101 } } }", "0 to 100")]
    [InlineData("tolerance: 0.003", "lumens: 400", "measured, not set")]
    [InlineData("tolerance: 0.003", "min_gain: 200", "must be below 'max_gain'")]
    [InlineData("id: 1", "id: 0", "from 1 to 255")]
    [InlineData("id: 1", "codes: { power-on: 0x81 }", "which default-load has")]
    public void What_cannot_work_is_refused_at_loading(string text, string with, string cause)
    {
        rig.Product.Replace(text, with);
        Assert.Contains(cause, rig.Refusal());
    }

    [Fact]
    public async Task Any_command_can_be_sent_and_its_reply_judged()
    {
        rig.Product.Replace(
            "do: defaults.load",
            "{ do: device.command, with: { command: bic, values: { register: 0x10 } }, limits: { value: { max: 255 } } }");

        Assert.Equal(256, (await rig.RunAsync()).Expect(Verdict.Fail).Number("value"));
    }
}
