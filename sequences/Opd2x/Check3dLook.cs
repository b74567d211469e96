using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Checks that the 3D look can be selected, and returns to the look that was in use.</summary>
internal sealed class Check3dLook(StepSource source) : IStep
{
    public static readonly StepType Type =
        new("3d.check", source => new Check3dLook(source), typeof(Opd2xDisplay), typeof(Dlpc34xx), typeof(UnitHealth));

    private static readonly Quantity Selected = Quantity.Check("look_3d_selected");

    private readonly int look = source.With.Optional("look")?.Integer(1, byte.MaxValue) ?? 8;
    private readonly string? dominantEye = source.With.Optional("dominant_eye")?.Choice(["left", "right"]);
    private readonly bool boardIsFixtures = LightEngine.Of(source).Board.IsFixtures;

    public IReadOnlyList<Quantity> Measures => [Selected];

    public async Task RunAsync(StepContext step)
    {
        var unit = step.Use<Dlpc34xx>();
        var earlier = await unit.ReadLookAsync(step.Cancellation);
        var refusal = await TryAsync(unit, step.Use<Opd2xDisplay>(), step.Cancellation);
        await unit.SelectLookAsync(earlier, step.Cancellation);
        if (refusal is not null && boardIsFixtures)
        {
            throw new StationFaultException(
                $"The fixture's controller board does not run 3D look {look}. Give it firmware that has one. {refusal}");
        }

        step.Measure(Selected, refusal is null);
        if (refusal is not null)
        {
            throw new UnitFailureException($"The unit does not run 3D look {look}. {refusal}");
        }

        await step.Use<UnitHealth>().RequireAsync("after the 3D look", step.Cancellation);
    }

    /// <returns>What went wrong, or null.</returns>
    private async Task<string?> TryAsync(Dlpc34xx unit, Opd2xDisplay display, CancellationToken cancellation)
    {
        try
        {
            await unit.SelectLookAsync(look, cancellation);
            if (dominantEye is not null)
            {
                await display.Set3dAsync(dominantEye, cancellation);
                await display.Set3dAsync(null, cancellation);
            }

            return null;
        }
        catch (UnitFailureException refusal)
        {
            return refusal.Message;
        }
    }
}
