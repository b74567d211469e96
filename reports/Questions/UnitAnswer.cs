using System.Security.Cryptography;
using Station.Db;
using Station.Domain;
using static Station.Reports.Listing;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>What happened to the unit with this <c>serial</c>?</summary>
internal static class UnitAnswer
{
    public static async Task<Answer> OfAsync(Inquiry inquiry) =>
        Of(await UnitHistory.RequireAsync(inquiry.Records, inquiry.Terms["serial"] ?? "", inquiry.Terms.Filter));

    public static Answer Of(UnitHistory unit)
    {
        var kept = unit.Kept.Select(each => new { each.Run, each.Name, Bytes = each.Bytes.Length, Sha256 = HashOf(each) });
        return new(unit.Serial, new { unit.Serial, unit.Runs, unit.Repairs, unit.Components, unit.BuiltInto, Kept = kept, unit.Traced },
        [
            .. Summary(unit),
            .. unit.Runs.Select((run, index) => new Section(
                Say($"Run {index + 1} of {unit.Runs.Count}: ", $"第 {index + 1} 次测试（共 {unit.Runs.Count} 次）：")
                    + $"{Word(run.Verdict)}, {Time(run.Started)}",
                [.. Details(unit, run)], Folded: index < unit.Runs.Count - 1)).Reverse(),
        ]);
    }

    /// <summary>All but the detail of each run.</summary>
    public static IEnumerable<Passage> Summary(UnitHistory unit) =>
    [
        .. unit.Runs is [.., var last]
            ? [Headlines(unit, last), new Section(Say("History", "历史"), [Timeline(unit)])]
            : (Passage[])[new Remark(Say("It has no runs of its own. It was scanned as a component.", "它没有测试记录，只作为部件被扫描过。"))],
        .. Tree(Say("Built into", "装入的上级组件"), unit.BuiltInto),
        .. Tree(Say("Components", "部件"), unit.Components),
    ];

    /// <summary>What a run used, learned and saved.</summary>
    public static Listing Facts(UnitHistory unit, RunRecord run) => new(
        [Say("Kind", "类别"), Say("Name", "名称"), Say("Value", "内容")],
        [
            [Say("Run", "测试"), "id", $"{run.Id}"],
            [Say("Sequence", "测试序列"), Say($"version {run.Sequence.Version}", $"版本 {run.Sequence.Version}"), run.Sequence.Sha256],
            .. run.Sequence.Files.Select(file => (Entry[])[Say("File's SHA-256", "文件 SHA-256"), file.Name, file.Sha256]),
            .. run.Identity.Select(fact => (Entry[])[Say("Read from the unit", "产品自报"), fact.Key, fact.Value]),
            .. run.Instruments.Select(fact => (Entry[])[Say("Instrument", "仪器"), fact.Key, fact.Value]),
            .. run.Components.Select(fact => (Entry[])[Say("Component", "部件"), fact.Key, Entry.Unit(fact.Value)]),
            .. unit.Kept.Where(kept => kept.Run == run.Id).Select(kept => (Entry[])
            [
                Say("Saved calibration or data", "保存的校准或数据"), new(kept.Name, File(Topic.Kept, unit, run.Id, kept.Name)),
                $"{Count(kept.Bytes.Length)} B, SHA-256 {HashOf(kept)}",
            ]),
        ]);

    private static string HashOf(KeptBytes kept) => Convert.ToHexStringLower(SHA256.HashData(kept.Bytes));

    private static Link File(Topic topic, UnitHistory unit, Guid run, string? name = null) =>
        new(topic, ("serial", unit.Serial), ("run", $"{run}"), ("name", name));

    private static Headlines Headlines(UnitHistory unit, RunRecord last) => new(
        new Headline(Say("Latest verdict", "最近结论"), Word(last.Verdict), last.Operation, Ink.Of(last.Verdict)),
        new(Say("Product", "产品"), last.Product, last.Reference ? Say("reference unit", "标准样机") : last.Part ?? ""),
        new(Say("Lot", "批次"), unit.Runs.LastOrDefault(run => run.Lot is not null)?.Lot ?? Absent),
        new(Say("Runs", "测试次数"), Count(unit.Runs.Count), Say(Count(unit.Repairs.Count, "repair"), $"维修 {unit.Repairs.Count} 次")));

    private static Listing Timeline(UnitHistory unit)
    {
        var runs = unit.Runs.Select(run => (When: run.Started, Row: (Entry[])
        [
            Time(run.Started), Entry.Of(run.Verdict), $"{run.Operation}, {run.Station} {run.Socket}", run.Operator,
            string.Join(' ', [.. run.Reference ? [Say("Reference run.", "标准样机测试。")] : (string[])[], .. run.Notes, Cause(run)]).Trim(),
            run.Ended is null ? "" : new Entry("PDF", File(Topic.Certificate, unit, run.Id)),
            unit.Traced.Contains(run.Id) ? new Entry(Say("trace", "通信记录"), File(Topic.Trace, unit, run.Id)) : "",
        ]));
        var repairs = unit.Repairs.Select(note => (When: note.Time, Row: (Entry[])
        [
            Time(note.Time), new(Say("REPAIR", "维修"), Ink: Ink.Accent), note.Station, note.Author, note.Text, "", "",
        ]));
        return new(
            [
                Say("When", "时间"), Say("What", "事件"), Say("Where", "地点"), Say("Who", "人员"), Say("Cause or note", "原因或备注"),
                Say("Report", "报告"), Say("Trace", "通信记录"),
            ],
            runs.Concat(repairs).OrderBy(each => each.When).Select(each => each.Row));

        static string? Cause(RunRecord run) => Blamed(run) is { } step ? $"{step.Name}: {FirstFailure(step) ?? step.Message}" : run.Message;
    }

    private static Passage[] Tree(string heading, IReadOnlyList<Relative> relatives) => relatives is [] ? [] :
    [
        new Section(heading,
        [
            new Listing(
                [Say("Serial", "序列号"), Say("Role", "用途"), Say("State", "状态")],
                relatives.Select(each => (Entry[])
                [
                    new(string.Concat(Enumerable.Repeat("→ ", each.Depth - 1)) + each.Serial, Link.ToUnit(each.Serial)), each.Role,
                    each.Replaced ? Say("replaced", "已更换") : Say("fitted", "在用"),
                ])),
        ]),
    ];

    private static IEnumerable<Passage> Details(UnitHistory unit, RunRecord run) =>
    [
        .. run.Notes.Concat(run.Steps.SelectMany(step => step.Notes.Select(note => $"{step.Name}: {note}")))
            .Select(note => new Remark(note)),
        Facts(unit, run),
        .. run.Steps.SelectMany(step => step.Figures).SelectMany(figure => FigureDrawings.Of(figure, figure.Title)),
        new Listing(
            [Say("Step", "步骤"), Say("Measurement", "测量项"), Right(Say("Value", "数值")), Say("Limit", "限值"), Say("Result", "结果")],
            run.Steps.SelectMany(
                step => step.EarlierAttempts.SelectMany(attempt => Rows(attempt, counts: false)).Concat(Rows(step, counts: true)))),
    ];

    private static IEnumerable<Entry[]> Rows(StepRecord step, bool counts) =>
    [
        [
            new(step.Name + (counts ? "" : Say(" (earlier attempt)", "（较早的尝试）")), Ink: counts ? Ink.Text : Ink.Muted), step.Message ?? "",
            step.Verdict is Verdict.NotRun or Verdict.Skipped ? "" : Wording.Duration(step.Seconds), "", Entry.Of(step.Verdict),
        ],
        .. step.Measurements.Select(each => (Entry[])
        [
            "", each.Name, each.Value.IsUsable ? $"{each.Display()} {each.Unit}".TrimEnd() : each.Display(), $"{each.Limit}",
            each.IsWarning ? new Entry(Say("WARNING", "警告"), Ink: Ink.Caution)
                : each is { Verdict: Verdict.Pass, IsJudged: false } ? Say("recorded", "仅记录")
                : Entry.Of(each.Verdict),
        ]),
    ];
}
