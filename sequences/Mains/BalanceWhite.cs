using Station.Devices;
using Station.Domain;
using Station.Executive;
using static Station.Sequences.WhiteReading;

namespace Station.Sequences;

/// <summary>
/// Finds the gains that give one white point. The brightness is whatever they leave: it is measured, and not set.
/// </summary>
internal sealed class BalanceWhite : IStep
{
    public static readonly StepType Type =
        new("white.calibrate", source => new BalanceWhite(source), typeof(IWhiteGains), typeof(LightMeter));

    // The dark of a lamp projector includes its own black, so this is more than an LED engine is allowed.
    private const double UsualDarkShare = 0.005;

    private static readonly Quantity Readings = new("white_readings");
    private static readonly Quantity[] Gains = [.. Rgb.Names.Select(colour => new Quantity($"{colour}_gain"))];

    private readonly string name;
    private readonly GainTarget target;
    private readonly double? maxDark;
    private readonly bool projects;
    private readonly Quantity level;

    private BalanceWhite(StepSource source)
    {
        var (with, product) = (source.With, MainsProduct.Of(source));
        (name, target, projects) = (source.Name, GainTarget.Read(with, product.Gains), product.Offers(typeof(IWhiteField)));
        level = projects ? Lumens : new("lux", "lx");
        maxDark = with.Optional("max_dark_lux")?.Number(0, 1000);
        with.Optional("lumens")?.Refuse(
            $"this {product.Name}'s brightness is measured, not set. Put a limit on '{level.Name}' instead.");
        Timeout = 5 * MainsProduct.Margin + GainSearch.MostReadings * target.Settle
            + 2 * (product.LongestSwitchOn + product.LongestSwitchOff);
        if (source.Sequence.Steps.Exists(planned => planned.Step is SetBlanking))
        {
            source.Sequence.Warn(with.Line, "the white is calibrated after blanking, which may hide it from the colorimeter.");
        }
    }

    public IReadOnlyList<Quantity> Measures => [Dark, Correction, Readings, .. Gains, X, Y, Error, level];

    public TimeSpan Timeout { get; }

    private Quantity Error => WhiteTarget.ErrorWithin(target.Tolerance);

    public async Task RunAsync(StepContext step)
    {
        var (unit, meter) = (step.Use<IWhiteGains>(), step.Use<LightMeter>());
        var search = new GainSearch(step, target);
        step.Measure(Correction, meter.Correction.Description);

        step.Report("reading the dark");
        var dark = await unit.WhileDarkAsync(() => meter.ReadLuxAsync(step.Cancellation), step.Cancellation);
        var first = await search.ReadWhiteAsync(target.Start);
        var darkest = maxDark ?? UsualDarkShare * first.Y / meter.PictureArea;
        step.Measure(Dark, WhiteSource.RequireDark(dark, darkest, "The colorimeter"));

        var (gains, light, obstacle) = await search.RunAsync(first);
        step.Measure(Readings, search.Readings);
        if (target.Miss(light) <= 1)
        {
            step.Report("confirming the gains");
            step.Note(await unit.KeepGainsAsync(step.Cancellation));
            light = await search.ReadAsync(ScreenColour.White);
            obstacle ??= "The white was in tolerance, but not when it was read again. Check that the unit keeps its gains.";
        }

        foreach (var (quantity, gain) in Gains.Zip(gains.Values))
        {
            step.Measure(quantity, gain);
        }

        WhiteReading.Record(step, light, level, area: projects ? 1 : meter.PictureArea);
        step.Measure(Error, target.Colour.DistanceTo(light.Chromaticity));
        step.Draw(new WhitePointFigure(name, target.Colour, light.Chromaticity, target.Tolerance));
        if (target.Miss(light) > 1)
        {
            throw new UnitFailureException(obstacle!);
        }
    }
}
