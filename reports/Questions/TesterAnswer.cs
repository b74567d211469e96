using MathNet.Numerics.Statistics;
using Station.Db;
using Station.Domain;
using static Station.Reports.Listing;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>Is it the product or the tester? Sockets and lots side by side, and for a named <c>measurement</c> its gauge study.</summary>
internal static class TesterAnswer
{
    public static async Task<Answer> OfAsync(Inquiry inquiry)
    {
        var title = Say("Is it the product or the tester?", "是产品问题还是测试问题？");
        if (inquiry.Terms["measurement"] is not { } name)
        {
            var (differences, runs) = (await inquiry.DifferencesAsync(), await inquiry.Period.RunsAsync());
            return new(title, new { Differences = Alerts.Json(differences) },
            [
                .. Alerts.Of(differences).DefaultIfEmpty(Alerts.None),
                .. Enum.GetValues<Factor>().SelectMany(factor => Rates(runs, factor, differences)),
                new Remark(Say(
                    "Only first runs are compared, within a product and operation. A fault that follows a socket is the tester's, and "
                    + "one that follows a lot is the product's.",
                    "只比较同一产品和工序的首次测试。问题随测试座出现则在测试设备，随批次出现则在产品。")),
            ]);
        }

        var series = await CapabilityAnswer.SeriesAsync(inquiry, name);
        List<Difference> own = series is null ? [] : [.. Differences.InValues([series])];
        var gauge = await GaugeAnswer.FindAsync(inquiry, name, series);
        return new($"{title} ({name})", gauge.Json(Alerts.Json(own)),
        [
            .. Alerts.Of(own).DefaultIfEmpty(Alerts.None),
            gauge.Section(),
            .. Enum.GetValues<Factor>().SelectMany(factor => series is null ? [] : Values(series, factor, own)),
        ]);
    }

    public static Passage[] Values(Series series, Factor factor, IReadOnlyList<Difference> differences)
    {
        var groups = Differences.Groups(series, factor).Select(samples =>
        {
            var name = Differences.GroupOf(samples[0].Run, factor)!;
            return (
                Name: name,
                Values: (IReadOnlyList<double>)samples.ConvertAll(sample => sample.Value),
                Differs: differences.Any(each => each.Factor == factor && each.Group == name && each.Series?.Name == series.Name),
                Link: new Link(Topic.Capability, [.. CapabilityAnswer.LinkTo(series).Terms, .. Place(samples[0].Run, factor)]));
        }).OrderBy(group => factor == Factor.Socket ? group.Name : "", StringComparer.Ordinal).ToList();
        var scale = Spread.Of([.. groups.SelectMany(group => group.Values)]).Sigma;
        return groups.Count < 2 ? [] :
        [
            new Drawing(
                Say($"{series.Name} by {factor.Name()}: median, middle half and 5 to 95 %",
                    $"{series.Name}（按{NameOf(factor)}）：中位数、四分位和 5–95 %"),
                BoxPlot.Height, (canvas, box) => BoxPlot.Draw(canvas, box, groups)),
            new Listing(
                [
                    NameOf(factor), Right("n"), Right(Say("Median", "中位数")), Right(Say("Mean", "均值")), Right(Say("Sigma", "标准差")),
                    Say("Flag", "标记"),
                ],
                from each in groups
                let spread = Spread.Of(each.Values)
                select (Entry[])
                [
                    new(each.Name, each.Link), Count(spread.Count), Number(each.Values.Median(), scale), Number(spread.Mean, scale),
                    Number(spread.Sigma, scale), each.Differs ? new Entry(Say("differs", "异常"), Ink: Ink.Fail) : "",
                ]),
        ];
    }

    private static Passage[] Rates(IReadOnlyList<RunBrief> runs, Factor factor, IReadOnlyList<Difference> differences)
    {
        var groups = runs.Where(run => run.IsFirst).GroupBy(run => Differences.GroupOf(run, factor)).Where(group => group.Key is not null)
            .OrderBy(group => group.Key, StringComparer.Ordinal).ToList();
        return groups is [] ? [] :
        [
            new Section(Say($"First runs by {factor.Name()}", $"首次测试（按{NameOf(factor)}）"),
            [
                new Listing(
                    [
                        NameOf(factor), Right(Say("Runs", "次数")), Right(Say("Failed", "不合格")), Right(Say("Station errors", "工位故障")),
                        Say("Differs in", "异常项"),
                    ],
                    groups.Select(group => (Entry[])
                    [
                        new(group.Key!, new(Topic.Failures, Place(group.First(), factor))), Count(group.Count()),
                        Percent(group.Count(run => run.Verdict == Verdict.Fail), group.Count()),
                        Percent(group.Count(run => run.Verdict == Verdict.Error), group.Count()),
                        Flag(differences.Where(each => each.Factor == factor && each.Group == group.Key)),
                    ])),
            ]),
        ];
    }

    /// <summary>The filters that pick this run's socket or lot.</summary>
    public static (string, string?)[] Place(RunBrief run, Factor factor) =>
        factor == Factor.Lot ? [("lot", run.Lot)] : [("station", run.Station), ("socket", run.Socket)];

    private static string NameOf(Factor factor) => YieldAnswer.NameOf(factor == Factor.Lot ? YieldGrouping.Lot : YieldGrouping.Socket);

    private static Entry Flag(IEnumerable<Difference> differences) => new(
        string.Join(", ", differences.Select(each =>
            each.Series?.Name ?? (each.Kind == DifferenceKind.Errors ? Say("errors", "工位故障") : Say("failures", "不合格率"))).Distinct()),
        Ink: Ink.Fail);
}
