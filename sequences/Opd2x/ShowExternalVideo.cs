using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Switches to the video input, and reads each setting back. Whether a signal arrives, the unit cannot say.</summary>
internal sealed class ShowExternalVideo(Settings with) : IStep
{
    public static readonly StepType Type =
        new("video.external", source => new ShowExternalVideo(source.With), typeof(Opd2xDisplay), typeof(UnitHealth));

    private static readonly Quantity Verified = Quantity.Check("video_settings_verified");

    private readonly int width = with.Optional("width")?.Integer(320, 1280) ?? Opd2xCommands.Width;
    private readonly int height = with.Optional("height")?.Integer(200, 800) ?? Opd2xCommands.Height;
    private readonly string format = with.Optional("format")?.Choice(Opd2xCommands.FormatNames) ?? "parallel-rgb888-24";

    public IReadOnlyList<Quantity> Measures => [Verified];

    public async Task RunAsync(StepContext step)
    {
        await step.Use<Opd2xDisplay>().ShowExternalVideoAsync(width, height, format, step.Cancellation);
        step.Measure(Verified, true);
        await step.Use<UnitHealth>().RequireAsync("on external video", step.Cancellation);
    }
}
