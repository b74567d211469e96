using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Reads full white at 9 or 13 points on one trigger, for nine-point lumens and uniformity.</summary>
internal sealed class MeasureUniformity : IStep
{
    public static readonly StepType Type =
        new("uniformity.measure", source => new MeasureUniformity(source), [.. WhiteBench.Uses, typeof(ZoneMeter)]);

    // Stray light of this share of the white is about the meter's own noise.
    private const double UsualDarkShare = 0.005;

    // Below this the meter cannot tell a colour, and a picture is no picture.
    private const double LeastLux = 5;

    private static readonly Quantity Dark = new("uniformity_dark_lux", "lx");
    private static readonly Quantity Lumens = new("nine_point_lumens", "lm");
    private static readonly Quantity Uniformity = new("uniformity", "%"), CornerRatio = new("corner_ratio", "%");
    private static readonly Quantity Plus = new("uniformity_plus", "%"), Minus = new("uniformity_minus", "%");

    private readonly Quantity[] points;
    private readonly WhiteTarget? white;
    private readonly Settling settling;
    private readonly double? maxDark;

    private MeasureUniformity(StepSource source)
    {
        var (with, engine) = (source.With, (LightEngine)source.Sequence.Device!);
        var count = with.Optional("points")?.OneOf(NinePoint.Zones, NinePoint.WithCorners) ?? NinePoint.Zones;
        points = [.. Enumerable.Range(1, count).Select(point => new Quantity($"point_{point}_lux", "lx"))];
        maxDark = with.Optional("max_dark_lux")?.Number(0, 1000);

        var currents = with.Optional("currents")?.Choice<Currents>();
        var last = source.Sequence.Steps.Select(planned => planned.Step).OfType<CalibrateWhite>().LastOrDefault();
        white = currents == Currents.Present ? null : last?.Target;
        settling = last?.Target.Settling ?? new(TimeSpan.FromSeconds(engine.HasThermistor ? 1 : 5), Drift: 0.2, engine.HasThermistor);
        if (currents == Currents.Calibrated && last is null)
        {
            with.Refuse("'currents: calibrated' needs a white.calibrate step before this one.");
        }

        if (engine.Profile.Leds is null)
        {
            with.Refuse("uniformity.measure lights the LEDs, so it needs their ceiling. Add 'led' at the top of the file.");
        }
    }

    private enum Currents
    {
        /// <summary>Those of the nearest white.calibrate before this step. The default, if there is one.</summary>
        Calibrated,
        Present,
    }

    public int Points => points.Length;

    public IReadOnlyList<Quantity> Measures => [Dark, .. points, Lumens, Uniformity, CornerRatio, Plus, Minus];

    public TimeSpan Timeout => TimeSpan.FromMinutes(2) + settling.Longest;

    public async Task RunAsync(StepContext step)
    {
        var (unit, meter) = (step.Use<Dlpc34xx>(), step.Use<ZoneMeter>().With(Points));
        var (look, codes) = await ChooseCurrentsAsync(step, unit);

        step.Report("reading the dark");
        await unit.EnableLedsAsync(red: false, green: false, blue: false, step.Cancellation);
        await meter.Heads.SetUpAsync(step.Cancellation);
        var dark = (await meter.ReadLuxAsync(step.Cancellation)).Index().MaxBy(point => point.Item);

        await new WhiteBench(step, settling).LightAsync(look, codes);
        step.Report($"reading {Points} points");
        var picture = new NinePoint(await meter.ReadLuxAsync(step.Cancellation), meter.PictureArea);
        if (picture.MeanLux < LeastLux)
        {
            throw new UnitFailureException(
                $"The white picture gives too little light to measure, at the codes {codes}. "
                + "If every unit fails so, check that the colorimeter's heads are uncapped and near enough.");
        }

        var darkest = maxDark ?? UsualDarkShare * picture.MeanLux;
        if (dark.Item > darkest)
        {
            throw new StationFaultException(
                $"Point {dark.Index + 1} sees {(Value)Math.Round(dark.Item, 2)} lx with the LEDs off, and {(Value)Math.Round(darkest, 2)} lx "
                + "is the most allowed. Close the fixture and look for a light leak.");
        }

        // Rounding takes away only the noise of floating point: the meter gives four digits.
        double[] values = [dark.Item, .. picture.Lux, picture.Lumens, picture.Uniformity, picture.CornerRatio, picture.Plus, picture.Minus];
        foreach (var (quantity, value) in Measures.Zip(values))
        {
            step.Measure(quantity, Math.Round(value, 4));
        }

        await step.Use<UnitHealth>().RequireAsync("on full white", step.Cancellation);
    }

    private async Task<(int Look, LedCodes Codes)> ChooseCurrentsAsync(StepContext step, Dlpc34xx unit)
    {
        if (white is null)
        {
            return (await unit.ReadLookAsync(step.Cancellation), await unit.ReadLedCurrentAsync(step.Cancellation));
        }

        return step.Received<CalibratedWhite>().FirstOrDefault(each => ReferenceEquals(each.Target, white)) is { } calibrated
            ? (calibrated.Look, calibrated.Codes)
            : throw new StationFaultException("The white before this step was not calibrated in this run, so there are no currents to use.");
    }
}
