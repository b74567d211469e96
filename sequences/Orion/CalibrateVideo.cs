using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>The set's auto-calibration, which trims its ADC against colour bars from outside.</summary>
internal sealed class CalibrateVideo : IStep
{
    public static readonly StepType Type = new("video.calibrate", source => new CalibrateVideo(source), typeof(Orion));

    private CalibrateVideo(StepSource source)
    {
        var profile = OrionProduct.ProfileOf(source);
        Timeout = MainsProduct.Margin + profile.StartTimeout + 2 * profile.AutoCalibrationTime;
        if (source.Sequence.Steps.Find(planned => planned.Step is BalanceWhite) is { } white)
        {
            source.With.Refuse($"video.calibrate would shift the white of '{white.Name}'. Put it before that step.");
        }
    }

    public TimeSpan Timeout { get; }

    public async Task RunAsync(StepContext step)
    {
        await step.Use<Orion>().AutoCalibrateAsync(step.Cancellation);
        step.Note("A signal was present. The set tells neither whether it was colour bars, nor how the calibration went.");
    }
}
