using Station.Domain;
using Station.Executive;

namespace Station.Web;

/// <summary>A socket's work on one scan, and how far it has come.</summary>
internal sealed record Work
{
    // Seconds by which a step may overrun before the time left is no longer believed.
    private const double Leeway = 5;

    public StopSignal Stop { get; } = new();

    /// <summary>Gives the run as it began, or else why none did.</summary>
    public TaskCompletionSource<RunRecord> Accepted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource Over { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>As it began. Null until the unit is accepted.</summary>
    public RunRecord? Run { get; init; }

    /// <summary>Of the step that is running, or -1 before the first.</summary>
    public int Position { get; private init; } = -1;

    public long StepBegan { get; init; }

    public StepProgressed? Activity { get; init; }

    public IReadOnlyList<StepRecord> Steps => Run?.Steps ?? [];

    public string? Step => Steps.ElementAtOrDefault(Position)?.Name;

    public Work At(string step, long now) => this with
    {
        Position = Enumerable.Range(Position + 1, Steps.Count - Position - 1).FirstOrDefault(at => Steps[at].Name == step, Position),
        StepBegan = now,
        Activity = null,
    };

    /// <param name="pace">The seconds that each step took for the last good unit. Without any, steps count alike.</param>
    /// <param name="inStep">The seconds that the present step has taken.</param>
    public (double Fraction, double? SecondsLeft) Estimate(IReadOnlyDictionary<string, double> pace, double inStep)
    {
        List<double> expected = [.. Steps.Select(step => pace.GetValueOrDefault(step.Name))];
        if (expected.Sum() is not (> 0 and var total))
        {
            return (Position < 0 ? 0 : (Position + (Activity?.Fraction ?? 0)) / Steps.Count, null);
        }

        var done = Position < 0 ? 0 : expected.Take(Position).Sum() + Math.Min(inStep, expected[Position]);
        var isOverdue = Position >= 0 && inStep > expected[Position] + Leeway;
        return (done / total, isOverdue ? null : total - done);
    }
}
