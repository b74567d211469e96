namespace Station.Tests.Support;

/// <summary>Short ways into a record.</summary>
internal static class RunRecords
{
    public static StepRecord Step(this RunRecord run, string name) => run.Steps.Single(step => step.Name == name);

    public static Measurement Measurement(this RunRecord run, string name) =>
        run.Steps.SelectMany(step => step.Measurements).Single(measurement => measurement.Name == name);

    public static double Number(this RunRecord run, string name) => run.Measurement(name).Value.Number!.Value;

    /// <summary>Fails with the run's own explanation if the verdict is another.</summary>
    public static RunRecord Expect(this RunRecord run, Verdict verdict)
    {
        Assert.True(
            run.Verdict == verdict, $"Expected {verdict}, got {run.Verdict}. {string.Join(" | ", Station.Cli.RunText.Causes(run))}");
        return run;
    }
}
