using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <param name="Light">The last reading, which is of this look and these codes.</param>
/// <param name="Obstacle">Why the search stopped short of the middle of the tolerance, if it did.</param>
internal sealed record WhiteFound(int Look, LedCodes Codes, Tristimulus Light, int Readings, string? Obstacle);

/// <summary>Measures red, green and blue, solves for the target, and then corrects on white until it is well inside tolerance.</summary>
internal sealed class WhiteSearch(WhiteBench bench, WhiteTarget target)
{
    public const int MostWhiteReadings = 8;

    // Stopping this far inside the tolerance leaves room for the meter's noise, here and when the white is confirmed.
    public const double NearEnough = 0.5;

    public static readonly ScreenColour[] Primaries = [ScreenColour.Red, ScreenColour.Green, ScreenColour.Blue];

    /// <param name="start">Where to measure the primaries. Half the ceiling by default.</param>
    /// <exception cref="UnitFailureException">A colour gives no light, or no mixture of the three is the target.</exception>
    public async Task<WhiteFound> RunAsync(IReadOnlyList<int> looks, LedCodes ceiling, LedCodes? start)
    {
        var duties = await bench.ReadDutyCyclesAsync(looks);
        var first = (start is { } given ? Rgb.Of(given) : Rgb.Of(ceiling) * Rgb.All(0.5)).ToCodes(ceiling);
        var model = await MeasurePrimariesAsync(looks[0], first, duties[looks[0]]);

        Rgb Load(int look) => model.CodesFor(target.Light, duties[look]) / Rgb.Of(ceiling);
        LedCodes CodesOn(int look) => model.CodesFor(target.Light, duties[look]).ToCodes(ceiling);

        // The best look leaves its hardest-worked LED the most room. It is kept for as long as it can reach the target.
        var look = looks.MinBy(each => Load(each).Max);
        var codes = CodesOn(look);
        for (var whites = 1; ; whites++)
        {
            await bench.LightAsync(look, codes);
            var light = await bench.ReadAsync(ScreenColour.White);
            var found = new WhiteFound(look, codes, light, Primaries.Length + whites, Obstacle: null);
            if (target.Miss(light) <= NearEnough)
            {
                return found;
            }

            RequireAllThree(model.Split(light), "gave no light in the white");
            model = model.After(light, Rgb.Of(codes), duties[look]);
            look = Load(look).Max <= 1 ? look : looks.MinBy(each => Load(each).Max);
            codes = CodesOn(look);

            var load = Load(look);
            var weak =
                Enumerable.Range(0, 3).Where(colour => load[colour] > 1 && Rgb.Of(found.Codes)[colour] == Rgb.Of(ceiling)[colour]).ToList();
            if (weak.Count > 0 && look == found.Look)
            {
                return found with { Obstacle = TooWeak(weak, load, ceiling, look) };
            }

            if (whites == MostWhiteReadings)
            {
                var obstacle = $"The white did not come within tolerance in {found.Readings} readings. Check that the light is steady.";
                return found with { Obstacle = obstacle };
            }
        }
    }

    private async Task<LedModel> MeasurePrimariesAsync(int look, LedCodes codes, Rgb duty)
    {
        // The curtain picks the colour, so that all three LEDs stay lit and as warm as they will be in white.
        await bench.LightAsync(look, codes);
        List<Tristimulus> readings = [];
        foreach (var colour in Primaries)
        {
            readings.Add(await bench.ReadAsync(colour));
        }

        var model = LedModel.FromPrimaries(readings, Rgb.Of(codes), duty);
        RequireAllThree(model.Split(target.Light), "would have to give less than no light: the target is outside what these LEDs can mix");
        return model;
    }

    private static void RequireAllThree(Rgb shares, string complaint)
    {
        if (shares.Lacking is { } colour)
        {
            throw new UnitFailureException($"The {colour} LED {complaint}.");
        }
    }

    private string TooWeak(List<int> weak, Rgb load, LedCodes ceiling, int look)
    {
        var (most, needed) = (Rgb.Of(ceiling), load * Rgb.Of(ceiling));
        var colours = weak.Select(colour =>
            $"The {Rgb.Names[colour]} LED is too weak: it would need about code {(Value)Math.Ceiling(needed[colour])}, "
            + $"and its ceiling is {(Value)most[colour]}.");
        return $"{(Value)target.Lumens} lm of this white is out of reach on look {look}, the best one permitted. "
            + string.Join(' ', colours);
    }
}
