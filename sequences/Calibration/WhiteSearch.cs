using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

internal enum WhiteMethod
{
    /// <summary>White alone, split by the product's nominal primaries.</summary>
    White,

    /// <summary>The unit's own primaries were measured first.</summary>
    Primaries,

    /// <summary>White alone did not get there, so the primaries were measured after all.</summary>
    Fallback,
}

/// <param name="Light">The last reading, which is of this look and these codes.</param>
/// <param name="Changes">Of the codes and the flux since the first reading, from which exponents are learned.</param>
internal sealed record WhiteFound(WhiteMethod Method, int Look, LedCodes Codes, Tristimulus Light, (Rgb OfCode, Rgb OfFlux) Changes)
{
    /// <summary>Why the search stopped short of the middle of the tolerance, if it did.</summary>
    public string? Obstacle { get; init; }
}

/// <summary>
/// Corrects the codes on white until a reading is well inside tolerance. Nominal primaries and learned starts only steer: what is
/// kept has always been read, and no unit is failed before its own primaries have been measured.
/// </summary>
/// <param name="duties">Of each permitted look.</param>
internal sealed class WhiteSearch(
    WhiteBench bench, WhiteTarget target, IReadOnlyDictionary<int, Rgb> duties, LedCodes ceiling, WhiteStart start)
{
    public const int MostWhiteReadings = 8, MostOnWhiteAlone = 5;

    // Stopping this far inside the tolerance leaves room for the meter's noise, here and when the white is confirmed.
    public const double NearEnough = 0.5;

    // The same for LEDs, whose every reading costs seconds of settling. It leaves over 2.5 sigmas of the meter's noise in level.
    private const double NearEnoughForLeds = 0.6;

    // A learned look is left for one that needs no more than this share of its load, since a change of look may cost a reading.
    private const double WorthAnotherLook = 0.85;

    public static readonly ScreenColour[] Primaries = [ScreenColour.Red, ScreenColour.Green, ScreenColour.Blue];

    private readonly LedCodes first = Rgb.Of(start.Codes).ToCodes(ceiling);

    /// <summary>So far, of white and of the primaries.</summary>
    public int Readings { get; private set; }

    /// <param name="nominal">The product's red, green and blue, if it gives them.</param>
    /// <exception cref="UnitFailureException">A colour gives no light, or no mixture of the three is the target.</exception>
    public async Task<WhiteFound> RunAsync(IReadOnlyList<Chromaticity>? nominal) =>
        nominal is null ? await ByPrimariesAsync(WhiteMethod.Primaries)
        : await OnWhiteAloneAsync(nominal) ?? await ByPrimariesAsync(WhiteMethod.Fallback);

    private async Task<WhiteFound?> OnWhiteAloneAsync(IReadOnlyList<Chromaticity> nominal)
    {
        var light = await ReadWhiteAsync(start.Look, first);
        if (target.Miss(light) <= NearEnoughForLeds)
        {
            return new(WhiteMethod.White, start.Look, first, light, default);
        }

        var model = LedModel.FromWhite(nominal, light, Rgb.Of(first), duties[start.Look]);
        return (model.FluxPerDuty.Lacking ?? model.Split(target.Light).Lacking) is null
            && await CorrectAsync(WhiteMethod.White, model, MostOnWhiteAlone - 1) is { Obstacle: null } found ? found : null;
    }

    private async Task<WhiteFound> ByPrimariesAsync(WhiteMethod method)
    {
        // The curtain picks the colour, so that all three LEDs stay lit and as warm as they will be in white.
        await bench.LightAsync(start.Look, first);
        List<Tristimulus> readings = [];
        foreach (var colour in Primaries)
        {
            readings.Add(await ReadAsync(colour));
        }

        var model = LedModel.FromPrimaries(readings, Rgb.Of(first), duties[start.Look]);
        return model.Split(target.Light).Lacking is { } lacking
            ? throw new UnitFailureException(
                $"The {lacking} LED would have to give less than no light: the target is outside what these LEDs can mix.")
            : await CorrectAsync(method, model, MostWhiteReadings);
    }

    private async Task<WhiteFound> CorrectAsync(WhiteMethod method, LedModel origin, int mostWhites)
    {
        var model = origin with { Exponents = Rgb.Of(start.Exponents) };
        Rgb Load(int look) => model.CodesFor(target.Light, duties[look]) / Rgb.Of(ceiling);
        int Best() => duties.Keys.MinBy(each => Load(each).Max);

        // The best look leaves its hardest-worked LED the most room. It is kept for as long as it can reach the target.
        var staysPut = start.LearnedFrom > 0 && Load(start.Look).Max <= Math.Min(1, Load(Best()).Max / WorthAnotherLook);
        var look = staysPut ? start.Look : Best();
        for (var whites = 1; ; whites++)
        {
            var codes = model.CodesFor(target.Light, duties[look]).ToCodes(ceiling);
            var light = await ReadWhiteAsync(look, codes);
            var found = new WhiteFound(method, look, codes, light, default);
            if (model.Split(light).Lacking is { } dark)
            {
                return found with { Obstacle = $"The {dark} LED gave no light in the white." };
            }

            model = model.After(light, Rgb.Of(codes), duties[look]);
            if (target.Miss(light) <= NearEnoughForLeds)
            {
                return found with { Changes = model.ChangesSince(origin) };
            }

            look = Load(look).Max <= 1 ? look : Best();
            var load = Load(look);
            var weak =
                Enumerable.Range(0, 3).Where(colour => load[colour] > 1 && Rgb.Of(codes)[colour] == Rgb.Of(ceiling)[colour]).ToList();
            if (weak.Count > 0 && look == found.Look)
            {
                return found with { Obstacle = TooWeak(weak, load, look) };
            }

            if (whites == mostWhites)
            {
                var obstacle = $"The white did not come within tolerance in {Readings} readings. Check that the light is steady.";
                return found with { Obstacle = obstacle };
            }
        }
    }

    private async Task<Tristimulus> ReadWhiteAsync(int look, LedCodes codes)
    {
        await bench.LightAsync(look, codes);
        return await ReadAsync(ScreenColour.White);
    }

    private Task<Tristimulus> ReadAsync(ScreenColour colour)
    {
        Readings++;
        return bench.ReadAsync(colour);
    }

    private string TooWeak(List<int> weak, Rgb load, int look)
    {
        var (most, needed) = (Rgb.Of(ceiling), load * Rgb.Of(ceiling));
        var colours = weak.Select(colour =>
            $"The {Rgb.Names[colour]} LED is too weak: it would need about code {(Value)Math.Ceiling(needed[colour])}, "
            + $"and its ceiling is {(Value)most[colour]}.");
        return $"{(Value)target.Lumens} lm of this white is out of reach on look {look}, the best one permitted. "
            + string.Join(' ', colours);
    }
}
