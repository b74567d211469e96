using Station.Db;
using Station.Domain;
using static Station.Reports.Listing;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>Is the process capable and stable? Of every measurement with limits, or in depth of the <c>measurement</c> named.</summary>
internal static class CapabilityAnswer
{
    private const int MostClouds = 6;

    public static async Task<Answer> OfAsync(Inquiry inquiry)
    {
        var terms = inquiry.Terms;
        if (terms["measurement"] is { } name)
        {
            var (subgroup, baseline, (min, max)) =
                (terms.Whole("subgroup", 1, RangeConstants.Largest) ?? 1, terms.Whole("baseline", 2), terms.Bounds());
            return await SeriesAsync(inquiry, name) is { } series
                ? ProcessAnswer.Of(inquiry, new(series, subgroup, baseline, min, max), subgroup, baseline)
                : ProcessAnswer.OfNothing(name);
        }

        var (studies, clouds) = (await StudiesAsync(inquiry), await CloudsAsync(inquiry));
        var json = new
        {
            Measurements = studies.Select(study => ProcessAnswer.Json(study, [])),
            WhitePoints =
                from each in clouds
                let cloud = each.Cloud
                select new { each.Product, cloud.Target, cloud.Tolerance, N = cloud.Points, cloud.Outside, cloud.Median },
        };
        return new(Say("Is the process capable and stable?", "过程是否有能力且稳定？"), json,
        [
            studies is []
                ? new Remark(Say("No measurement with a minimum or maximum has values within these filters.", "在这些筛选条件下没有带上下限的测量值。"))
                : new Section(Say("Every measurement with limits, least capable first", "全部带限值的测量项（能力由低到高）"), [Table(studies)]),
            .. clouds.Select(each =>
                new Drawing(Say($"White points of {each.Product}", $"{each.Product} 的白点"), WhiteCloud.Height, each.Cloud.Draw)),
        ]);
    }

    public static Link LinkTo(string product, string operation, string? step, string name, Topic topic = Topic.Capability) =>
        new(topic, ("product", product), ("operation", operation), ("step", step), ("measurement", name));

    public static Link LinkTo(Series series, Topic topic = Topic.Capability) =>
        LinkTo(series.Product, series.Operation, series.IsRepeated ? series.Step : null, series.Name, topic);

    /// <summary>Least capable first, and those that cannot be judged last.</summary>
    public static async Task<List<ProcessStudy>> StudiesAsync(Inquiry inquiry) =>
    [
        .. (await inquiry.BoundedAsync()).Select(series => new ProcessStudy(series)).Where(study => study.Values.Count > 0)
            .OrderBy(study => study.IsCoarse).ThenBy(study => study.Performance.Worst ?? double.PositiveInfinity),
    ];

    /// <summary>The values of one measurement, or null if it has none in the period.</summary>
    /// <exception cref="BadInputException">No run ever measured it, or the name stands for more than one thing.</exception>
    public static async Task<Series?> SeriesAsync(Inquiry inquiry, string name)
    {
        await RequireKnownAsync(inquiry, name);
        var terms = inquiry.Terms;
        var named = await inquiry.Period.SeriesAsync(measurand => measurand.Name == name);
        var found = named.Where(series => (terms["step"] ?? series.Step) == series.Step).ToList();
        if (found is [])
        {
            return named is []
                ? null
                : throw new BadInputException(
                    $"No step '{terms["step"]}' measures '{name}'. " + Spelling.Suggest(terms["step"]!, named.Select(each => each.Step)));
        }

        RequireOne("product", found.Select(series => series.Product));
        RequireOne("operation", found.Select(series => series.Operation));

        // A step that was only renamed goes on with the same series. One run that has the name twice has two measurements.
        if (found.SelectMany(series => series.Samples.Select(sample => sample.Run.Id).Distinct()).CountBy(id => id)
            .Any(run => run.Value > 1))
        {
            RequireOne("step", found.Select(series => series.Step));
        }

        return found[^1] with { Samples = [.. found.SelectMany(series => series.Samples).OrderBy(sample => sample.Run.Started)] };

        void RequireOne(string term, IEnumerable<string> values)
        {
            if (values.Distinct().ToList() is [_, _, ..] several)
            {
                throw new BadInputException(
                    $"'{name}' is measured in more than one {term}: {string.Join(", ", several)}. Choose one with {terms.Spell(term)}.");
            }
        }
    }

    public static async Task RequireKnownAsync(Inquiry inquiry, string name)
    {
        var known = (await inquiry.Period.MeasurandsAsync()).Values.Select(measurand => measurand.Name).ToList();
        if (!known.Contains(name))
        {
            throw new BadInputException($"No run has measured '{name}'. {Spelling.Suggest(name, known)}");
        }
    }

    public static Listing Table(IReadOnlyList<ProcessStudy> studies)
    {
        var products = studies.DistinctBy(study => (study.Series.Product, study.Series.Operation)).Count() > 1;
        return new(
            [
                Say("Measurement", "测量项"), Say("Limit", "限值"), Right("n"), Right(Say("Mean", "均值")), Right(Say("Sigma", "标准差")),
                Right("Cpk"), Right("Ppk"), Right(Say("Outside", "超限")), Say("Remark", "备注"),
            ],
            studies.Select(study => (Entry[])
            [
                new(NameOf(study.Series), LinkTo(study.Series)), $"{study.Limit} {study.Unit}".TrimEnd(), Count(study.Values.Count),
                Number(study.Overall.Mean, study.Overall.Sigma), Number(study.Overall.Sigma, study.Overall.Sigma),
                Judged(study.Potential.Worst), Judged(study.Performance.Worst), Count(study.OutsideLimits), Caveat(study),
            ]));

        string NameOf(Series series) => (products ? $"{series.Product} {series.Operation}: " : "")
            + (series.IsRepeated ? $"{series.Step}: " : "") + series.Name;

        static Entry Judged(double? index) => new(Index(index), Ink: index < Capability.Enough ? Ink.Fail : null);

        static string Caveat(ProcessStudy study) =>
            study.Values.Count < ProcessStudy.EnoughValues ? Say("few values", "数据太少")
            : study.Overall.Sigma == 0 ? Say("no spread", "无波动")
            : study.IsCoarse ? Say("few distinct values", "取值过少")
            : study.LimitsUsed.Count > 1 ? Say("limits changed", "限值有变更")
            : study.Performance.Worst < Capability.Enough ? Say("not capable", "能力不足")
            : "";
    }

    private static async Task<List<(string Product, WhiteCloud Cloud)>> CloudsAsync(Inquiry inquiry) =>
    [
        .. (await inquiry.Period.WhitePointsAsync().ToListAsync())
            .Where(point => WhitePointChart.HasCloseUp(point.Figure) && WhitePointChart.IsPlottable(point.Figure.Measured))
            .GroupBy(point => (point.Run.Product, point.Figure.Target, point.Figure.Tolerance), point => (point.Run, point.Figure.Measured))
            .OrderByDescending(cloud => cloud.Count()).Take(MostClouds)
            .Select(cloud => (cloud.Key.Product, new WhiteCloud(cloud.Key.Target, cloud.Key.Tolerance, [.. cloud]))),
    ];
}
