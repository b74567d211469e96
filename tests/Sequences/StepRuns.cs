namespace Station.Tests.Sequences;

/// <summary>Runs steps that are given one to a line, for tests that choose how the unit is powered.</summary>
internal static class StepRuns
{
    private const string Head = """
        product: LE-3310
        version: 1
        device: dlpc3437
        led: { pmic: dlpa3000, sense_ohms: 0.025, max_codes: [800, 900, 900] }
        steps:

        """;

    /// <summary>Saves a sequence of these steps, and returns its path.</summary>
    public static string Sequence(this EngineRig rig, params string[] steps) =>
        rig.Product.WithSequence(Head + string.Concat(steps.Select(step => $"  - {step}\n"))).Sequence;

    /// <summary>Whatever the verdict, the socket must end off and with the unit's bus free.</summary>
    public static async Task<RunRecord> RunStepsAsync(this EngineRig rig, params string[] steps)
    {
        rig.Sequence(steps);
        var run = await rig.RunAsync();
        Assert.Equal((false, false, true, false), (rig.Bench.SupplyIsOn, rig.Bench.ProjOn, rig.Bench.ResetZ, rig.Bench.SpiIsDriven));
        return run;
    }

    /// <summary>Every message and note in the record.</summary>
    public static string Words(this RunRecord run) =>
        string.Join('\n', [run.Message, .. run.Steps.SelectMany(step => step.Notes.Append(step.Message))]);
}
