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
        .. Terms.Filters.Except(["from", "to", "zone"]).Where(terms.IsSet).Select(name => $"{Terms.Title(name)}: {terms[name]}"),
        .. terms.IsSet("reference") ? [Terms.Title("reference")] : (string[])[],
        $"{Terms.Title("zone")}: {terms.Filter.Zone.Id}",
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

    /// <summary>The values that terms could be given, within the dates that are asked for.</summary>
    public Task<List<(string Term, string Value)>> KnownAsync() => records.AskAsync<List<(string, string)>>(async () =>
    [
        .. await records.During(new(terms.Filter.Zone) { From = terms.Filter.From, To = terms.Filter.To }).NamesAsync(),
        .. (await Period.MeasurandsAsync()).Values.Select(each => ("measurement", each.Name)).Distinct().Order(),
    ]);

    public Task<IReadOnlyList<Failure>> FailuresAsync() => failures ??= Period.FailuresAsync();

    /// <summary>The measurements that have a minimum or a maximum: those that the process is held to.</summary>
    public Task<IReadOnlyList<Series>> BoundedAsync() =>
        bounded ??= Period.SeriesAsync(measurand => (measurand.Limit?.Min ?? measurand.Limit?.Max) is not null);

    /// <summary>The sockets and lots that differ by more than chance, and by enough to matter.</summary>
    public Task<IReadOnlyList<Difference>> DifferencesAsync() => differences ??= FindDifferencesAsync();

    // Among thousands of units any two lots differ by more than chance. Under a sigma, or under half as many again, is no alarm.
    private async Task<IReadOnlyList<Difference>> FindDifferencesAsync() =>
    [
        .. Differences.InVerdicts(await Period.RunsAsync()).Where(difference => difference.Own >= 1.5 * difference.Others),
        .. Differences.InValues(await BoundedAsync()).Where(difference => !(difference.Sigmas < 1)),
    ];
}
