using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Judges every status bit, including those that an earlier read has already cleared.</summary>
internal sealed class ReadStatus : IStep
{
    public static readonly StepType Type = new("status.read", _ => new ReadStatus(), typeof(UnitHealth), typeof(Dlpc34xx));

    private const string None = "none";

    private static readonly Quantity Faults = Quantity.Text("status_faults") with { Limit = new() { EqualTo = None } };
    private static readonly Quantity Ready = Quantity.Check("controller_ready");
    private static readonly Quantity Dual = Quantity.Check("dual_controller");
    private static readonly Quantity Follower = Quantity.Check("follower_answered");

    public IReadOnlyList<Quantity> Measures => [Faults, Ready, Dual, Follower];

    public async Task RunAsync(StepContext step)
    {
        var (state, system, faults) = await step.Use<UnitHealth>().ReadAsync(step.Cancellation);
        step.Measure(Faults, faults is [] ? None : string.Join(", ", faults));
        step.Measure(Ready, state is { IsRunning: true, IsErasing: false });
        step.Measure(Dual, system.IsDualController);
        step.Measure(Follower, system.FollowerAnswered);

        // The run will probably stop here, and whoever repairs the unit needs to know which pair it was.
        if (faults.Contains("dmd_training_error"))
        {
            step.Draw(DmdTraining.Figure(await step.Use<Dlpc34xx>().ReadTrainingAsync(step.Cancellation), PairTraining.MinWidth, _ => true));
        }
    }
}
