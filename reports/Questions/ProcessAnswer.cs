using Station.Domain;
using static Station.Reports.Listing;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>One measurement in depth: its histogram, capability, control charts and signals, and all that weakens them.</summary>
internal static class ProcessAnswer
{
    public static Answer OfNothing(string name)
    {
        var note = Say($"'{name}' has no numbers within these filters.", $"在这些筛选条件下“{name}”没有数值。");
        return new(name, Json(null, [note]), [new Remark(note)]);
    }

    public static Answer Of(Inquiry inquiry, ProcessStudy study, int subgroup = 1, int? baseline = null)
    {
        var (series, notes) = (study.Series, Notes(inquiry, study, subgroup, baseline).ToList());
        return new($"{series.Name}{(study.Unit is null ? "" : $" ({study.Unit})")}, {series.Product}", Json(study, notes),
        [
            Headlines(study),
            .. notes.Select(note => new Remark(note)),
            .. study.Values is []
                ? []
                : (Passage[])[new Drawing(Say("Histogram", "直方图"), Histogram.Height, (canvas, box) => Histogram.Draw(canvas, box, study))],
            .. study.Chart is { } chart ? [.. Charts(inquiry, study, chart), Signals(inquiry, study, chart)] : (Passage[])[],
        ]);
    }

    public static object Json(ProcessStudy? study, IReadOnlyList<string> notes) => new
    {
        Measurement = study?.Series.Name,
        study?.Series.Product,
        study?.Series.Step,
        study?.Unit,
        study?.Min,
        study?.Max,
        N = study?.Values.Count ?? 0,
        study?.Overall.Mean,
        SigmaWithin = study?.Chart?.Sigma,
        SigmaOverall = study?.Overall.Sigma,
        Cp = study?.Potential.Both,
        Cpk = study?.Potential.Worst,
        Cpl = study?.Potential.Lower,
        Cpu = study?.Potential.Upper,
        Pp = study?.Performance.Both,
        Ppk = study?.Performance.Worst,
        Ppl = study?.Performance.Lower,
        Ppu = study?.Performance.Upper,
        study?.OutsideLimits,
        study?.Chart?.Subgroup,
        study?.Chart?.Limits.Centre,
        Lcl = study?.Chart?.Limits.Lower,
        Ucl = study?.Chart?.Limits.Upper,
        RangeChart = study?.Chart?.RangeLimits,
        SChart = study?.Chart?.Deviations?.Limits,
        SigmaFromS = study?.Chart?.Deviations?.Sigma,
        Signals = study?.Chart?.Signals ?? [],
        Notes = notes,
    };

    private static Headlines Headlines(ProcessStudy study)
    {
        var (sigma, within) = (study.Overall.Sigma, study.Chart?.Sigma);
        return new(
            new Headline(
                Say("Values", "数据量"), Count(study.Values.Count), Say($"{study.OutsideLimits} outside", $"超限 {study.OutsideLimits}")),
            new(Say("Mean", "均值"), Number(study.Overall.Mean, sigma), study.Unit ?? ""),
            new(Say("Sigma within", "组内标准差"), Number(within, within), study.Unit ?? ""),
            new(Say("Sigma overall", "总标准差"), Number(sigma, sigma), study.Unit ?? ""),
            Judged("Cp", study.Potential.Both), Judged("Cpk", study.Potential.Worst),
            Judged("Pp", study.Performance.Both), Judged("Ppk", study.Performance.Worst));

        static Headline Judged(string name, double? index) => index < Capability.Enough
            ? new(name, Index(index), Say($"below {(Value)Capability.Enough}", $"低于 {(Value)Capability.Enough}"), Ink.Fail)
            : new(name, Index(index), "", Ink.Accent);
    }

    private static IEnumerable<string> Notes(Inquiry inquiry, ProcessStudy study, int subgroup, int? baseline)
    {
        var (count, all) = (study.Values.Count, study.Series.Samples);
        var (unusable, otherUnit) = (all.Count(each => !each.IsUsable), all.Count(each => each.Of.Unit != study.Unit));
        var used = string.Join("; ", study.LimitsUsed.Select(first =>
            $"{first.Of.Limit?.ToString() ?? Absent} {Say("from", "自")} {inquiry.When(first.Run.Started)}"));
        (bool Applies, string English, string Chinese)[] notes =
        [
            (study.Chart is null, "Too few values for a control chart or for Cp and Cpk.", "数据太少，无法绘制控制图或计算 Cp 和 Cpk。"),
            (study.Chart is not null && count < ProcessStudy.EnoughValues,
                $"Too few values to rely on: {count}, where {ProcessStudy.EnoughValues} or more are usual. Take the figures as rough.",
                $"只有 {count} 个数据（通常需要 {ProcessStudy.EnoughValues} 个以上），结果仅供参考。"),
            (study.Overall.Sigma == 0, "No spread: every value is the same, so there is no capability index. Check the gauge's resolution.",
                "无波动：所有数值相同，无法计算能力指数。请检查量具的分辨率。"),
            (study.Overall.Sigma > 0 && study.Chart?.Sigma == 0, "No spread within subgroups, so there is no Cp or Cpk.",
                "组内无波动，无法计算 Cp 和 Cpk。"),
            (study.Overall.Sigma > 0 && study.IsCoarse, "It takes only two or three distinct values, so the indices and rules mean little.",
                "只有两三种取值，能力指数和判异准则意义不大。"),
            (study is { Min: null, Max: null }, "It has no minimum or maximum, so there is no capability index.", "没有上下限，无法计算能力指数。"),
            (study.Min is null != study.Max is null, $"The limit is one-sided ({study.Limit}), so there is no Cp or Pp.",
                $"单侧限值（{study.Limit}），没有 Cp 和 Pp。"),
            (study.LimitsUsed.Count > 1, $"The limits changed in this period: {used}. Capability is judged by {study.Limit}.",
                $"期间限值有变更：{used}。能力按 {study.Limit} 计算。"),
            (unusable > 0, $"Left out as missing or not finite: {Count(unusable, "value")}.", $"{unusable} 个数值缺失或无效，未计入。"),
            (otherUnit > 0, $"Left out as being in another unit than {study.Unit ?? "the latest"}: {Count(otherUnit, "value")}.",
                $"{otherUnit} 个数值的单位不是 {study.Unit}，未计入。"),
            (study.Chart is not null && count % subgroup > 0,
                $"The charts leave out the last {Count(count % subgroup, "value")}, too few for a subgroup of {subgroup}.",
                $"最后 {count % subgroup} 个数值不足一个子组，未画入控制图。"),
            (baseline < study.Chart?.Points.Count, $"The control limits and the sigma within come from the first {baseline} points.",
                $"控制限和组内标准差取自前 {baseline} 个点。"),
        ];
        return notes.Where(note => note.Applies).Select(note => Say(note.English, note.Chinese));
    }

    private static Passage[] Charts(Inquiry inquiry, ProcessStudy study, ControlChart chart)
    {
        var (single, brief) = (chart.Subgroup == 1, study.Samples[^1].Run.Started - study.Samples[0].Run.Started < TimeSpan.FromDays(7));
        return
        [
            new Drawing(
                single ? Say("Individuals (I)", "单值图（I）") : Say($"Means of {chart.Subgroup} (X-bar)", $"均值图（每组 {chart.Subgroup} 个）"),
                RunChart.Height,
                (Chart(chart.Points, chart.Limits) with { Suspect = chart.Signals.Select(signal => signal.Point - 1).ToHashSet() }).Draw),
            new Drawing(
                single ? Say("Moving ranges (MR)", "移动极差图（MR）") : Say("Ranges (R)", "极差图（R）"), RunChart.Height,
                Chart(chart.Ranges, chart.RangeLimits).Draw),
        ];

        RunChart Chart(IReadOnlyList<double> points, ControlLimits limits) =>
            new(points, _ => limits, index => inquiry.When(study.SampleAt(index + 1).Run.Started)[brief ? 5.. : ..10])
            {
                Describe = index => study.SampleAt(index + 1).Run is var run && single
                    ? ($"{run.Serial}: {Number(points[index], chart.Sigma)}", Link.ToUnit(run.Serial))
                    : ($"{inquiry.When(run.Started)}: {Number(points[index], chart.Sigma)}", null),
            };
    }

    private static Section Signals(Inquiry inquiry, ProcessStudy study, ControlChart chart)
    {
        var (centre, lower, upper) = chart.Limits;
        var limits = $"{Number(lower, chart.Sigma)} / {Number(centre, chart.Sigma)} / {Number(upper, chart.Sigma)}";
        var key = new Remark(Say(
            $"Control limits and centre: {limits}. Squares lie beyond the limits, and triangles complete a pattern. "
            + "Among hundreds of points, even a stable process shows a few of each.",
            $"控制限与中心线：{limits}。方块表示超出控制限，三角表示构成异常模式。点数成百时，稳定的过程也会偶尔出现。"));
        return new(Say("Nelson rules", "纳尔逊判异准则"),
        [
            chart.Signals is [] ? new Remark(Say("No rule fires: the process looks stable.", "未触发任何准则：过程稳定。")) : new Listing(
                [
                    Say("Rule", "准则"), Right(Say("Points", "点数")), Right(Say("First at point", "首次出现")), Say("Started", "开始时间"),
                    Say("Serial", "序列号"),
                ],
                from signals in chart.Signals.GroupBy(signal => signal.Rule)
                orderby signals.Key
                let first = signals.First().Point
                select (Entry[])
                [
                    $"{signals.Key}. {Meaning(signals.Key)}", Count(signals.Count()), Count(first),
                    inquiry.When(study.SampleAt(first).Run.Started), Entry.Unit(study.SampleAt(first).Run.Serial),
                ]),
            key,
        ]);
    }

    private static string Meaning(int rule) => rule switch
    {
        1 => Say("A point beyond three sigma", "一点超出三倍标准差"),
        2 => Say("Nine in a row on one side", "连续九点在中心线同侧"),
        3 => Say("Six in a row rising, or falling", "连续六点递增或递减"),
        4 => Say("Fourteen in a row alternating", "连续十四点交替上下"),
        5 => Say("Two of three beyond two sigma", "三点中两点超出两倍标准差"),
        6 => Say("Four of five beyond one sigma", "五点中四点超出一倍标准差"),
        7 => Say("Fifteen in a row within one sigma", "连续十五点在一倍标准差内"),
        _ => Say("Eight in a row beyond one sigma, on both sides", "连续八点在两侧一倍标准差外"),
    };
}
