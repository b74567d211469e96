using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>The colorimeter in its fixture: lux become lumens by the picture's area, with the product's correction applied.</summary>
/// <param name="PictureArea">In m², at the head.</param>
internal sealed record LightMeter(Cl200a Colorimeter, double PictureArea, ColourCorrection Correction, LastReading Last)
{
    /// <param name="what">Such as "The blue LED".</param>
    public static UnitFailureException TooDark(string what) =>
        new($"{what} gives too little light to measure. If every unit fails so, check that the colorimeter is uncapped and near enough.");

    public async Task<double> ReadLuxAsync(CancellationToken cancellation) => (await MeasureAsync(cancellation)).Lux;

    /// <summary>In lumens. Null when it is too dark to tell the colour.</summary>
    public async Task<Tristimulus?> ReadAsync(CancellationToken cancellation) =>
        await MeasureAsync(cancellation) is { Colour: { } colour, Lux: > 0 and var lux }
            ? Correction.Apply(colour.At(lux * PictureArea))
            : null;

    private async Task<LightReading> MeasureAsync(CancellationToken cancellation) =>
        (await Last.FreshAsync(async () => [await Colorimeter.MeasureAsync(cancellation)]))[0];
}
