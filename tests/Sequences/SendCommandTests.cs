using Station.Hosting;
using Station.Simulation;

namespace Station.Tests.Sequences;

public class SendCommandTests
{
    [Theory]
    [InlineData("{ min: -6, max: -4 }", "pass")]
    [InlineData("{ min: 0 }", "fail")]
    public async Task What_one_step_writes_another_can_read_and_judge(string limit, string verdict)
    {
        using var rig = new EngineRig(
            $$"""
              - do: device.command
                with: { command: keystone-pitch, values: { pitch: -5 } }
              - do: device.command
                with: { command: keystone-pitch }
                limits: { pitch: {{limit}} }
            """);
        var run = (await rig.RunAsync()).Expect(Names.Parse<Verdict>(verdict));
        Assert.Equal((-5, "°"), (run.Number("pitch"), run.Measurement("pitch").Unit));
        Assert.Contains("BB 00 FB", rig.Written);
    }

    [Fact]
    public async Task A_read_takes_parameters_and_its_flags_and_choices_take_limits()
    {
        using var rig = new EngineRig(
            """
              - do: device.command
                with: { command: training, values: { pair: c } }
                prefix: c
                limits: { error: { equals: false }, pair: { equals: c }, high: { min: 30 } }
            """);
        Assert.Equal("c", (await rig.RunAsync()).Expect(Verdict.Pass).Measurement("c_pair").Value.Text);
    }

    [Theory]
    [InlineData("foreground: { equals: red }", "pass")]
    [InlineData("across: { min: 0 }", "fail")]
    public async Task A_field_that_the_reply_lacks_fails_only_if_it_has_a_limit(string limit, string verdict)
    {
        using var rig = new EngineRig(
            $$"""
              - do: device.command
                with: { command: test-pattern, values: { pattern: solid, foreground: red } }
              - do: device.command
                with: { command: test-pattern }
                limits: { {{limit}} }
            """);
        Assert.Equal("none", (await rig.RunAsync()).Expect(Names.Parse<Verdict>(verdict)).Measurement("across").Value.Text);
    }

    [Fact]
    public async Task A_fault_bit_that_the_step_read_away_still_fails_the_unit()
    {
        using var rig = new EngineRig("  - { do: device.command, with: { command: system-status } }");
        rig.Insert(Fault.DmdTraining);
        Assert.Contains("dmd_training_error", (await rig.RunAsync()).Expect(Verdict.Fail).Step("device.command").Message);
    }

    [Fact]
    public async Task A_dangerous_command_is_sent_when_forced()
    {
        using var rig = new EngineRig(
            "  - { do: device.command, with: { command: mirror-lock, values: { state: unlocked }, force: true } }");
        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Contains("39 02", rig.Written);
    }

    [Theory]
    [InlineData("with: { command: temprature }", "Did you mean 'temperature'?")]
    [InlineData("with: { command: keystone-pitch, values: { pich: 1 } }", "Did you mean 'pitch'?")]
    [InlineData("with: { command: keystone-pitch, values: { pitch: 41 } }", "-40 to 40")]
    [InlineData("with: { command: keystone-pitch, values: [1] }", "'key: value' pairs")]
    [InlineData("with: { command: training }", "'pair' is missing")]
    [InlineData("with: { command: led-current, values: { red: 801, green: 1, blue: 1 } }", "the ceiling")]
    [InlineData("with: { command: flash-erase }", "force: true")]
    [InlineData("with: { command: temperature }, limits: { temprature: { min: 0 } }", "Did you mean 'temperature'?")]
    public void A_mistake_is_refused_when_the_sequence_loads(string entry, string cause)
    {
        using var product = new ProductFolder().WithSequence(ProductFolder.Powered + $"  - {{ do: device.command, {entry} }}");
        var message = Assert.Throws<BadInputException>(() => Setup.LoadSequence(product.Sequence)).Message;
        Assert.Contains("sequence.yaml:10: ", message);
        Assert.Contains(cause, message);
    }
}
