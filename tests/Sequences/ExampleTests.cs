using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class ExampleTests : IDisposable
{
    private readonly EngineRig rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_good_unit_passes_and_is_left_safely_off()
    {
        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        rig.AssertSafelyOff();
        Assert.Equal(("60 0D 00 7F", "1.2.0"), (run.Identity["dmd_id"], run.Identity["flash_version"]));
        Assert.Equal(["colorimeter", "supply"], run.Instruments.Keys);
        Assert.Equal(["engine.img", "logo.png"], run.Sequence.Files.Select(file => file.Name));
    }

    [Theory]
    [InlineData("no-answer", "fail", "power.on", "HOST_IRQ stayed high")]
    [InlineData("short-circuit", "fail", "power.on", "Over-current")]
    [InlineData("wrong-dmd", "fail", "identity.read", "dmd_id")]
    [InlineData("wrong-controller", "fail", "identity.read", "controller_id")]
    [InlineData("dmd-training", "fail", "status.read", "dmd_training_error")]
    [InlineData("led-driver-error", "fail", "status.read", "green_led_error")]
    [InlineData("follower-silent", "fail", "status.read", "follower_answered")]
    [InlineData("flash-bit-error", "fail", "firmware.flash", "failed on attempt 3")]
    [InlineData("hot", "fail", "temperature.read", "limit 15 to 60")]
    [InlineData("no-thermistor", "fail", "temperature.read", "rejected temperature")]
    [InlineData("dmd-training-hole", "fail", "dmd.training", "training_holes")]
    [InlineData("dead-blue-led", "fail", "white.calibrate", "blue LED")]
    [InlineData("weak-green-led", "fail", "white.calibrate", "green LED is too weak")]
    [InlineData("light-leak", "error", "white.calibrate", "light leak")]
    [InlineData("colorimeter-silent", "error", "The simulated colorimeter", "did not answer")]
    [InlineData("supply-silent", "error", "The simulated supply", "could not be confirmed off")]
    public async Task Each_defect_gets_its_verdict_and_its_cause(string fault, string verdict, string where, string cause)
    {
        rig.Insert(LightEngineBench.Faults.Single(each => each.Name == fault));
        var run = (await rig.RunAsync()).Expect(Names.Parse<Verdict>(verdict));

        var first = Station.Cli.RunText.Causes(run).First();
        Assert.StartsWith(where, first);
        Assert.Contains(cause, first);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task Every_reading_of_the_disputed_protocol_passes()
    {
        rig.Product.Replace("device: dlpc3437", "device: dlpc3437\ncontroller: { address: 0x1D, d2_length: 8, d3_length: 2 }");
        rig.Bench.Variant = new()
        {
            Address = 0x1D,
            ControllerId = 9,
            SoftwareVersionLength = 8,
            CommunicationStatusLength = 2,
            TrainingProfile = TrainingProfileForm.Alone,
            DataType = DataTypeForm.ShortOnly,
            HoldsFlashError = true,
        };

        (await rig.RunAsync()).Expect(Verdict.Pass);
    }

    [Fact]
    public async Task A_short_circuit_is_never_given_PROJ_ON()
    {
        rig.Insert(Fault.ShortCircuit);
        await rig.RunAsync();
        Assert.DoesNotContain(rig.Transfers, columns => columns[3] == "PROJ_ON=1");
    }

    [Fact]
    public async Task A_standby_current_out_of_limits_stops_the_start()
    {
        rig.Product.Replace("standby_current: { max: 0.1 }", "standby_current: { max: 0.01 }");
        (await rig.RunAsync()).Expect(Verdict.Fail);
        Assert.DoesNotContain(rig.Transfers, columns => columns[3] == "PROJ_ON=1");
    }

    [Fact]
    public async Task The_socket_switches_off_in_order_when_the_sequence_has_no_teardown()
    {
        rig.Product.Replace("teardown:\n  - do: power.off", "");
        (await rig.RunAsync()).Expect(Verdict.Pass);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task A_status_bit_fails_the_unit_even_with_no_status_step()
    {
        rig.Product.Replace("  - do: status.read", "");
        rig.Insert(Fault.LedDriverError);

        Assert.Contains("green_led_error", (await rig.RunAsync()).Expect(Verdict.Fail).Step("firmware.flash").Message);
    }

    [Fact]
    public async Task A_retry_does_not_clear_a_status_bit_that_the_controller_reports_only_once()
    {
        rig.Product.WithSequence(ProductFolder.Powered + "  - { do: status.read, retries: 1, retry_on: failure }");
        rig.Insert(Fault.WrongDmd);

        Assert.Contains("dmd_device_error", (await rig.RunAsync()).Expect(Verdict.Fail).Measurement("status_faults").Value.Text);
    }

    [Fact]
    public async Task A_step_on_a_unit_that_the_sequence_switched_off_is_not_the_units_failure()
    {
        rig.Product.WithSequence(ProductFolder.Powered + "  - do: power.off\n  - do: temperature.read");
        Assert.Contains("not running", (await rig.RunAsync()).Expect(Verdict.Error).Step("temperature.read").Message);
    }

    [Fact]
    public async Task A_narrow_training_window_is_measured_and_drawn()
    {
        rig.Product.WithSequence(ProductFolder.Powered + "  - do: dmd.training");
        var narrow = rig.Insert(Fault.DmdTraining).Training.Single(pair => pair.Failed);

        var run = (await rig.RunAsync()).Expect(Verdict.Fail);

        Assert.Equal(narrow.High - narrow.Low + 1, run.Number($"training_width_{"abcdefgh"[narrow.Pair]}"));
        var windows = Assert.Single(run.Step("dmd.training").Figures.OfType<WindowsFigure>()).Windows;
        Assert.Equal((8, $"{"ABCDEFGH"[narrow.Pair]}"), (windows.Count, windows.Single(window => window.Verdict == Verdict.Fail).Name));
    }
}
