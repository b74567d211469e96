using System.Globalization;
using System.Text.RegularExpressions;
using Station.Reports;

namespace Station.Tests.Reports;

/// <summary>Every row of the published answers is worked out, so one that is added there fails here until it is matched.</summary>
public sealed partial class StatisticsReferenceTests
{
    [ReferenceFact]
    public void Every_published_statistic_is_matched()
    {
        var rows = Reference.Rows("reference/spc-expected.csv");

        Assert.InRange(rows.Count, 170, int.MaxValue);
        Assert.All(rows, row =>
        {
            var (name, variant) = Quantity().Match(row["quantity"]).Groups is [_, var first, var second]
                ? (first.Value, second.Value)
                : default;
            var found = Work(row["file"], variant)[name];
            if (found is string text)
            {
                Assert.Equal(row["recomputed"], text);
                return;
            }

            // Ten digits are given. The hardest of NIST's sets keeps eight in any double-precision program.
            var expected = Parse(row["recomputed"]);
            var tolerance = Math.Abs(expected) * (row["file"] == "strd-numacc4.csv" && name == "sample_sd" ? 1e-8 : 1e-9);
            Assert.Equal(expected, Convert.ToDouble(found, CultureInfo.InvariantCulture), tolerance);
        });
    }

    [ReferenceFact]
    public void The_constants_match_the_tables() => Assert.All(Reference.Rows("reference/control-chart-constants.csv"), row =>
    {
        var n = int.Parse(row["n"], CultureInfo.InvariantCulture);
        var chart = ControlChart.Of([1, .. new double[n - 1]], n)!;

        Assert.Equal((Parse(row["d2_published"]), Parse(row["d3_published"])), (RangeConstants.D2(n), RangeConstants.D3(n)));
        Assert.Equal(Parse(row["d2_recomputed"]), RangeConstants.ExactD2(n));
        Assert.Equal(Parse(row["c4_recomputed"]), RangeConstants.C4(n), 1e-6);
        Assert.Equal(Parse(row["A2_recomputed"]), chart.Limits.Upper - chart.Limits.Centre, 1e-3);
        Assert.Equal(Parse(row["D3_recomputed"]), chart.RangeLimits.Lower, 1e-3);
        Assert.Equal(Parse(row["D4_recomputed"]), chart.RangeLimits.Upper, 1e-3);
    });

    [ReferenceFact]
    public void Each_Nelson_rule_fires_only_where_it_should() => Assert.All(Reference.Rows("reference/nelson-cases.csv"), row =>
    {
        foreach (var side in (int[])[1, -1])
        {
            var signals = Nelson.Signals([.. row["values"].Split(' ').Select(value => 10 + 2 * side * Parse(value))], centre: 10, sigma: 2);
            Assert.Equal(
                row["rule@first_point"], Listed(signals.DistinctBy(each => each.Rule).Select(each => $"{each.Rule}@{each.Point}")));
        }
    });

    [GeneratedRegex(@"^(\w+)(?: \((.*)\))?$")]
    private static partial Regex Quantity();

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static string Listed<T>(IEnumerable<T> items) => items.Any() ? string.Join(' ', items) : "none";

    /// <param name="variant">Such as "spec 1.0 to 2.0" or "without 15 and 23".</param>
    private static Dictionary<string, object?> Work(string file, string variant)
    {
        var rows = Reference.Rows($"reference/{file}");
        var words = variant.Split(' ');
        var settled =
            rows.Where(row => row.GetValueOrDefault("phase", "1") == "1" && !(words[0] == "without" && words.Contains(row.Values.First())));
        return file.Split('-', '.', '2')[0] switch
        {
            "strd" => Spread.Of([.. rows.Select(row => Parse(row["value"]))]) is var spread
                ? new() { ["n"] = spread.Count, ["mean"] = spread.Mean, ["sample_sd"] = spread.Sigma }
                : [],
            "gauge" => Gauge(GaugeStudy.Among(rows.Select(row => new Trial(row["part"], row["operator"], Parse(row["value"]))))!),
            "orangejuice" => Proportions([.. settled], [.. rows.Where(row => !(words[0] == "without" && words.Contains(row["sample"])))]),
            _ => Variables(
                Values(settled), Values(rows.Where(row => row.GetValueOrDefault("phase") == "2")), rows[0].ContainsKey("subgroup") ? 5 : 1,
                words is ["spec", var min, _, var max] ? (Parse(min), Parse(max)) : default),
        };

        static List<double> Values(IEnumerable<IReadOnlyDictionary<string, string>> some) =>
            [.. some.Select(row => Parse(row.Values.ElementAt(1)))];
    }

    private static Dictionary<string, object?> Variables(
        List<double> settled, List<double> later, int subgroup, (double? Min, double? Max) spec)
    {
        var (chart, overall) = (ControlChart.Of([.. settled, .. later], subgroup, baseline: settled.Count / subgroup)!, Spread.Of(settled));
        var (c, p) =
            (Capability.Of(overall.Mean, chart.Sigma, spec.Min, spec.Max), Capability.Of(overall.Mean, overall.Sigma, spec.Min, spec.Max));
        var beyond = chart.Signals.Where(signal => signal.Rule == 1).Select(signal => signal.Point);
        (string Names, object? Value)[] figures =
        [
            ("centre xbar_centre", chart.Limits.Centre), ("lcl xbar_lcl", chart.Limits.Lower), ("ucl xbar_ucl", chart.Limits.Upper),
            ("r_bar mr_bar", chart.RangeLimits.Centre), ("r_lcl", chart.RangeLimits.Lower), ("r_ucl mr_ucl", chart.RangeLimits.Upper),
            ("s_bar", chart.Deviations?.Limits.Centre), ("s_ucl", chart.Deviations?.Limits.Upper),
            ("sigma_from_s_bar", chart.Deviations?.Sigma),
            ("sigma_within", chart.Sigma), ("sigma_overall", overall.Sigma),
            ("cp", c.Both), ("cpl", c.Lower), ("cpu", c.Upper), ("cpk", c.Worst),
            ("pp", p.Both), ("ppl", p.Lower), ("ppu", p.Upper), ("ppk", p.Worst),
            ("subgroups_beyond_xbar_limits", Listed(beyond)),
            ("phase1_points_beyond_limits", Listed(beyond.Where(point => point <= settled.Count))),
        ];
        return figures.SelectMany(figure => figure.Names.Split(' ').Select(name => (name, figure.Value))).ToDictionary();
    }

    private static Dictionary<string, object?> Proportions(
        List<IReadOnlyDictionary<string, string>> settled, List<IReadOnlyDictionary<string, string>> all)
    {
        var limits = PChart.Of(settled.Select(row => ((long)Parse(row["nonconforming"]), (long)Parse(row["size"])))).LimitsFor(50);
        return new()
        {
            ["p_bar"] = limits.Centre,
            ["lcl"] = limits.Lower,
            ["ucl"] = limits.Upper,
            ["samples_beyond_limits_both_phases"] =
                Listed(all.Where(row => limits.Exclude(Parse(row["nonconforming"]) / Parse(row["size"]))).Select(row => row["sample"])),
        };
    }

    private static Dictionary<string, object?> Gauge(GaugeStudy study)
    {
        var ranges = study.ByRanges()!;
        return new()
        {
            ["ss_part"] = study.Part.Squares,
            ["ss_operator"] = study.Appraiser.Squares,
            ["ss_interaction"] = study.Interaction.Squares,
            ["ss_repeatability"] = study.Error.Squares,
            ["ss_total"] = study.Part.Squares + study.Appraiser.Squares + study.Interaction.Squares + study.Error.Squares,
            ["f_part_over_interaction"] = study.Part.Mean / study.Interaction.Mean,
            ["f_operator_over_interaction"] = study.Appraiser.Mean / study.Interaction.Mean,
            ["f_interaction"] = study.Interaction.Mean / study.Error.Mean,
            ["p_interaction"] = study.InteractionP,
            ["interaction_pooled"] = study.InteractionPooled ? "yes" : "no",
            ["var_repeatability"] = study.RepeatabilityVariance,
            ["var_operator"] = study.AppraiserVariance,
            ["var_interaction"] = study.InteractionVariance,
            ["var_grr"] = study.GaugeVariance,
            ["var_part"] = study.PartVariance,
            ["sd_grr"] = Math.Sqrt(study.GaugeVariance),
            ["sd_total"] = Math.Sqrt(study.TotalVariance),
            ["pct_contribution_grr"] = study.PercentContribution(study.GaugeVariance),
            ["pct_study_var_grr"] = study.PercentOfStudy(study.GaugeVariance),
            ["pct_study_var_repeatability"] = study.PercentOfStudy(study.RepeatabilityVariance),
            ["pct_study_var_reproducibility"] = study.PercentOfStudy(study.ReproducibilityVariance),
            ["pct_study_var_part"] = study.PercentOfStudy(study.PartVariance),
            ["ndc"] = study.Ndc,
            ["range_method_ev"] = ranges.Ev,
            ["range_method_av"] = ranges.Av,
            ["range_method_grr"] = ranges.Grr,
            ["range_method_pv"] = ranges.Pv,
            ["range_method_pct_grr"] = ranges.PercentGrr,
            ["range_method_ndc"] = ranges.Ndc,
        };
    }
}
