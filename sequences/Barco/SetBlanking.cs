using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Replaces the projector's mask. The shapes are checked at loading, and again against the panel that it reports.
/// </summary>
internal sealed class SetBlanking : IStep
{
    public static readonly StepType Type = new("blanking.set", source => new SetBlanking(source), typeof(Barco));

    private static readonly Quantity Accepted = new("blanking_shapes");

    private readonly List<BlankingShape> shapes;

    private SetBlanking(StepSource source)
    {
        var (profile, listed) = (BarcoProduct.ProfileOf(source), source.With.Required("shapes"));
        var lines = listed.List();
        shapes = [.. lines.Select(line => line.As(BlankingShape.Parse)).OfType<BlankingShape>()];
        if (shapes.Count == lines.Count && listed.Check(Checked) is not null && !shapes.Exists(shape => shape.IsHole))
        {
            source.Sequence.Warn(listed.Line, "the mask starts all blanked, so with no hole among the shapes it shows nothing.");
        }

        List<BlankingShape> Checked()
        {
            profile.Blanking.Require(shapes, profile.Panel);
            return shapes;
        }
    }

    public IReadOnlyList<Quantity> Measures => [Accepted];

    public async Task RunAsync(StepContext step)
    {
        await step.Use<Barco>().Picture.BlankAsync(shapes, step.Cancellation);
        step.Measure(Accepted, shapes.Count);
        step.Note("The projector accepted the shapes, drawn on a mask that starts all blanked. The mask cannot be read back.");
    }
}
