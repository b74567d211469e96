using Station.Hosting;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class BarcoSequenceTests : IDisposable
{
    private readonly MainsRig<SimulatedBarco, BarcoAbuse> rig =
        new("barco", clock => new BarcoBench(clock, BarcoFamily.UsualPictureArea, seed: 0));

    public static TheoryData<string> Faults => [.. BarcoBench.Faults.Select(fault => fault.Name)];

    private BarcoBench Bench => (BarcoBench)rig.Bench;

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task The_example_leaves_a_projector_truly_white_and_masked_after_one_strike_and_one_cool_down()
    {
        var (projector, light) = (rig.Insert(), default(Tristimulus));
        rig.WhenFinished("white.calibrate", () => light = Bench.Illuminance);

        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.InRange(new Chromaticity(0.3127, 0.3290).DistanceTo(light.Chromaticity), 0, 0.002);
        Assert.InRange(run.Number("lumens") / (2 * light.Y), 0.98, 1.02);
        Assert.Equal(new(run.Number("red_gain"), 1, run.Number("blue_gain")), projector.Screen.Balance);
        Assert.Equal(["##", ".."], projector.Mask.Draw(left: 0, top: 95, width: 2, height: 2));
        Assert.Equal([".##"], projector.Mask.Draw(left: 919, top: 160, width: 3, height: 1));
        Assert.Equal(projector.Serial, run.Identity["unit_serial"]);
        Assert.Equal(1, projector.Lamp.Strikes);
        Assert.InRange(run.Seconds - run.Steps.Sum(step => step.Seconds), 0, 5);
        rig.AssertSafelyOff();
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task Each_defect_is_laid_at_the_right_door_and_the_lamp_is_left_cold(string name)
    {
        var fault = BarcoBench.Faults.Single(each => each.Name == name);
        rig.Insert(fault);

        (await rig.RunAsync()).Expect(fault.IsUnits ? Verdict.Fail : Verdict.Error);
        rig.AssertSafelyOff();
    }

    [Theory]
    [InlineData("power.on", 2)]
    [InlineData("power.on", 30)]
    [InlineData("white.calibrate", 5)]
    public async Task A_stop_leaves_the_lamp_cold(string step, int seconds)
    {
        rig.StopDuring(step, TimeSpan.FromSeconds(seconds));

        (await rig.RunAsync()).Expect(Verdict.Aborted);
        rig.AssertSafelyOff();
    }

    [Theory]
    [InlineData("teardown_timeout: 5 min", "teardown_timeout: 10 s")]
    [InlineData("- do: power.on", "- { do: power.on, timeout: 2 s }")]
    public async Task The_socket_finishes_what_a_timeout_cut_short(string text, string with)
    {
        rig.Product.Replace(text, with);

        (await rig.RunAsync()).Expect(Verdict.Error);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task A_lamp_that_dropped_out_cools_before_a_retry_strikes_it()
    {
        rig.Product.Replace("- do: power.on", "- { do: power.on, retries: 1, retry_on: failure }");
        var projector = rig.Insert(BarcoFaults.LampDropsOut);

        (await rig.RunAsync()).Expect(Verdict.Fail);
        Assert.Equal(2, projector.Lamp.Strikes);
        rig.AssertSafelyOff();
    }

    [Theory]
    [InlineData("teardown: [{ do: power.off }]", "fail")]
    [InlineData("teardown: [{ do: device.command, with: { command: power-off } }]", "fail")]
    [InlineData("teardown: [{ do: power.on, name: again }]", "fail")]
    [InlineData("", "error")]
    public async Task A_lamp_that_drops_out_after_the_last_look_at_it_does_not_pass(string ending, string verdict)
    {
        RewriteSteps($"  - {{ do: wait, with: {{ time: 30 s }} }}\n{ending}");
        (await rig.RunAsync()).Expect(Verdict.Pass);
        rig.Insert(BarcoFaults.LampDropsOut);

        var run = (await rig.RunAsync()).Expect(Enum.Parse<Verdict>(verdict, ignoreCase: true));

        Assert.Contains("stand-by by itself", string.Concat(run.Steps.Select(step => step.Message).Append(run.Message)));
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task A_lamp_that_a_plain_command_put_out_cools_before_it_is_struck_again()
    {
        RewriteSteps("""
              - { do: device.command, with: { command: power-off } }
              - { do: wait, with: { time: 10 s } }
              - { do: power.on, name: again }
            """);
        var projector = rig.Insert();

        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Equal(2, projector.Lamp.Strikes);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task One_label_on_two_projectors_and_two_labels_on_one_fail()
    {
        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Contains(
            "under another label", (await rig.RunAsync(rig.Label(2))).Expect(Verdict.Fail).Step("identity.read").Message);

        Bench.Insert(rig.Label(), lot: null, [], twin: 1);
        Assert.Contains("on another unit", (await rig.RunAsync()).Expect(Verdict.Fail).Step("identity.read").Message);
    }

    [Fact]
    public async Task A_white_out_of_reach_names_the_weak_colour()
    {
        rig.Product.Replace("tolerance: 0.003", "max_gain: 1.1");

        var run = (await rig.RunAsync()).Expect(Verdict.Fail);

        Assert.Contains("The red is too weak", run.Step("white.calibrate").Message);
        Assert.Equal(1.1, run.Number("red_gain"));
    }

    [Fact]
    public async Task What_a_model_does_not_tell_is_skipped_and_not_made_up()
    {
        Bench.Variant = new() { TellsPanelSize = false, LampHasChip = false };

        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.All(["panel", "lamp_strikes"], name => Assert.Equal(Verdict.Skipped, run.Measurement(name).Verdict));
    }

    [Fact]
    public async Task A_shape_that_leaves_the_reported_panel_is_never_sent()
    {
        rig.Product.Replace("  panel: [1024, 768]\n", "").Replace("1023 671", "5000 671");

        Assert.Contains("leaves the 1024 × 768 panel", (await rig.RunAsync()).Expect(Verdict.Error).Step("blanking.set").Message);
        Assert.DoesNotContain(rig.Written, frame => frame.StartsWith("FE 01 E1", StringComparison.Ordinal));
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task The_shared_steps_measure_its_white_and_its_uniformity()
    {
        rig.Product.Replace(
            "  - name: colour_temperature",
            "  - { do: white.measure, prefix: again }\n  - do: uniformity.measure\n"
            + "  - { do: pattern.show, name: back, with: { pattern: input } }\n  - name: k");

        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.InRange(run.Number("again_lumens") / run.Number("lumens"), 0.98, 1.02);
        Assert.InRange(run.Number("uniformity"), 50, 100);
    }

    [Theory]
    [InlineData("1023 671", "1024 671", "leaves the 1024 × 768 panel")]
    [InlineData("circle 960 160 40", "circle 960 160", "must be solid circle x y radius")]
    [InlineData("circle 960 160 40", "line 1 2 3", "lines and triangles")]
    [InlineData("  address: 1\n", "", "needs 'address'")]
    [InlineData("- do: power.off", "- do: temperature.read", "this barco cannot do 'temperature.read'")]
    [InlineData("- do: power.off",
        "- { do: device.command, with: { command: blanking, values: { shapes: hole circle 9 9 10 } } }", "leaves the panel")]
    public void What_cannot_work_is_refused_at_loading(string text, string with, string cause)
    {
        rig.Product.Replace(text, with);
        Assert.Contains(cause, rig.Refusal());
    }

    [Fact]
    public void A_mask_with_no_hole_earns_a_warning()
    {
        rig.Product.Replace("hole rectangle", "solid rectangle");
        Assert.Contains("shows nothing", Assert.Single(Setup.LoadSequence(rig.Product.Sequence).Warnings));
    }

    /// <summary>Replaces all that follows the identity, on a projector that is warm before its lamp can drop out.</summary>
    private void RewriteSteps(string steps)
    {
        var text = File.ReadAllText(rig.Product.Sequence);
        rig.Product.Replace(text[text.IndexOf("  - do: lamp.read", StringComparison.Ordinal)..], steps + "\n");
        rig.Product.Replace("warm_up: 60 s", "warm_up: 5 s");
    }
}
