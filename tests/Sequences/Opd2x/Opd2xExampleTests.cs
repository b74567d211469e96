using Station.Executive;
using Station.Hosting;
using Station.Simulation;
using static Station.Tests.Sequences.Opd2xRuns;

namespace Station.Tests.Sequences;

public sealed class Opd2xExampleTests
{
    [Theory]
    [InlineData("opd2xm", 0x1B, "1Bh")]
    [InlineData("opd2xm", 0x1D, "1Dh")]
    [InlineData("opd2x", 0x1B, "1Bh")]
    public async Task A_good_unit_passes_at_either_address_on_the_commands_of_the_notes_alone(string device, byte address, string recorded)
    {
        using var rig = Strict(device);
        rig.Insert().Variant = Opd2xDesign.Variant with { Address = address };

        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        rig.AssertSafelyOff();
        Assert.Equal(recorded, run.Measurement("i2c_address").Value.Text);
        Assert.Equal(["colorimeter", "meter", "supply"], run.Instruments.Keys);
        Assert.Subset(Opd2xDesign.Strict.Opcodes.ToHashSet(), rig.Written.Select(bytes => Hex.Bytes(bytes[..2])[0]).ToHashSet());
    }

    [Theory]
    [InlineData("opd2xm", "no-answer", "fail", "Nothing answers at I2C address 1Bh or 1Dh")]
    [InlineData("opd2xm", "short-circuit", "fail", "Over-current")]
    [InlineData("opd2xm", "hot", "fail", "limit 15 to 60")]
    [InlineData("opd2xm", "thermistor-open", "fail", "thermistor is open")]
    [InlineData("opd2xm", "thermistor-short", "fail", "thermistor is shorted")]
    [InlineData("opd2xm", "caic-stuck", "fail", "reads back method=caic")]
    [InlineData("opd2xm", "no-3d-look", "fail", "does not run 3D look 8")]
    [InlineData("opd2xm", "dead-blue-led", "fail", "blue LED")]
    [InlineData("opd2xm", "weak-green-led", "fail", "green LED is too weak")]
    [InlineData("opd2xm", "meter-silent", "error", "multimeter did not answer")]
    [InlineData("opd2x", "thermistor-open", "fail", "thermistor is open")]
    [InlineData("opd2x", "thermistor-short", "fail", "thermistor is shorted")]
    [InlineData("opd2x", "no-3d-look", "error", "fixture's controller board does not run 3D look 8")]
    public async Task Each_defect_gets_its_verdict_and_its_cause(string device, string fault, string verdict, string cause)
    {
        using var rig = Strict(device);
        rig.Insert(rig.Bench.Design.Faults.Single(each => each.Name == fault));

        var run = (await rig.RunAsync()).Expect(Names.Parse<Verdict>(verdict));

        Assert.Contains(cause, string.Join(' ', Station.Cli.RunText.Causes(run)));
        rig.AssertSafelyOff();
    }

    [Theory]
    [InlineData("opd2xm")]
    [InlineData("opd2x")]
    public async Task No_defect_escapes_and_each_is_blamed_on_its_owner(string device)
    {
        using var product = new ProductFolder(device);
        var setup = Setup.Load(product.Sequence, stationFile: null, socket: null);

        var coverage = await FaultCoverage.FindAsync(setup, seed: 1);

        coverage.GoodUnit.Expect(Verdict.Pass);
        Assert.Empty(setup.Family.Missing(setup.File, setup.Wiring));
        Assert.InRange(coverage.Trials.Count(trial => trial.Fault.IsUnits), 6, 20);
        Assert.All(coverage.Trials, trial => Assert.Equal(trial.Fault.IsUnits ? Verdict.Fail : Verdict.Error, trial.Verdict));
    }

    [Fact]
    public async Task A_named_address_is_the_only_one_tried()
    {
        using var rig = Strict();
        var run = (await rig.RunPoweredAsync("controller: { address: 0x1D }")).Expect(Verdict.Fail);
        Assert.Contains("Nothing answers at I2C address 1Dh,", run.Words());
    }

    [Fact]
    public async Task A_teardown_keeps_off_the_bus_after_a_start_that_timed_out()
    {
        using var rig = Strict();
        rig.Write("teardown: [{ do: pattern.show, with: { pattern: black } }]", PowerOn.Replace("limits:", "timeout: 2 s, limits:"));

        var run = (await rig.RunAsync()).Expect(Verdict.Error);

        Assert.Equal(Verdict.Pass, run.Step("pattern.show").Verdict);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task Stop_during_the_calibration_leaves_the_unit_safely_off()
    {
        using var rig = Strict();
        rig.OnEvent = news =>
        {
            if (news is StepProgressed { Activity: "reading green" })
            {
                rig.Stop.Stop(Ending.Operator);
            }
        };

        (await rig.RunAsync()).Expect(Verdict.Aborted);
        rig.AssertSafelyOff();
    }

    [Theory]
    [InlineData(false, "capabilities: []")]
    [InlineData(true, "capabilities: [status, ids, flash, splash, training, duty-cycles, led-limit, temperature]")]
    public async Task The_doctor_waits_by_time_and_finds_what_the_firmware_allows(bool isCapable, string line)
    {
        using var rig = isCapable ? Capable() : Strict();
        rig.Insert().Variant = Opd2xDesign.Variant with { Address = 0x1D };
        List<Finding> found = [];

        await new Doctor(rig.Wiring, rig.Clock, new("A", found.Add), default).ExamineAsync();
        var settings = await new UnitSurvey(rig.Wiring, rig.Clock, new("A", found.Add), default).RunAsync(new(19, 3));

        Assert.All(found, finding => Assert.True(finding.Ok, finding.Message));
        Assert.Contains("answers at 1Dh", found.Single(finding => finding.Check == "start-up").Message);
        Assert.StartsWith(line, settings[0]);
        rig.AssertSafelyOff();
    }
}
