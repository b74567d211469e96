using Station.Devices;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Reads how each of the eight pin pairs to the DMD trained. Only the pairs that the firmware uses are judged.</summary>
internal sealed class DmdTraining : IStep
{
    public static readonly StepType Type = new("dmd.training", source => new DmdTraining(source), typeof(Dlpc34xx));

    private static readonly Quantity PairsUsed = new("training_pairs") { Limit = new() { Min = 1 } };
    private static readonly Quantity Errors = new("training_errors") { Limit = new() { Max = 0 } };
    private static readonly Quantity Narrowest = new("training_width") { Limit = new() { Min = PairTraining.MinWidth } };
    private static readonly Quantity LeastMargin = new("training_margin") { Limit = new() { Min = 0 } };

    // Sources disagree on the profile's place in the reply, so it has no limit until a sequence gives it one.
    private static readonly Quantity Holes = new("training_holes");

    private static readonly (Quantity Width, Quantity Margin)[] OfPair =
    [
        .. StatusCommands.Pairs.Select(pair =>
            (Narrowest with { Name = $"training_width_{pair}" }, LeastMargin with { Name = $"training_margin_{pair}" })),
    ];

    private DmdTraining(StepSource source) => LightEngine.Needing(source, Dlpc34xxCapability.Training);

    public IReadOnlyList<Quantity> Measures =>
        [PairsUsed, Errors, Narrowest, LeastMargin, Holes, .. OfPair.Select(pair => pair.Width), .. OfPair.Select(pair => pair.Margin)];

    public async Task RunAsync(StepContext step)
    {
        var pairs = await Steady.SameAsync(
            "training", () => step.Use<Dlpc34xx>().ReadTrainingAsync(step.Cancellation), all => string.Concat(all));
        var used = pairs.Where(pair => pair.IsSelected).ToList();
        step.Measure(PairsUsed, used.Count);
        step.Measure(Errors, used.Count(pair => pair.HasError));
        var width = step.Measure(Narrowest, used.Select(pair => pair.Width).DefaultIfEmpty().Min()).Limit!;
        var margin = step.Measure(LeastMargin, used.Select(pair => pair.Margin).DefaultIfEmpty().Min()).Limit!;
        var holesPass = step.Measure(Holes, used.Sum(HolesIn)).Verdict == Verdict.Pass;

        HashSet<PairTraining> failed = [];
        foreach (var (pair, quantities) in pairs.Zip(OfPair))
        {
            if (!pair.IsSelected)
            {
                step.Omit(quantities.Width);
                step.Omit(quantities.Margin);
            }
            else if (new[] { step.Measure(quantities.Width, pair.Width), step.Measure(quantities.Margin, pair.Margin) }
                .Any(each => each.Verdict == Verdict.Fail))
            {
                failed.Add(pair);
            }
        }

        step.Draw(Figure(pairs, (int)Math.Ceiling(width.Min!.Value), pair =>
            !failed.Contains(pair) && margin.Admits(pair.Margin) && (holesPass || HolesIn(pair) == 0)));
    }

    /// <param name="passes">What else a pair must meet, besides its width and its own error bit.</param>
    public static WindowsFigure Figure(IEnumerable<PairTraining> pairs, int minWidth, Predicate<PairTraining> passes) => new(
        "DMD training",
        minWidth,
        [
            .. pairs.Select(pair => new Window(
                $"{pair.Pair}", pair.Low, pair.High, pair.Chosen, pair.Profile,
                !pair.IsSelected ? Verdict.Skipped
                : !pair.HasError && pair.Width >= minWidth && passes(pair) ? Verdict.Pass
                : Verdict.Fail)),
        ]);

    /// <summary>The values inside the window that failed.</summary>
    private static int HolesIn(PairTraining pair) => pair.Profile.Skip(pair.Low).Take(pair.Width).Count(result => result == 'F');
}
