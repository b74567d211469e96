using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <param name="Light">The last reading, which is of these gains.</param>
/// <param name="Obstacle">Why the search stopped short of the middle of the tolerance, if it did.</param>
internal sealed record GainsFound(Rgb Gains, Tristimulus Light, string? Obstacle);

/// <summary>Measures the primaries and how the gains move them, and then corrects on white, as bright as the gains allow.</summary>
internal sealed class GainSearch(StepContext step, GainTarget target)
{
    /// <summary>The first white, the primaries and the probe, and then the corrections.</summary>
    public const int MostReadings = 5 + WhiteSearch.MostWhiteReadings;

    // Light follows a gain by a power of about 1 or, through a gamma, 2. The meter's noise alone gives under 0.1.
    private const double LeastExponent = 0.3;

    // Red and blue are judged against green, since a display's power limiter moves all three together.
    private static readonly Rgb Probe = new(0.8, 1, 0.8);
    private static readonly Rgb FullDuty = Rgb.All(1);

    private readonly IWhiteGains unit = step.Use<IWhiteGains>();
    private readonly LightMeter meter = step.Use<LightMeter>();

    public int Readings { get; private set; }

    /// <param name="first">The white at the starting gains, which the unit still has.</param>
    /// <exception cref="UnitFailureException">A colour gives no light, a gain does nothing, or no mixture is the target.</exception>
    public async Task<GainsFound> RunAsync(Tristimulus first)
    {
        var (model, wanted) = (await LearnAsync(first), target.Colour.At(1));
        for (var corrections = 1; ; corrections++)
        {
            // The weakest colour goes to its highest gain, and the others follow it.
            var (weakest, level) = model.Reach(wanted, target.Highest, FullDuty).Values.Index().MinBy(each => each.Item);
            var ideal = target.InSteps(model.CodesFor(wanted * level, FullDuty));
            var gains = target.Permitted(ideal);
            var light = await ReadWhiteAsync(gains);
            if (target.Miss(light) <= WhiteSearch.NearEnough)
            {
                return new(gains, light, Obstacle: null);
            }

            // The first try rests on the probe alone, which is too little to give up on.
            if (gains != ideal && corrections > 1)
            {
                return new(gains, light, $"This white is out of reach of gains from {(Value)target.Min} to {(Value)target.Max}. "
                    + $"The {Rgb.Names[weakest]} is too weak: the others outshine it even at its highest gain.");
            }

            if (corrections == WhiteSearch.MostWhiteReadings)
            {
                return new(gains, light,
                    $"The white did not come within tolerance in {Readings} readings. Check that the light is steady.");
            }

            model = model with { Codes = gains, FluxPerDuty = Shares(model, light) };
        }
    }

    public async Task<Tristimulus> ReadWhiteAsync(Rgb gains)
    {
        await unit.SetGainsAsync(gains, step.Cancellation);
        return await ReadAsync(ScreenColour.White);
    }

    public async Task<Tristimulus> ReadAsync(ScreenColour colour)
    {
        step.Report($"reading {colour.Name()}");
        await unit.ShowAsync(colour, step.Cancellation);
        await step.WaitAsync(target.Settle);
        Readings++;
        return await meter.ReadAsync(step.Cancellation) ?? throw LightMeter.TooDark($"The {colour.Name()} picture");
    }

    private static Rgb Shares(LedModel model, Tristimulus white) => model.Split(white) is var shares && shares.Lacking is { } colour
        ? throw new UnitFailureException($"The white has no {colour} in it.")
        : shares;

    /// <summary>
    /// The probe is made even on a white that is right already, or a unit whose gains do nothing could pass by luck.
    /// </summary>
    private async Task<LedModel> LearnAsync(Tristimulus first)
    {
        List<Tristimulus> primaries = [];
        foreach (var primary in WhiteSearch.Primaries)
        {
            primaries.Add(await ReadAsync(primary));
        }

        var model = LedModel.FromPrimaries(primaries, target.Start, FullDuty);
        if (model.Split(target.Colour.At(1)).Lacking is { } surplus)
        {
            throw new UnitFailureException(
                $"The {surplus} would have to give less than no light: the target is outside what this unit can mix.");
        }

        var (before, probe) = (Shares(model, first), target.InSteps(target.Start * Probe));
        var change = Shares(model, await ReadWhiteAsync(probe)) / before;
        var (red, blue) = (Exponent(0), Exponent(2));
        return model with { FluxPerDuty = before, Exponents = new(red, (red + blue) / 2, blue) };

        double Exponent(int colour)
        {
            var (from, to) = (target.Start[colour], probe[colour]);
            var exponent = Math.Log(change[colour] / change.Green) / Math.Log(to / from);
            return exponent >= LeastExponent ? exponent : throw new UnitFailureException(
                $"The {Rgb.Names[colour]} gain has no effect: the white barely moved when it went from {(Value)from} to {(Value)to}. "
                + "If every unit fails so, the gains may not act on the picture that is measured.");
        }
    }
}
