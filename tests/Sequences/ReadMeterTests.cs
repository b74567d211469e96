namespace Station.Tests.Sequences;

public sealed class ReadMeterTests : IDisposable
{
    private const string PowerOn = "{ do: power.on, with: { volts: 19, amps: 3 } }";
    private const string Rail = "{ name: rail, do: meter.read, with: { function: volts }, limits: { rail: { min: 3.2, max: 3.4 } } }";

    private readonly EngineRig rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task Readings_take_their_steps_names_and_the_meter_is_in_the_record()
    {
        var run = await rig.RunStepsAsync("{ name: cold, do: meter.read, with: { function: ohms } }", PowerOn, Rail);

        Assert.Equal((Verdict.Pass, 4700), (run.Verdict, run.Number("cold")));
        Assert.Equal(("Ω", "V"), (run.Steps[0].Measurements[0].Unit, run.Steps[2].Measurements[0].Unit));
        Assert.Contains("multimeter", run.Instruments["meter"]);
    }

    [Fact]
    public async Task A_dead_rail_fails_and_an_overload_is_an_error()
    {
        Assert.Equal(Verdict.Fail, (await rig.RunStepsAsync(Rail)).Verdict);

        var run = await rig.RunStepsAsync(PowerOn, Rail.Replace("volts", "volts, range: 1"));
        Assert.Equal(Verdict.Error, run.Verdict);
        Assert.Contains("overload", run.Words());
    }
}
