using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>The colorimeter's heads across the picture: the nine zones row by row, then any in the four corners.</summary>
/// <param name="PictureArea">In m², at the heads.</param>
internal sealed record ZoneMeter(Cl200aHeads Heads, double PictureArea, ColourCorrection Correction, LastReading Last)
{
    /// <exception cref="StationFaultException">The socket has fewer heads.</exception>
    public ZoneMeter With(int points) => points <= Heads.Count
        ? this with { Heads = Heads.Take(points) }
        : throw new StationFaultException(
            $"The sequence measures {points} points, and the socket's colorimeter has heads on {Heads.Count}. "
            + "Name them in the station file.");

    /// <summary>Every point at the same moment, with the product's correction where there is light enough to tell the colour.</summary>
    public async Task<IReadOnlyList<double>> ReadLuxAsync(CancellationToken cancellation) =>
    [
        .. (await Last.FreshAsync(() => Heads.MeasureAsync(cancellation))).Select(reading =>
            reading is { Colour: { } colour, Lux: > 0 } ? Correction.Apply(colour.At(reading.Lux)).Y : reading.Lux),
    ];
}
