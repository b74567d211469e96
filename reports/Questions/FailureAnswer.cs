using Station.Db;
using Station.Domain;
using static Station.Reports.Listing;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>What fails? With a <c>step</c> or <c>measurement</c>, or <c>runs</c>, the answer lists the runs that failed so.</summary>
internal static class FailureAnswer
{
    private const int MostBars = 12;

    public static async Task<Answer> OfAsync(Inquiry inquiry)
    {
        var (terms, failures) = (inquiry.Terms, await inquiry.FailuresAsync());
        var causes = Pareto.Of(failures, terms.IsSet("errors") ? Verdict.Error : Verdict.Fail);
        if (terms.IsSet("step") || terms.IsSet("measurement") || terms.IsSet("runs"))
        {
            return Runs(inquiry, [.. causes.Where(cause => Fits("step", cause.Step) && Fits("measurement", cause.Measurement))]);
        }

        var errors = terms.IsSet("errors") ? [] : Pareto.Of(failures, Verdict.Error);
        return new(Say("What fails?", "哪些项目不合格？"), causes,
        [
            .. causes is [] ? [Chart(causes, MostBars)] : (Passage[])
            [
                Chart(causes, MostBars),
                new Section(Say("Every cause", "全部原因"), [Table(causes)]),
                new Remark(Say(
                    "Each failed step counts once, under its first failed measurement. A failure that passed on retest was either "
                    + "repaired or not the unit's: look at the socket and the limit.",
                    "每个不合格步骤只计一次，归入其第一个不合格的测量项。复测合格的项目，要么已维修，要么并非产品问题：请检查测试座和限值。")),
            ],
            .. errors is [] ? [] : (Passage[])[new Section(Say("Station errors", "工位故障"), [Table(errors)])],
        ]);

        // A cause with no step or no measurement is asked for by a dash.
        bool Fits(string term, string? name) => terms[term] is not { } wanted || wanted == (name ?? Cause.Nameless);
    }

    public static Passage Chart(IReadOnlyList<Cause> causes, int mostBars)
    {
        var chart = new ParetoChart(causes, mostBars);
        return causes is []
            ? new Remark(Say("No run failed within these filters.", "在这些筛选条件下没有不合格的测试。"))
            : new Drawing(Say("Failures, commonest first", "不合格项（按次数排序）"), chart.Height, chart.Draw);
    }

    private static string CommonestSocket(Cause cause)
    {
        var (socket, runs) = cause.Cases.CountBy(failure => Differences.GroupOf(failure.Run, Factor.Socket)!).MaxBy(each => each.Value);
        return $"{socket} ({runs})";
    }

    private static Listing Table(IReadOnlyList<Cause> causes) => new(
        [
            Say("Step and measurement", "步骤与测量项"), Right(Say("Runs", "次数")), Right(Say("Units", "台数")),
            Right(Say("Passed on retest", "复测合格")), Right(Say("Stayed bad", "仍不合格")), Right(Say("Share", "占比")),
            Say("Most often in", "最多见于"),
        ],
        causes.Select(cause => (Entry[])
        [
            new(cause.Name, cause.Link), Count(cause.Failures), Count(cause.Units), Count(cause.PassedOnRetest),
            Count(cause.Failures - cause.PassedOnRetest), Percent(cause.Failures, causes.Sum(each => each.Failures)),
            CommonestSocket(cause),
        ]));

    private static Answer Runs(Inquiry inquiry, IReadOnlyList<Cause> causes)
    {
        var cases = causes.SelectMany(cause => cause.Cases).OrderBy(failure => failure.Run.Started).ToList();
        var json = cases.Select(failure => new
        {
            failure.Run.Serial,
            Run = failure.Run.Id,
            failure.Run.Started,
            failure.Step,
            failure.Measurement,
            failure.Message,
            PassedOnRetest = failure.PassedLater,
        });
        return new(causes is [var only] ? only.Name : Say("Runs that did not pass", "未合格的测试"), json,
        [
            .. cases is [] ? [Chart([], 0)] : (Passage[])[],
            .. Apart(Say("Not passed since", "此后未合格"), passed: false),
            .. Apart(Say("Passed on retest", "复测合格"), passed: true),
        ]);

        Passage[] Apart(string heading, bool passed) => cases.FindAll(failure => failure.PassedLater == passed) is [_, ..] some
            ? [new Section($"{heading} ({Count(some.Count)})", [new Listing(
                [Say("Serial", "序列号"), Say("Started", "开始时间"), Say("Lot", "批次"), Say("Socket", "测试座"), Say("What failed", "不合格内容")],
                some.Select(failure => (Entry[])
                [
                    Entry.Unit(failure.Run.Serial), inquiry.When(failure.Run.Started), failure.Run.Lot,
                    Differences.GroupOf(failure.Run, Factor.Socket), Describe(failure),
                ]))])]
            : [];
    }

    private static Entry Describe(Failure failure) => failure.Measurement is not { } failed ? failure.Message : new Entry(
        Reading(failed),
        failed.Value.Number is null
            ? null
            : CapabilityAnswer.LinkTo(failure.Run.Product, failure.Run.Operation, failure.Step, failed.Name));
}
