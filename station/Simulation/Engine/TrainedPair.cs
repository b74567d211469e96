namespace Station.Simulation;

/// <summary>How one pin pair of the DMD interface trained: the DLL values from Low to High pass, but for any hole.</summary>
/// <param name="HasHole">The chosen value and its two neighbours fail, which only the profile shows.</param>
internal sealed record TrainedPair(int Pair, int Low, int High, bool HasHole)
{
    public const int Count = 8;
    private const int DllValues = 51;
    private const int NarrowestWindow = 20;

    public int Chosen => (Low + High) / 2;

    public bool Failed => High - Low + 1 < NarrowestWindow;

    /// <summary>Every pair is selected for training (b4).</summary>
    public byte[] Summary => [(byte)((Failed ? 0x30 : 0x10) | Pair), (byte)Chosen, (byte)Low, (byte)High];

    public static IReadOnlyList<TrainedPair> Draw(Chance chance, bool oneNarrow, bool oneWithHole)
    {
        var (narrow, holed) = (chance.Between(0, Count - 1), chance.Between(0, Count - 1));
        return [.. Enumerable.Range(0, Count).Select(pair =>
        {
            var width = chance.Between(27, 35) - (oneNarrow && pair == narrow ? 18 : 0);
            var low = chance.Between(23, 27) - width / 2;
            return new TrainedPair(pair, low, low + width - 1, oneWithHole && pair == holed);
        })];
    }

    public byte[] Profile(TrainingProfileForm form)
    {
        var failing = new byte[7];
        for (var dll = 0; dll < DllValues; dll++)
        {
            if (dll < Low || dll > High || (HasHole && Math.Abs(dll - Chosen) <= 1))
            {
                failing[dll / 8] |= (byte)(1 << (dll % 8));
            }
        }

        return form switch
        {
            TrainingProfileForm.Alone => failing,
            TrainingProfileForm.AfterSummaryPadded => [.. Summary, .. failing, 0],
            _ => [.. Summary, .. failing],
        };
    }
}
