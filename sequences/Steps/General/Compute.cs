using Station.Executive;

namespace Station.Sequences;

/// <summary>Works out one measurement, named after the step, from earlier ones.</summary>
internal sealed class Compute(StepSource source) : IStep
{
    public static readonly StepType Type = new("compute", source => new Compute(source));

    private readonly Expression? expression = source.Sequence.Expression(source.With.Required("expression"));
    private readonly Quantity result = new(source.Name, source.With.Optional("unit")?.Text(), ValueKind.Any);

    public IReadOnlyList<Quantity> Measures => [result];

    public Task RunAsync(StepContext step)
    {
        step.Measure(result, expression!.Evaluate(step.Earlier));
        return Task.CompletedTask;
    }
}
