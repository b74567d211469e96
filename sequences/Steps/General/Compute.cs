using Station.Executive;

namespace Station.Sequences;

/// <summary>Works out one measurement, named after the step, from earlier ones.</summary>
internal sealed class Compute : IStep
{
    public static readonly StepType Type = new("compute", source => new Compute(source));

    private readonly Expression? expression;
    private readonly Quantity result;

    private Compute(StepSource source)
    {
        expression = source.Sequence.Expression(source.With.Required("expression"));
        result = new(source.Name, source.With.Optional("unit")?.Text(), expression?.Kind ?? ValueKind.Any);
    }

    public IReadOnlyList<Quantity> Measures => [result];

    public Task RunAsync(StepContext step)
    {
        step.Measure(result, expression!.Evaluate(step.Earlier));
        return Task.CompletedTask;
    }
}
