using Station.Domain;
using static Station.Reports.Listing;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>How is the line doing?</summary>
internal static class YieldAnswer
{
    private const int SlowestShown = 8;

    public static string Title => Say("How is the line doing?", "产线表现如何？");

    public static Remark NoUnits => new(Say(
        "No unit had its first run within these filters. Check the dates, the zone and the names.",
        "在这些筛选条件下没有首次测试的产品。请检查日期、时区和名称。"));

    public static Remark Definitions => new(Say(
        "A unit belongs to the group of its first run for that product and operation, and its later runs count towards that group. "
        + "Every run is an attempt, errors and aborts too. First pass: the first run passed. Second pass: the first or the second did. "
        + "Final: the latest did. Rolled: the product of each operation's first-pass yield. Errors (faults of the station) and aborts "
        + "count runs. Units an hour leaves out pauses of over 30 minutes. Nothing is rounded up to 100 %.",
        "每台产品按其在该工序的首次测试分组，之后的测试计入同一组。每次测试都算一次尝试，包括工位故障和中止。一次合格：首次即合格。"
        + "二次合格：前两次中有合格。最终合格：最近一次合格。直通率：各工序一次合格率之积。每小时台数不计超过 30 分钟的停顿。"));

    public static async Task<Answer> OfAsync(Inquiry inquiry)
    {
        var by = inquiry.Terms.Choice<YieldGrouping>("by");
        if (inquiry.Terms.IsSet("steps"))
        {
            var times = (await StepTimesAsync(inquiry, by))[0];
            return new(Say("Slowest steps", "最慢的步骤"), times, [Steps(times, by)]);
        }

        var tallies = await TallyAsync(inquiry, null, by, YieldGrouping.Operation);
        if (tallies[0] is not [var all])
        {
            return new(Title, tallies[1], [NoUnits, .. await UnnamedAsync(inquiry)]);
        }

        var steps = inquiry.Terms.IsSet("json") ? [[], []] : await StepTimesAsync(inquiry, null, by);
        return new(Title, tallies[1],
        [
            Headlines(all),
            .. await UnnamedAsync(inquiry),
            .. by is { } grouping ? Charts(grouping, tallies[1]) : [],
            Table(by, tallies[1], steps[1]),
            .. tallies[2].Count > 1 && by != YieldGrouping.Operation ? [Table(YieldGrouping.Operation, tallies[2])] : (Passage[])[],
            .. Slowest(steps[0]),
            Definitions,
        ]);
    }

    /// <summary>The rows of each grouping, from one reading of the units.</summary>
    public static async Task<List<IReadOnlyList<YieldRow>>> TallyAsync(Inquiry inquiry, params List<YieldGrouping?> groupings)
    {
        var yields = groupings.ConvertAll(by => new Yield(inquiry.Grouping(by)));
        await foreach (var unit in inquiry.Period.UnitsAsync())
        {
            yields.ForEach(each => each.Add(unit));
        }

        return yields.ConvertAll(each => each.Rows);
    }

    /// <inheritdoc cref="TallyAsync"/>
    public static async Task<List<IReadOnlyList<StepTime>>> StepTimesAsync(Inquiry inquiry, params List<YieldGrouping?> groupings)
    {
        var times = groupings.ConvertAll(by => new StepTimes(inquiry.Grouping(by)));
        await foreach (var (run, step, seconds) in inquiry.Period.StepTimesAsync())
        {
            times.ForEach(each => each.Add(run, step, seconds));
        }

        return times.ConvertAll(each => each.Rows);
    }

    public static Headlines Headlines(YieldRow all)
    {
        return new(
            new Headline(Say("Units", "台数"), Count(all.Units), Say(Count(all.Runs, "run"), $"测试 {Count(all.Runs)} 次")),
            Share(Say("First-pass yield", "一次合格率"), all.FirstPass),
            Share(Say("Second pass", "二次合格率"), all.PassedBySecond),
            Share(Say("Final yield", "最终合格率"), all.LastPassed),
            new(Say("Rolled yield", "直通率"), Percent(all.RolledYield), Say("all operations", "全部工序"), Ink.Accent),
            new(Say("Retested", "复测"), Count(all.Retested), Percent(all.Retested, all.Units)),
            new(Say("Station errors", "工位故障"), Count(all.Errors), Say(Count(all.Aborts, "abort"), $"中止 {all.Aborts} 次"),
                all.Errors > 0 ? Ink.Caution : null),
            new(Say("Units an hour", "每小时台数"), Number(all.UnitsPerHour, 10), Say("while working", "生产期间")));

        Headline Share(string name, long units) =>
            new(name, Percent(units, all.Units), Say(Count(units, "unit"), $"{Count(units)} 台"), Ink.Accent);
    }

    public static Passage[] Charts(YieldGrouping by, IReadOnlyList<YieldRow> rows)
    {
        var chart = new RunChart(
            [.. rows.Select(row => 100 * row.NotFirstPass)], index => rows[index].PChart.Times(100), index => rows[index].Group)
        {
            Suffix = " %",
            Describe = index => ($"{rows[index].Group}: {Percent(rows[index].NotFirstPass)}", rows[index].Link),
        };
        return
        [
            new Drawing(Say($"Yield {By(by)}", $"合格率（{By(by)}）"), YieldChart.Height, (canvas, box) => YieldChart.Draw(canvas, box, rows)),
            new Drawing(Say("p chart: units that did not pass first time", "p 图：首次未合格的比例"), RunChart.Height, chart.Draw),
        ];
    }

    /// <param name="times">By the same grouping, to name each group's slowest step.</param>
    public static Section Table(YieldGrouping? by, IReadOnlyList<YieldRow> rows, IReadOnlyList<StepTime>? times = null)
    {
        var slowest = (times ?? []).DistinctBy(time => time.Group).ToDictionary(time => time.Group, time => time.Step);
        var (rolls, flags) = (rows.Any(row => Math.Abs(row.RolledYield + row.NotFirstPass - 1) > 1e-9), rows.Any(row => row.OutOfControl));
        (Entry Heading, Func<YieldRow, Entry> Cell, bool Shown)[] all =
        [
            (NameOf(by), row => new(row.Group, row.Link), true),
            (Right(Say("Units", "台数")), row => Count(row.Units), true),
            (Right(Say("First pass", "一次合格")), row => Percent(row.FirstPass, row.Units), true),
            (Right(Say("Second pass", "二次合格")), row => Percent(row.PassedBySecond, row.Units), true),
            (Right(Say("Final", "最终合格")), row => Percent(row.LastPassed, row.Units), true),
            (Right(Say("Rolled", "直通率")), row => Percent(row.RolledYield), rolls),
            (Right(Say("Retested", "复测")), row => Count(row.Retested), true),
            (Right(Say("Errors", "故障")), row => Count(row.Errors), true),
            (Right(Say("Aborts", "中止")), row => Count(row.Aborts), true),
            (Right(Say("An hour", "每小时")), row => Number(row.UnitsPerHour, 10), true),
            (Say("Slowest step", "最慢步骤"), row => slowest.GetValueOrDefault(row.Group), slowest.Count > 0),
            (Say("p chart", "p 图"), Flag, flags),
        ];
        var columns = Array.FindAll(all, column => column.Shown);
        return new(by is { } grouping ? Say($"Figures {By(grouping)}", $"数据（{By(grouping)}）") : Say("Figures", "数据"),
        [
            new Listing(
                [.. columns.Select(column => column.Heading)], rows.Select(row => Array.ConvertAll(columns, each => each.Cell(row)))),
        ]);

        static Entry Flag(YieldRow row) => !row.OutOfControl ? ""
            : row.NotFirstPass > row.PChart.Upper ? new Entry(Say("worse", "偏低"), Ink: Ink.Fail)
            : new Entry(Say("better", "偏高"), Ink: Ink.Pass);
    }

    public static Passage[] Slowest(IReadOnlyList<StepTime> times) => times.Count == 0
        ? []
        : [new Section(Say("Slowest steps", "最慢的步骤"), [Steps([.. times.Take(SlowestShown)], null)])];

    public static string NameOf(YieldGrouping? by) => by switch
    {
        YieldGrouping.Day => Say("Day", "日"),
        YieldGrouping.Week => Say("Week", "周"),
        YieldGrouping.Shift => Say("Shift", "班次"),
        YieldGrouping.ShiftName => Say("Shift name", "班别"),
        null => Say("Group", "分组"),
        _ => Terms.Title(by.Value.Name()),
    };

    public static async Task<Passage[]> UnnamedAsync(Inquiry inquiry) => await inquiry.Period.UnnamedRunsAsync() is > 0 and var runs
        ? [new Remark(Say($"Left out, with no serial to tell their units by: {Count(runs, "run")}.", $"有 {runs} 次测试没有序列号，未计入。"))]
        : [];

    private static string By(YieldGrouping by) => Say($"by {by.Name().Replace('-', ' ')}", $"按{NameOf(by)}");

    private static Listing Steps(IReadOnlyList<StepTime> times, YieldGrouping? by)
    {
        var first = by is null ? 1 : 0;
        Entry[] headings =
        [
            NameOf(by), Say("Step", "步骤"), Right(Say("Attempts", "次数")), Right(Say("Mean", "平均")), Right(Say("Longest", "最长")),
            Right(Say("Share of time", "时间占比")),
        ];
        return new(headings[first..], times.Select(time => ((Entry[])
        [
            time.Group, time.Step, Count(time.Attempts), Wording.Duration(time.MeanSeconds), Wording.Duration(time.MaxSeconds),
            Percent(time.Share),
        ])[first..]));
    }
}
