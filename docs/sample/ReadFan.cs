namespace Lamps;

internal sealed class ReadFan(StepSettings with) : CustomStep
{
    private static readonly Quantity Speed = Quantity.Number("fan_speed", "rpm");
    private readonly int fan = with.WholeNumber("fan", min: 1, max: 2);

    public override IReadOnlyList<Quantity> Measures => [Speed];

    public override async Task RunAsync(StepContext context) => context.Measure(Speed, await context.Use<Lamp>().ReadFanAsync(fan));
}
