using Station.Db;
using Station.Domain;

namespace Station.Reports;

/// <summary>One measurement over time: how it is spread, whether it is stable, and how much room its limits leave.</summary>
internal sealed class ProcessStudy
{
    /// <summary>With fewer values than this, an estimate of Cpk may be out by a quarter or more.</summary>
    public const int EnoughValues = 30;

    /// <param name="min">Stands in for the stored minimum.</param>
    /// <param name="max">Stands in for the stored maximum.</param>
    public ProcessStudy(Series series, int subgroup = 1, int? baseline = null, double? min = null, double? max = null)
    {
        var latest = series.Samples[^1].Of;
        (Series, Unit) = (series, latest.Unit);
        (Min, Max) = (min ?? Finite(latest.Limit?.Min), max ?? Finite(latest.Limit?.Max));
        Samples = [.. series.Samples.Where(sample => sample.IsUsable && sample.Of.Unit == Unit)];
        Values = [.. Samples.Select(sample => sample.Value)];
        Overall = Spread.Of(Values);
        Chart = ControlChart.Of(Values, subgroup, baseline);
        Limit = new()
        {
            Min = Min,
            Max = Max,
            MinExclusive = min is null && latest.Limit?.MinExclusive == true,
            MaxExclusive = max is null && latest.Limit?.MaxExclusive == true,
        };

        static double? Finite(double? bound) => bound is { } number && double.IsFinite(number) ? number : null;
    }

    public Series Series { get; }

    /// <summary>That of the latest value. Values in any other are left out.</summary>
    public string? Unit { get; }

    public double? Min { get; }

    public double? Max { get; }

    /// <summary>The bounds that capability is judged by: those of the latest value.</summary>
    public Limit Limit { get; }

    /// <summary>Those that count.</summary>
    public IReadOnlyList<Sample> Samples { get; }

    public IReadOnlyList<double> Values { get; }

    public Spread Overall { get; }

    public ControlChart? Chart { get; }

    /// <summary>Cp and Cpk.</summary>
    public Capability Potential => Capability.Of(Overall.Mean, Chart?.Sigma, Min, Max);

    /// <summary>Pp and Ppk.</summary>
    public Capability Performance => Capability.Of(Overall.Mean, Overall.Sigma, Min, Max);

    /// <summary>Whether it takes so few values, as a count of faults does, that no normal curve describes it.</summary>
    public bool IsCoarse => Values.Count >= EnoughValues && !Values.Distinct().Skip(3).Any();

    public int OutsideLimits => Values.Count(value => !Limit.Admits(value));

    /// <summary>Each set of bounds that judged the values, with its first use.</summary>
    public IReadOnlyList<Sample> LimitsUsed => [.. Samples.DistinctBy(sample => (sample.Of.Limit?.Min, sample.Of.Limit?.Max))];

    /// <summary>The sample that completes a point of the chart, counted from 1.</summary>
    public Sample SampleAt(int point) => Samples[point * Chart!.Subgroup - 1];
}
