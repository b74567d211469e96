using Station.Domain;
using Station.Executive;
using static Station.Sequences.WhiteReading;

namespace Station.Sequences;

/// <summary>Measures the white as it is. Given a target, it also judges and draws the distance from it.</summary>
internal sealed class MeasureWhite : IStep
{
    public static readonly StepType[] Types =
        WhiteSource.Types("white.measure", (with, source) => new MeasureWhite(with, source), typeof(LightMeter));

    // Stray light of this share of the white shifts it by well under the meter's own accuracy.
    private const double UsualDarkShare = 0.005;

    private readonly WhiteSource source;
    private readonly double? maxDark;
    private readonly Chromaticity? target;
    private readonly Quantity error;

    private MeasureWhite(Settings with, WhiteSource source)
    {
        this.source = source;
        maxDark = with.Optional("max_dark_lux")?.Number(0, 1000);
        target = (with.Optional("x") ?? with.Optional("y") ?? with.Optional("tolerance")) is null ? null : WhiteTarget.ReadColour(with);
        error = WhiteTarget.ErrorWithin(target is null ? 0 : with.Required("tolerance").Number(0.0001, 0.1));
    }

    public IReadOnlyList<Quantity> Measures => [Dark, Correction, X, Y, Lumens, .. target is null ? Array.Empty<Quantity>() : [error]];

    public TimeSpan Timeout => TimeSpan.FromMinutes(2) + source.Longest;

    public async Task RunAsync(StepContext step)
    {
        var meter = step.Use<LightMeter>();
        var (dark, white) =
            await source.ReadAsync(step, () => meter.ReadLuxAsync(step.Cancellation), () => meter.ReadAsync(step.Cancellation));
        var light = white ?? throw LightMeter.TooDark("The white picture");

        step.Measure(Dark, WhiteSource.RequireDark(dark, maxDark ?? UsualDarkShare * light.Y / meter.PictureArea, "The colorimeter"));
        step.Measure(Correction, meter.Correction.Description);

        WhiteReading.Record(step, light, Lumens);
        if (target is { } colour)
        {
            var tolerance = step.Measure(error, colour.DistanceTo(light.Chromaticity)).Limit!.Max!.Value;
            step.Draw(new WhitePointFigure("White point", colour, light.Chromaticity, tolerance));
        }
    }
}
