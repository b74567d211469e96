using Station.Domain;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>
/// What if the limits changed? To those of a proposed <c>sequence</c>, or for one <c>measurement</c> to a new min or max.
/// </summary>
internal static class WhatIfAnswer
{
    public static bool IsAsked(Terms terms) =>
        terms.IsSet("sequence") || (terms.IsSet("measurement") && (terms.IsSet("min") || terms.IsSet("max")));

    public static async Task<Answer> OfAsync(Inquiry inquiry)
    {
        var title = Say("What if the limits changed?", "如果修改限值会怎样？");
        if (!IsAsked(inquiry.Terms))
        {
            return new(title, new { }, [new Remark(Say(
                "Choose a proposed sequence, or a measurement with a new minimum or maximum.", "请选择拟用的测试序列，或选择测量项并填写新的上限或下限。"))]);
        }

        var (scope, proposal, judge) = await ProposalAsync(inquiry);
        List<Change> changes = [];
        Dictionary<(string Serial, string Product, string Operation), Guid> latest = [];
        var runs = 0;
        await foreach (var run in inquiry.Records.EndedRunsAsync(scope.Period.Filter))
        {
            runs++;
            latest[(run.Serial ?? $"{run.Id}", run.Product, run.Operation)] = run.Id;
            if (judge(run) is var outlook && outlook.WouldBe != run.Verdict)
            {
                changes.Add(new(run.Serial, run.Id, run.Started, run.Verdict, outlook.WouldBe, Why(outlook, run), outlook.StoppedEarly));
            }
        }

        var deciding = latest.Values.ToHashSet();
        changes = changes.ConvertAll(change => change with { Latest = deciding.Contains(change.Run) });
        var (flips, undecided) = (changes.FindAll(change => change.WouldBe is not null), changes.FindAll(change => change.WouldBe is null));
        var (toFail, toPass) = (Units(Verdict.Fail), Units(Verdict.Pass));
        var json = new
        {
            Runs = runs,
            Unchanged = runs - changes.Count,
            UnitsToFail = toFail,
            UnitsToPass = toPass,
            Flips = flips,
            Undecided = undecided,
        };
        return new(title, json,
        [
            new Remark(proposal),
            .. runs > 0
                ? []
                : (Passage[])[new Alert(
                    Say("No stored run was judged. Check the product, the operation and the dates.", "没有可评估的测试。请检查产品、工序和日期。"))],
            new Headlines(
                new Headline(
                    Say("Runs judged", "评估次数"), Count(runs), Say($"{Count(json.Unchanged)} unchanged", $"{Count(json.Unchanged)} 次不变")),
                new(Say("Units that would fail", "将变为不合格"), Count(toFail), Say("by their latest run", "按最近一次测试"),
                    toFail > 0 ? Ink.Fail : null),
                new(Say("Units that would pass", "将变为合格"), Count(toPass), Say("by their latest run", "按最近一次测试"),
                    toPass > 0 ? Ink.Pass : null),
                new(Say("Cannot tell", "无法判断"), Count(undecided.Count), Say("runs", "次"), undecided.Count > 0 ? Ink.Caution : null)),
            .. Table(inquiry, Say("Runs that would flip", "结论将改变的测试"), flips),
            .. Table(inquiry, Say("Runs that cannot tell", "无法判断的测试"), undecided),
            new Remark(Say(
                "Stored values are judged again. Nothing is measured or computed again, so changed settings have no effect here.",
                "只对已存数值重新判定，不重新测量或计算，因此设置或表达式的改动不会体现。")),
        ]);

        int Units(Verdict verdict) => flips.Count(flip => flip.Latest && flip.WouldBe == verdict);
    }

    private static async Task<(Inquiry Scope, string Proposal, Func<RunRecord, Outlook> Judge)> ProposalAsync(Inquiry inquiry)
    {
        var terms = inquiry.Terms;
        if (terms["sequence"] is { } file)
        {
            var sequence = inquiry.LoadSequence!(file);
            var (product, operation) = (terms["product"] ?? sequence.Product, terms["operation"] ?? sequence.Operation);
            var source = $"{Path.GetFileName(file)} ({Say("version", "版本")} {sequence.Source.Version})";
            return (
                inquiry.With(("product", product), ("operation", operation)),
                Say($"The runs of {product} at the operation '{operation}', judged by {source}.",
                    $"{product} 在工序“{operation}”的测试，按 {source} 判定。"),
                run => Outlook.Under(sequence, run));
        }

        var (name, (min, max)) = (terms["measurement"]!, terms.Bounds());
        var series = await CapabilityAnswer.SeriesAsync(inquiry, name)
            ?? throw new BadInputException($"'{name}' has no numbers within these filters.");
        var limit = new Limit { Min = min, Max = max };
        return (
            inquiry.With(("product", series.Product), ("operation", series.Operation)),
            Say($"The runs of {series.Product}, with {name} held to {limit} and all else as it was.",
                $"{series.Product} 的测试，{name} 改为 {limit}，其余不变。"),
            run => Outlook.With(name, terms["step"], min, max, run));
    }

    private static string Why(Outlook outlook, RunRecord run) => outlook switch
    {
        { WouldBe: Verdict.Fail } => string.Join("; ", outlook.Failures.Select(Reading)),
        { WouldBe: Verdict.Pass } => Say("Now allowed: ", "现已允许：")
            + string.Join("; ", run.Steps.Where(step => step.Verdict == Verdict.Fail).Select(step => FirstFailure(step) ?? step.Name)),
        { StoppedEarly: true, Lacks: null } => Say("Stopped too early to tell.", "过早停止，无法判断。"),
        { StoppedEarly: true } => Say($"Stopped too early to tell: it has no result for {outlook.Lacks}.", $"过早停止，没有 {outlook.Lacks} 的结果。"),
        _ => Say($"It never measured {outlook.Lacks}.", $"从未测量 {outlook.Lacks}。"),
    };

    private static Passage[] Table(Inquiry inquiry, string heading, List<Change> changes) => changes is [] ? [] :
    [
        new Section($"{heading} ({Count(changes.Count)})",
        [
            new Listing(
                [
                    Say("Serial", "序列号"), Say("Started", "开始时间"), Say("Was", "原结论"), Say("Would be", "新结论"), Say("Run", "测试"),
                    Say("Why", "原因"),
                ],
                changes.Select(change => (Entry[])
                [
                    Entry.Unit(change.Serial), inquiry.When(change.Started), Entry.Of(change.Was),
                    change.WouldBe is { } verdict ? Entry.Of(verdict) : "?",
                    change.Latest ? Say("latest", "最近") : Say("earlier", "较早"), change.Why,
                ])),
        ]),
    ];

    private sealed record Change(
        string? Serial, Guid Run, DateTimeOffset Started, Verdict Was, Verdict? WouldBe, string Why, bool StoppedEarly)
    {
        /// <summary>Whether it is its unit's last run in the period, which is the one that decides.</summary>
        public bool Latest { get; init; }
    }
}
