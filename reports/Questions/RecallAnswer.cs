using Station.Db;
using Station.Domain;
using static Station.Reports.Listing;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>A unit on a recall list.</summary>
/// <param name="Verdict">Of its latest run.</param>
/// <param name="BuiltInto">Every assembly that holds it or held it, up the tree.</param>
internal sealed record Recalled(
    string Serial, string Product, string? Lot, string Station, DateTimeOffset FirstRun, DateTimeOffset LastRun, long Runs, Verdict Verdict,
    IReadOnlyList<string> BuiltInto);

/// <summary>Which units must be recalled?</summary>
internal static class RecallAnswer
{
    public static readonly string[] Criteria = ["component", "firmware", "instrument"];

    public static string Title => Say("Which units must be recalled?", "哪些产品需要召回？");

    public static async Task<Answer> OfAsync(Inquiry inquiry)
    {
        var units = await FindAsync(inquiry);
        var asked = string.Join(", ", Criteria.Where(inquiry.Terms.IsSet).Select(term => $"{Terms.Title(term)}: {inquiry.Terms[term]}"));
        var assemblies = units.SelectMany(unit => unit.BuiltInto).Distinct().Count();
        return new(Title, units,
        [
            .. asked is "" ? [] : (Passage[])[new Remark(asked)],
            new Headlines(
                new Headline(Say("Units", "台数"), Count(units.Count)),
                new(Say("Last passed", "最近合格"), Count(units.Count(unit => unit.Verdict == Verdict.Pass)), Say("may have shipped", "可能已发货"),
                    Ink.Accent),
                new(Say("Assemblies", "上级组件"), Count(assemblies), Say("that hold them", "装有这些产品"))),
            .. await YieldAnswer.UnnamedAsync(inquiry),
            units is []
                ? new Remark(Say("No unit matches. Check the names, their letter case and the dates.", "没有匹配的产品。请检查名称、大小写和日期。"))
                : Table(inquiry, units),
        ]);
    }

    /// <summary>The list as a file for whoever fetches the units back.</summary>
    public static async Task WriteAsync(Inquiry inquiry, Stream output, TableFormat format)
    {
        var (units, simulated) = (await inquiry.Records.AskAsync(() => FindAsync(inquiry)), await inquiry.Records.AreSimulatedAsync());
        await TableWriter.WriteAsync(
            output, format, ["serial", "product", "lot", "station", "first_run", "last_run", "runs", "verdict", "built_into", "simulated"],
            units.Select(unit => (Value[])
            [
                unit.Serial, unit.Product, unit.Lot, unit.Station, Stamp(unit.FirstRun), Stamp(unit.LastRun), unit.Runs,
                unit.Verdict.Name(),
                string.Join("; ", unit.BuiltInto), simulated,
            ]).ToAsyncEnumerable());

        string Stamp(DateTimeOffset time) => FormattableString.Invariant($"{inquiry.Local(time):yyyy-MM-dd'T'HH:mm:sszzz}");
    }

    /// <summary>The firmware and instruments of the period, each leading to its units.</summary>
    public static async Task<Passage[]> UsageAsync(Inquiry inquiry) =>
        await inquiry.Records.Recalls.UsageAsync(inquiry.Period.Filter) is not [_, ..] usage ? [] :
        [
            new Section($"{Say("Firmware and instruments", "固件和仪器")}  ·  {inquiry.Dates}",
            [
                new Listing(
                    [Say("What", "项目"), Say("Which", "内容"), Right(Say("Units", "台数")), Say("First", "最早"), Say("Last", "最晚")],
                    usage.Select(each => (Entry[])
                    [
                        each.Name, new(each.Value, new(Topic.Recall, (each.IsInstrument ? "instrument" : "firmware", each.Value))),
                        Count(each.Units), inquiry.When(each.First), inquiry.When(each.Last),
                    ])),
            ]),
        ];

    private static Listing Table(Inquiry inquiry, List<Recalled> units) => new(
        [
            Say("Serial", "序列号"), Say("Product", "产品"), Say("Lot", "批次"), Say("Last matching run", "最近匹配的测试"),
            Right(Say("Runs", "次数")), Say("Latest verdict", "最近结论"), Say("Built into", "装入"),
        ],
        units.Select(unit => (Entry[])
        [
            Entry.Unit(unit.Serial), unit.Product, unit.Lot, inquiry.When(unit.LastRun), Count(unit.Runs), Entry.Of(unit.Verdict),
            string.Join(", ", unit.BuiltInto),
        ]));

    private static async Task<List<Recalled>> FindAsync(Inquiry inquiry)
    {
        var (terms, recalls, records) = (inquiry.Terms, inquiry.Records.Recalls, inquiry.Records.Traceability);
        var found =
            (await recalls.FindAsync(inquiry.Period.Filter, new(terms["component"], terms["firmware"], terms["instrument"]))).ToList();
        var (seen, assembled) = (found.Select(unit => unit.Serial).ToHashSet(), await records.HasComponentsAsync());
        List<Recalled> units = [];
        for (var index = 0; index < found.Count; index++)
        {
            var (serial, product, lot, station, first, last, runs, verdict) = found[index];
            List<string> above = assembled ? [.. (await Genealogy.UpAsync(records, serial)).Select(each => each.Serial).Distinct()] : [];
            units.Add(new(serial, product, lot, station, first, last, runs, verdict, above));

            // Whatever holds a unit that holds the component holds the component too.
            foreach (var assembly in terms.IsSet("component") ? above.Where(seen.Add) : [])
            {
                found.AddRange(await recalls.UnitAsync(assembly) is { } unit ? [unit] : (FoundUnit[])[]);
            }
        }

        return units;
    }
}
