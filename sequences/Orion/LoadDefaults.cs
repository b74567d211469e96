using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Puts every picture control back to its built-in value.</summary>
internal sealed class LoadDefaults : IStep
{
    public static readonly StepType Type = new("defaults.load", source => new LoadDefaults(source), typeof(Orion));

    private LoadDefaults(StepSource source)
    {
        Timeout = MainsProduct.Margin + 2 * OrionProduct.ProfileOf(source).LoadTime;
        if (source.Sequence.Steps.Find(planned => planned.Step is CalibrateVideo or BalanceWhite) is { } calibration)
        {
            source.With.Refuse($"defaults.load would undo '{calibration.Name}'. Put it before that step.");
        }
    }

    public TimeSpan Timeout { get; }

    public Task RunAsync(StepContext step) => step.Use<Orion>().LoadDefaultsAsync(step.Cancellation);
}
