using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Judges every status bit, including those that an earlier read has already cleared.</summary>
internal sealed class ReadStatus(LightEngine engine) : IStep
{
    public static readonly StepType Type = new(
        "status.read", source => new ReadStatus(LightEngine.Needing(source, Dlpc34xxCapability.Status)),
        typeof(UnitHealth), typeof(Dlpc34xx));

    private const string None = "none";

    private static readonly Quantity Faults = Quantity.Text("status_faults") with { Limit = new() { EqualTo = None } };
    private static readonly Quantity Ready = Quantity.Check("controller_ready");
    private static readonly Quantity Follower = Quantity.Check("follower_answered");

    private readonly Quantity dual = Quantity.Check("dual_controller") with { Limit = new() { EqualTo = engine.Board.IsDual } };

    public IReadOnlyList<Quantity> Measures => engine.Board.IsDual ? [Faults, Ready, dual, Follower] : [Faults, Ready, dual];

    public async Task RunAsync(StepContext step)
    {
        var (state, system, faults) = await step.Use<UnitHealth>().ReadAsync(step.Cancellation);
        step.Measure(Faults, faults is [] ? None : string.Join(", ", faults));
        step.Measure(Ready, state is { IsRunning: true, IsErasing: false });
        step.Measure(dual, system.IsDualController);
        if (engine.Board.IsDual)
        {
            step.Measure(Follower, system.FollowerAnswered);
        }

        // The run will probably stop here, and whoever repairs the unit needs to know which pair it was.
        if (faults.Contains("dmd_training_error") && engine.Profile.Has(Dlpc34xxCapability.Training))
        {
            step.Draw(DmdTraining.Figure(
                await step.Use<Dlpc34xx>().ReadTrainingAsync(step.Cancellation), PairTraining.MinWidth, _ => true));
        }
    }
}
