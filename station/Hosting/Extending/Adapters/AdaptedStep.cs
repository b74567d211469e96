using Station.Domain;
using Station.Executive;
using Station.Sequences;

namespace Station.Extending;

/// <summary>A team's step as the executive knows steps. What it declares is read once, at loading.</summary>
/// <param name="step">Null only in a sequence that was refused.</param>
internal sealed class AdaptedStep(CustomStep? step, Type[] uses) : IStep
{
    public IReadOnlyList<Executive.Quantity> Measures { get; } = [.. step?.Measures.Select(quantity => quantity.Inner) ?? []];

    public TimeSpan Timeout { get; } = step is null ? TimeSpan.Zero : Bounds.Checked(step.Timeout);

    public static StepType TypeOf(string name, Func<StepSettings, CustomStep> create, Type[] uses) => new(name, source =>
    {
        var settings = new StepSettings(source.With);
        try
        {
            var adapted = new AdaptedStep(create(settings), uses);
            return adapted.Measures.CountBy(quantity => quantity.Name).FirstOrDefault(each => each.Value > 1).Key is { } twice
                ? throw new InvalidOperationException($"It declares '{twice}' twice.")
                : adapted;
        }
        catch (Exception exception) when (exception is not BadInputException)
        {
            source.With.All();
            source.With.Refuse($"'{name}' cannot be made. {Outcome.Of(exception).Message}");
            return new AdaptedStep(null, uses);
        }
        finally
        {
            settings.Close();
        }
    }, uses);

    public Task RunAsync(Executive.StepContext context) => step!.RunAsync(new(context, uses));
}
