using Station.Db;
using Station.Executive;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>The records, and the terms on which they are asked. What several answers need is read once.</summary>
internal sealed class Inquiry(Records records, Terms terms)
{
    private Task<IReadOnlyList<Failure>>? failures;
    private Task<IReadOnlyList<Series>>? bounded;
    private Task<IReadOnlyList<Difference>>? differences;

    public Records Records => records;

    public Terms Terms => terms;

    public Period Period { get; private init; } = records.During(terms.Filter);

    /// <summary>Loads the sequence that the term <c>sequence</c> names. Reports cannot, so whoever asks says how.</summary>
    public Func<string, Sequence>? LoadSequence { get; init; }

    /// <summary>The filters in words, for the head of an answer.</summary>
    public string Scope => string.Join("  ·  ",
    [
        .. from filter in ((string Name, string? Value)[])
           [
               (Say("Product", "产品"), terms["product"]), (Say("Operation", "工序"), terms["operation"]), (Say("Lot", "批次"), terms["lot"]),
               (Say("Station", "工位"), terms["station"]), (Say("Socket", "测试座"), terms["socket"]),
               (Say("Operator", "操作员"), terms["operator"]), (Say("Since", "起始"), terms["since"]), (Say("Before", "截止"), terms["before"]),
               (Say("Units", "产品类型"), terms.IsSet("reference") ? Say("reference units only", "仅标准样机") : null),
               (Say("Time zone", "时区"), terms.Filter.Zone.Id),
           ]
           where filter.Value is not null
           select $"{filter.Name}: {filter.Value}",
    ]);

    public string Dates => (terms["from"], terms["to"]) switch
    {
        (null, null) => Say("All dates", "全部日期"),
        (var from, null) => Say($"From {from}", $"自 {from}"),
        (null, var to) => Say($"Up to {to}", $"至 {to}"),
        var (from, to) => Say($"{from} to {to}", $"{from} 至 {to}"),
    };

    public Task<Answer> AnswerAsync(Topic topic) => records.AskAsync(() => topic switch
    {
        Topic.Overview => OverviewAnswer.OfAsync(this),
        Topic.Yield => YieldAnswer.OfAsync(this),
        Topic.Failures => FailureAnswer.OfAsync(this),
        Topic.Capability => CapabilityAnswer.OfAsync(this),
        Topic.Tester => TesterAnswer.OfAsync(this),
        Topic.WhatIf => WhatIfAnswer.OfAsync(this),
        Topic.Recall => RecallAnswer.OfAsync(this),
        Topic.Unit => UnitAnswer.OfAsync(this),
        _ => throw new ArgumentOutOfRangeException(nameof(topic), topic, "This is a file, not a question."),
    });

    public Inquiry With(params IReadOnlyList<(string Name, string? Value)> changes) =>
        new(records, terms.With(changes)) { LoadSequence = LoadSequence };

    /// <summary>Without some terms that are not filters, so that what has been read still serves.</summary>
    public Inquiry Without(params IEnumerable<string> names) => new(records, terms.With([.. names.Select(name => (name, (string?)null))]))
    {
        LoadSequence = LoadSequence,
        Period = Period,
        failures = failures,
        bounded = bounded,
        differences = differences,
    };

    public Grouping Grouping(YieldGrouping? by) =>
        new(by, terms.Filter.Zone, by is YieldGrouping.Shift or YieldGrouping.ShiftName ? terms.Shifts : Domain.Shifts.Usual);

    public DateTimeOffset Local(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, terms.Filter.Zone);

    /// <summary>To the minute, in the zone that was asked for.</summary>
    public string When(DateTimeOffset time) => Minute(Local(time));

    public Task<IReadOnlyList<Failure>> FailuresAsync() => failures ??= Period.FailuresAsync();

    /// <summary>The measurements that have a minimum or a maximum: those that the process is held to.</summary>
    public Task<IReadOnlyList<Series>> BoundedAsync() =>
        bounded ??= Period.SeriesAsync(measurand => (measurand.Limit?.Min ?? measurand.Limit?.Max) is not null);

    /// <summary>The sockets and lots that differ by more than chance, and by enough to matter.</summary>
    public Task<IReadOnlyList<Difference>> DifferencesAsync() => differences ??= FindDifferencesAsync();

    // Among thousands of units, any two lots differ by more than chance. Less than a sigma is not worth an alarm.
    private async Task<IReadOnlyList<Difference>> FindDifferencesAsync() =>
    [
        .. Differences.InVerdicts(await Period.RunsAsync()),
        .. Differences.InValues(await BoundedAsync()).Where(difference => !(difference.Sigmas < 1)),
    ];
}
