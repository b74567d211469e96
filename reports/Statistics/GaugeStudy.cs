using MathNet.Numerics;

namespace Station.Reports;

/// <summary>One reading of a part by an appraiser: an operator, a socket or a station.</summary>
internal readonly record struct Trial(string Part, string Appraiser, double Value);

/// <summary>One row of an analysis of variance.</summary>
internal readonly record struct Variation(double Squares, int Freedom)
{
    public double Mean => Squares / Freedom;
}

/// <summary>Gauge repeatability and reproducibility, from a crossed two-way analysis of variance.</summary>
internal sealed class GaugeStudy
{
    private const double PoolAbove = 0.05;
    private const double NdcFactor = 1.41;

    // By part, appraiser and trial, as distances from the first so that an offset costs no digits.
    private readonly double[][][] cells;

    private GaugeStudy(IReadOnlyList<string> appraisers, double[][][] values)
    {
        var origin = values[0][0][0];
        cells = [.. values.Select(part => part.Select(cell => cell.Select(value => value - origin).ToArray()).ToArray())];
        (Parts, Trials) = (cells.Length, cells[0][0].Length);
        var (ofParts, ofAppraisers) = (PartMeans(), appraisers.Select((_, at) => cells.Average(part => part[at].Average())).ToList());
        var (mean, count) = (ofParts.Average(), appraisers.Count);
        Appraisers = [.. appraisers.Zip(ofAppraisers, (name, own) => (name, own + origin))];

        Part = new(count * Trials * ofParts.Sum(each => Math.Pow(each - mean, 2)), Parts - 1);
        Appraiser = new(Parts * Trials * ofAppraisers.Sum(each => Math.Pow(each - mean, 2)), count - 1);
        Interaction = new(
            Trials * cells.SelectMany((part, i) => part.Select((cell, j) => cell.Average() - ofParts[i] - ofAppraisers[j] + mean))
                .Sum(residue => residue * residue),
            (Parts - 1) * (count - 1));
        Error = new(
            cells.Sum(part => part.Sum(cell => Math.Pow(Spread.Of(cell).Sigma!.Value, 2) * (Trials - 1))), Parts * count * (Trials - 1));
    }

    public int Parts { get; }

    public int Trials { get; }

    public IReadOnlyList<(string Name, double Mean)> Appraisers { get; }

    public Variation Part { get; }

    public Variation Appraiser { get; }

    public Variation Interaction { get; }

    public Variation Error { get; }

    /// <summary>With readings that repeat exactly, any interaction beyond rounding is real.</summary>
    public double InteractionP => Error.Squares > 0
        ? SpecialFunctions.BetaRegularized(
            Error.Freedom / 2.0, Interaction.Freedom / 2.0, Error.Squares / (Error.Squares + Interaction.Squares))
        : Interaction.Squares > 1e-20 * (Part.Squares + Appraiser.Squares) ? 0 : 1;

    public bool InteractionPooled => InteractionP > PoolAbove;

    public double RepeatabilityVariance => InteractionPooled
        ? (Interaction.Squares + Error.Squares) / (Interaction.Freedom + Error.Freedom)
        : Error.Mean;

    public double InteractionVariance => InteractionPooled ? 0 : Math.Max(0, (Interaction.Mean - Error.Mean) / Trials);

    public double AppraiserVariance => Math.Max(0, (Appraiser.Mean - Residual) / (Parts * Trials));

    public double ReproducibilityVariance => AppraiserVariance + InteractionVariance;

    public double GaugeVariance => RepeatabilityVariance + ReproducibilityVariance;

    public double PartVariance => Math.Max(0, (Part.Mean - Residual) / (Appraisers.Count * Trials));

    public double TotalVariance => GaugeVariance + PartVariance;

    /// <summary>How many classes of part the gauge tells apart. Null if it shows no variation of its own.</summary>
    public double? Ndc => Categories(Math.Sqrt(PartVariance), Math.Sqrt(GaugeVariance));

    private double Residual => InteractionPooled ? RepeatabilityVariance : Interaction.Mean;

    /// <summary>
    /// The largest crossed study among these trials: two or more parts that the same two or more appraisers each measured at least
    /// twice. Where some measured more often, their first trials are taken. Null if there is no such study.
    /// </summary>
    public static GaugeStudy? Among(IEnumerable<Trial> trials)
    {
        var parts = trials.GroupBy(trial => trial.Part)
            .Select(part => part.GroupBy(trial => trial.Appraiser, trial => trial.Value).Where(cell => cell.Count() > 1)
                .ToDictionary(cell => cell.Key, cell => cell.ToList()))
            .Where(part => part.Count > 1)
            .ToList();
        var (appraisers, crossed) = parts.Select(part => part.Keys.Order(StringComparer.Ordinal).ToList())
            .DistinctBy(team => string.Join('\0', team))
            .Select(team => (Team: team, Parts: parts.FindAll(part => team.TrueForAll(part.ContainsKey))))
            .Where(study => study.Parts.Count > 1)
            .OrderByDescending(study => study.Team.Count * study.Parts.Count)
            .FirstOrDefault();
        if (crossed is null)
        {
            return null;
        }

        var each = crossed.Min(part => appraisers.Min(name => part[name].Count));
        return new(appraisers, [.. crossed.Select(part => appraisers.Select(name => part[name].Take(each).ToArray()).ToArray())]);
    }

    /// <summary>A source's share of the total standard deviation. Null if nothing varies.</summary>
    public double? PercentOfStudy(double variance) => TotalVariance > 0 ? 100 * Math.Sqrt(variance / TotalVariance) : null;

    public double? PercentContribution(double variance) => TotalVariance > 0 ? 100 * variance / TotalVariance : null;

    /// <summary>AIAG's average and range method, which many customers' forms ask for. Null for a study beyond its tables.</summary>
    public RangeMethod? ByRanges()
    {
        if (new[] { Parts, Trials, Appraisers.Count }.Max() > RangeConstants.Largest)
        {
            return null;
        }

        var equipment =
            cells.Average(part => part.Average(cell => cell.Max() - cell.Min())) * Math.Round(1 / RangeConstants.ExactD2(Trials), 4);
        var between = SigmaOf([.. Appraisers.Select(each => each.Mean)]);
        var appraiser = Math.Sqrt(Math.Max(0, between * between - equipment * equipment / (Parts * Trials)));
        var (gauge, part) = (double.Hypot(equipment, appraiser), SigmaOf(PartMeans()));
        return new(
            equipment, appraiser, gauge, part, gauge + part > 0 ? 100 * gauge / double.Hypot(gauge, part) : null, Categories(part, gauge));

        // From a single range. AIAG's constants have four decimals.
        static double SigmaOf(List<double> means) => (means.Max() - means.Min())
            * Math.Round(1 / double.Hypot(RangeConstants.ExactD2(means.Count), RangeConstants.D3(means.Count)), 4);
    }

    private static double? Categories(double part, double gauge) => gauge > 0 ? Math.Floor(NdcFactor * part / gauge) : null;

    private List<double> PartMeans() => [.. cells.Select(part => part.Average(cell => cell.Average()))];
}

/// <summary>The standard deviations of the equipment, the appraisers, the two together, and the parts.</summary>
internal sealed record RangeMethod(double Ev, double Av, double Grr, double Pv, double? PercentGrr, double? Ndc);
