using Station.Db;
using Station.Domain;
using static Station.Reports.Listing;
using static Station.Reports.Wording;

namespace Station.Reports;

internal enum Appraiser
{
    Operator,
    Station,
    Socket,
}

/// <summary>The gauge study that the records hold of one measurement, if they hold one.</summary>
/// <param name="LeftOut">How many of the measurement's values are not part of the study.</param>
internal sealed record GaugeAnswer(string Measurement, Appraiser By, GaugeStudy? Study, bool OfReference, int LeftOut, double? Tolerance)
{
    // AIAG's bands for %GRR.
    private const double Good = 10, Tolerable = 30;

    /// <summary>
    /// Looks among ordinary runs, and then among those of reference units, for each appraiser unless <c>by</c> names one.
    /// </summary>
    public static async Task<GaugeAnswer> FindAsync(Inquiry inquiry, string name, Series? series)
    {
        var (asked, reference) = (inquiry.Terms.Choice<Appraiser>("by"), inquiry.Terms.IsSet("reference"));
        return Among(series, reference)
            ?? (reference ? null : Among(await CapabilityAnswer.SeriesAsync(inquiry.With(("reference", "yes")), name), ofReference: true))
            ?? new(name, asked ?? Appraiser.Operator, null, false, 0, null);

        GaugeAnswer? Among(Series? values, bool ofReference)
        {
            var process = values is null ? null : new ProcessStudy(values);
            return (
                from appraiser in asked is { } one ? [one] : Enum.GetValues<Appraiser>()
                let study = GaugeStudy.Among(
                    from sample in process?.Samples ?? []
                    where sample.Run.Serial is not null && NameOf(sample.Run, appraiser) is not null
                    select new Trial(sample.Run.Serial!, NameOf(sample.Run, appraiser)!, sample.Value))
                where study is not null
                select new GaugeAnswer(
                    name, appraiser, study, ofReference, values!.Samples.Count - study.Parts * study.Appraisers.Count * study.Trials,
                    process!.Max - process.Min)).FirstOrDefault();
        }
    }

    private double? PercentGrr => Study?.PercentOfStudy(Study.GaugeVariance);

    private string Who => YieldAnswer.NameOf(Enum.Parse<YieldGrouping>($"{By}"));

    private IEnumerable<string> Notes => ((string?[])
    [
        Study is not null ? null : Say(
            $"No gauge study by {By.Name()} is in these runs. It needs two or more units, each measured at least twice by each of two or "
            + $"more {By.Name()}s. Ten units, three {By.Name()}s and three trials are usual.",
            $"这些测试中没有按{Who}的量具研究。需要至少两台产品，每台由至少两个{Who}各测量两次以上；通常为十台、三个{Who}、各三次。"),
        OfReference ? Say("The study is of reference units.", "该研究使用标准样机。") : null,
        LeftOut > 0 ? Say($"Left out, to keep the study balanced: {Count(LeftOut, "value")}.", $"为保持均衡，{LeftOut} 个数值未计入。") : null,
        Study?.TotalVariance == 0 ? Say("No spread: every value is the same, so the gauge cannot be judged.", "无波动：所有数值相同，无法评价量具。") : null,
    ]).OfType<string>();

    public object Json(object differences) => new
    {
        Measurement,
        By,
        PercentGrr,
        Study?.Ndc,
        Study?.InteractionPooled,
        Study?.InteractionP,
        Study?.Parts,
        Appraisers = Study?.Appraisers.Select(each => new { each.Name, each.Mean }),
        Study?.Trials,
        PercentRepeatability = Study?.PercentOfStudy(Study.RepeatabilityVariance),
        PercentReproducibility = Study?.PercentOfStudy(Study.ReproducibilityVariance),
        PercentPart = Study?.PercentOfStudy(Study.PartVariance),
        PercentContribution = Study?.PercentContribution(Study.GaugeVariance),
        PercentTolerance = OfTolerance(Study?.GaugeVariance),
        Variance = Study is not { } study ? null : new
        {
            Repeatability = study.RepeatabilityVariance,
            Appraiser = study.AppraiserVariance,
            Interaction = study.InteractionVariance,
            Grr = study.GaugeVariance,
            Part = study.PartVariance,
            Total = study.TotalVariance,
        },
        Anova = Study is null ? null : new { Study.Part, Study.Appraiser, Study.Interaction, Repeatability = Study.Error },
        RangeMethod = Study?.ByRanges(),
        Differences = differences,
        Notes,
    };

    public Section Section() => new(
        Say($"Gauge R&R of {Measurement}, by {By.Name()}", $"{Measurement} 的量具 R&R（按{Who}）"),
        [.. Study is { } study ? Figures(study) : [], .. Notes.Select(note => new Remark(note))]);

    private static string? NameOf(RunBrief run, Appraiser appraiser) => appraiser switch
    {
        Appraiser.Operator => run.Operator,
        Appraiser.Socket => Differences.GroupOf(run, Factor.Socket),
        _ => run.Station,
    };

    private static string Percentage(double? percent) => percent is { } number ? FormattableString.Invariant($"{number:F1} %") : Absent;

    private double? OfTolerance(double? variance) => Tolerance > 0 && variance is { } known ? 600 * Math.Sqrt(known) / Tolerance : null;

    private Passage[] Figures(GaugeStudy study)
    {
        var (word, ink) = PercentGrr switch
        {
            null => ("", Ink.Text),

            // Repeats that agree to the last digit show a gauge too coarse to vary, and not a perfect one.
            _ when study.RepeatabilityVariance == 0 => (Say("too coarse to tell", "分辨率不足"), Ink.Caution),
            < Good => (Say("acceptable", "可接受"), Ink.Pass),
            <= Tolerable => (Say("marginal", "勉强可用"), Ink.Caution),
            _ => (Say("not acceptable", "不可接受"), Ink.Fail),
        };
        (string Name, double Variance)[] sources =
        [
            (Say("Gauge R&R", "量具 R&R"), study.GaugeVariance), (Say("Repeatability", "重复性"), study.RepeatabilityVariance),
            (Say("Reproducibility", "再现性"), study.ReproducibilityVariance), (Say("Unit to unit", "产品间"), study.PartVariance),
            (Say("Total", "合计"), study.TotalVariance),
        ];
        var (ranges, sigma) = (study.ByRanges(), Math.Sqrt(study.TotalVariance));
        return
        [
            new Headlines(
                new Headline("%GRR", Percentage(PercentGrr), word, ink),
                new(Say("Distinct categories", "可区分类别数"), Number(study.Ndc), Say("5 or more wanted", "应不少于 5")),
                new(Say("Interaction", "交互作用"), study.InteractionPooled ? Say("pooled", "已合并") : Say("kept", "保留"),
                    $"p {Chance(study.InteractionP)}"),
                new(Say("Study", "研究规模"), $"{study.Parts} × {study.Appraisers.Count} × {study.Trials}",
                    Say($"units, {By.Name()}s, trials", $"产品、{Who}、次数")),
                new(Say("%GRR by ranges", "极差法 %GRR"), Percentage(ranges?.PercentGrr), $"ndc {Number(ranges?.Ndc)}")),
            new Listing(
                [
                    Say("Source", "来源"), Right(Say("Sigma", "标准差")), Right(Say("Of the study", "占研究变差")),
                    Right(Say("Of the variance", "方差贡献")), Right(Say("Of the tolerance", "占公差")),
                ],
                sources.Select(source => (Entry[])
                [
                    source.Name, Number(Math.Sqrt(source.Variance), sigma), Percentage(study.PercentOfStudy(source.Variance)),
                    Percentage(study.PercentContribution(source.Variance)), Percentage(OfTolerance(source.Variance)),
                ])),
            new Remark(
                Say("Means: ", "均值：") + string.Join("; ", study.Appraisers.Select(each => $"{each.Name}: {Number(each.Mean, sigma)}"))),
        ];
    }
}
