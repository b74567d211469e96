using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>The PDF for a quality meeting: one page that sums up the period, and then each question in turn.</summary>
internal static class YieldReport
{
    private const int MostInDepth = 3;

    private static readonly YieldGrouping[] Groupings =
    [
        YieldGrouping.Day, YieldGrouping.Week, YieldGrouping.ShiftName, YieldGrouping.Lot, YieldGrouping.Product, YieldGrouping.Operation,
        YieldGrouping.Station, YieldGrouping.Socket, YieldGrouping.Operator,
    ];

    public static async Task WriteAsync(Inquiry inquiry, Stream output)
    {
        var summary = await inquiry.AnswerAsync(Topic.Overview) with { Title = Say("Yield report", "良率报告") };
        await WriteAsync(inquiry, summary, await inquiry.Records.AskAsync(() => DetailAsync(inquiry)), output);
    }

    /// <summary>One answer by itself, or one that heads others.</summary>
    public static async Task WriteAsync(Inquiry inquiry, Answer first, IReadOnlyList<Answer> detail, Stream output)
    {
        var span = await inquiry.Records.AskAsync(inquiry.Period.SpanAsync);
        var dates = inquiry.Terms.Filter is { From: null, To: null } && span is var (from, to)
            ? inquiry.With(("from", inquiry.When(from)[..10]), ("to", inquiry.When(to)[..10])).Dates
            : inquiry.Dates;
        var footer = $"{first.Title}  ·  {Say("made", "生成于")} {Time(inquiry.Local(DateTimeOffset.Now))}";
        Pages.Write(output, first.Title, footer, await inquiry.Records.AreSimulatedAsync(), pages =>
        {
            pages.Title(first.Title, dates);
            pages.Paragraph(inquiry.Scope, TextStyle.Quiet);
            pages.Skip(4);
            AnswerPages.Draw(pages, first.Passages);
            foreach (var (index, answer) in detail.Index())
            {
                // Charts of one thing are read together.
                var charts = answer.Passages.OfType<Drawing>().Sum(drawing => drawing.Height + 40);
                pages.Need(index == 0 ? Pages.Height : answer.Passages is [Headlines, ..] ? 150 + charts : 200);
                pages.Chapter(answer.Title);
                AnswerPages.Draw(pages, answer.Passages);
            }
        });
    }

    private static async Task<IReadOnlyList<Answer>> DetailAsync(Inquiry inquiry)
    {
        var terms = inquiry.Terms;
        List<Answer> answers = [];
        if (await inquiry.Period.RunsAsync() is not [])
        {
            var depth = await InDepthAsync(inquiry);
            var (plain, differences) = (inquiry.Without("measurement", "by", "step"), await inquiry.DifferencesAsync());
            var tester = await plain.AnswerAsync(Topic.Tester);
            List<Passage> gauges = [];
            foreach (var series in depth.Select(study => study.Series))
            {
                gauges.AddRange(Enum.GetValues<Factor>()
                    .Where(factor => differences.Any(each => each.Factor == factor && ReferenceEquals(each.Series, series)))
                    .SelectMany(factor => TesterAnswer.Values(series, factor, differences).Take(1)));
                var gauge = await GaugeAnswer.FindAsync(plain.With(CapabilityAnswer.LinkTo(series).Terms), series.Name, series);
                gauges.AddRange(gauge.Study is null ? [] : [gauge.Section()]);
            }

            answers =
            [
                await LineAsync(inquiry), await plain.AnswerAsync(Topic.Failures), await plain.AnswerAsync(Topic.Capability),
                .. depth.Select(study => ProcessAnswer.Of(inquiry, study)), tester with { Passages = [.. tester.Passages, .. gauges] },
            ];
        }

        answers.AddRange(WhatIfAnswer.IsAsked(terms) ? [await inquiry.AnswerAsync(Topic.WhatIf)] : []);
        answers.AddRange(terms.IsSet("serial") ? [await inquiry.AnswerAsync(Topic.Unit)] : []);
        answers.AddRange(
            RecallAnswer.Criteria.Any(terms.IsSet) ? [await inquiry.AnswerAsync(Topic.Recall)]
            : await RecallAnswer.UsageAsync(inquiry) is [_, ..] usage ? [new(Say("Traceability", "追溯"), usage, usage)]
            : []);
        return answers;
    }

    /// <summary>The grouping that was asked for, and every other that has more than one group.</summary>
    private static async Task<Answer> LineAsync(Inquiry inquiry)
    {
        var asked = inquiry.Terms.Choice<YieldGrouping>("by") ?? YieldGrouping.Day;
        List<YieldGrouping?> groupings = [.. Groupings.Prepend(asked).Distinct()];
        var (tallies, times) = (await YieldAnswer.TallyAsync(inquiry, groupings), await YieldAnswer.StepTimesAsync(inquiry, [null]));
        return new(YieldAnswer.Title, tallies,
        [
            .. await YieldAnswer.UnnamedAsync(inquiry),
            .. groupings.Zip(tallies).Where(each => each.First == asked || each.Second.Count > 1)
                .Select(each => YieldAnswer.Table(each.First, each.Second)),
            .. YieldAnswer.Slowest(times[0]),
            YieldAnswer.Definitions,
        ]);
    }

    /// <summary>The measurement that was asked for, those that drift or differ, and then the least capable.</summary>
    private static async Task<List<ProcessStudy>> InDepthAsync(Inquiry inquiry)
    {
        var (studies, differences) = (await CapabilityAnswer.StudiesAsync(inquiry), await inquiry.DifferencesAsync());
        var asked = inquiry.Terms["measurement"] is { } name ? await CapabilityAnswer.SeriesAsync(inquiry, name) : null;
        var moved = differences.Where(each => each.Series is not null).OrderByDescending(each => each.Sigmas)
            .DistinctBy(each => each.Group).SelectMany(each => studies.Where(study => ReferenceEquals(study.Series, each.Series)));
        IEnumerable<ProcessStudy> chosen =
        [
            .. asked is null ? [] : new[] { new ProcessStudy(asked) }, .. moved,
            .. studies.Where(study => study.Performance.Worst is not null).Take(1),
        ];
        return [.. chosen.DistinctBy(study => (study.Series.Product, study.Series.Step, study.Series.Name)).Take(MostInDepth)];
    }
}
