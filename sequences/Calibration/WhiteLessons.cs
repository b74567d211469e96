using Station.Domain;

namespace Station.Sequences;

/// <summary>What a product's recent calibrations say about where the next should start.</summary>
internal static class WhiteLessons
{
    /// <summary>Enough to average out the units, and few enough to follow a change of lot.</summary>
    public const int Runs = 40;

    /// <summary>Null if none of them was for this target on a look that is still permitted.</summary>
    public static WhiteStart? StartFrom(IEnumerable<WhiteSearchFigure> recent, WhiteTarget target, IReadOnlyList<int> looks)
    {
        var alike =
            recent.Where(each => each.Target == target.Colour && each.Lumens == target.Lumens && looks.Contains(each.Look)).ToList();
        if (alike.GroupBy(each => each.Look).MaxBy(onLook => onLook.Count()) is not { } usual)
        {
            return null;
        }

        var codes = Rgb.Each(colour => usual.Select(each => each.Codes[colour]).Order().ElementAt(usual.Count() / 2));
        var exponents = Rgb.Each(colour =>
            LedModel.Fit(LedModel.UsualExponent, [.. alike.Select(each => (each.CodeChanges[colour], each.FluxChanges[colour]))]));
        return new(usual.Key, codes.Values, Rounded(exponents), alike.Count);
    }

    public static WhiteSearchFigure Of(string title, WhiteTarget target, WhiteStart start, WhiteFound found) => new(
        title, target.Colour, target.Lumens, start, found.Look, Rgb.Of(found.Codes).Values,
        Rounded(found.Changes.OfCode), Rounded(found.Changes.OfFlux));

    private static IReadOnlyList<double> Rounded(Rgb numbers) => [.. numbers.Values.Select(number => Math.Round(number, 4))];
}
