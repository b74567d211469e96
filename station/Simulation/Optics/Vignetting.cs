namespace Station.Simulation;

/// <summary>
/// How the picture dims away from its centre. Head 0 is at the centre, heads 1 to 8 in the other zones of a 3 x 3 grid in reading
/// order, and heads 9 to 12 in the corners.
/// </summary>
internal static class Vignetting
{
    public const int Heads = 13;

    private static readonly double[] Nominal = [1, 0.84, 0.93, 0.84, 0.90, 0.90, 0.84, 0.93, 0.84, 0.74, 0.74, 0.74, 0.74];

    /// <summary>Each head's share of the light at the centre.</summary>
    public static IReadOnlyList<double> Draw(Chance chance, bool darkCorner) =>
    [
        .. Nominal.Select((share, head) =>
            head == 0 ? share : share * chance.Normal(1, 0.015) * (darkCorner && head is (1 or 9) ? 0.5 : 1)),
    ];
}
