namespace Station.Simulation;

/// <summary>How the picture dims away from its centre, where head 0 of the colorimeter is.</summary>
internal static class Vignetting
{
    public const int Heads = 13;

    private static readonly double[] Nominal = [1, 0.84, 0.93, 0.84, 0.90, 0.90, 0.84, 0.93, 0.84, 0.74, 0.74, 0.74, 0.74];

    /// <summary>The head on each measuring point: the nine zones row by row, then the four corners.</summary>
    public static IReadOnlyList<int> ZoneHeads { get; } = [1, 2, 3, 4, 0, 5, 6, 7, 8, 9, 10, 11, 12];

    /// <summary>Each head's share of the light at the centre.</summary>
    public static IReadOnlyList<double> Draw(Chance chance, bool darkCorner) =>
    [
        .. Nominal.Select((share, head) =>
            head == 0 ? share : share * chance.Normal(1, 0.015) * (darkCorner && head is (1 or 9) ? 0.5 : 1)),
    ];
}
