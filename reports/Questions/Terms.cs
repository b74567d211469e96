using System.Globalization;
using Station.Db;
using Station.Domain;
using static Station.Reports.Wording;

namespace Station.Reports;

/// <summary>
/// The terms of a question, read alike from a command's options and from a page's address, where they have the same names.
/// </summary>
/// <param name="given">A term's text, or null.</param>
/// <param name="mark">What goes before a term's name in a complaint, such as <c>--</c>.</param>
internal sealed class Terms(Func<string, string?> given, string mark = "")
{
    /// <summary>The terms that pick runs, which every question takes.</summary>
    public static readonly string[] Filters =
        ["product", "operation", "lot", "station", "socket", "operator", "from", "to", "since", "before", "zone"];

    /// <summary>The station's own, which the term <c>shifts</c> overrides.</summary>
    public Func<Shifts> UsualShifts { get; init; } = () => Domain.Shifts.Usual;

    public RunFilter Filter => field ??= ReadFilter();

    public Shifts Shifts => field ??= this["shifts"] is { } text ? ReadShifts(text) : UsualShifts();

    public string? this[string name] => given(name);

    /// <summary>The local zone where none is named.</summary>
    public static TimeZoneInfo ZoneNamed(string? name) => name is null ? TimeZoneInfo.Local
        : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone
        : throw new BadInputException($"Unknown time zone '{name}'. Give a name such as UTC, Asia/Shanghai or Europe/Berlin.");

    /// <summary>What a form, or the head of an answer, calls a term.</summary>
    public static string Title(string name) => name switch
    {
        "product" => Say("Product", "产品"),
        "operation" => Say("Operation", "工序"),
        "lot" => Say("Lot", "批次"),
        "station" => Say("Station", "工位"),
        "socket" => Say("Socket", "测试座"),
        "operator" => Say("Operator", "操作员"),
        "from" => Say("From", "开始日期"),
        "to" => Say("To", "结束日期"),
        "since" => Say("Since", "起始时刻"),
        "before" => Say("Before", "截止时刻"),
        "zone" => Say("Time zone", "时区"),
        "reference" => Say("Reference units", "标准样机"),
        "shifts" => Say("Shifts", "班次设置"),
        "step" => Say("Step", "步骤"),
        "measurement" => Say("Measurement", "测量项"),
        "sequence" => Say("Proposed sequence", "拟用序列"),
        "component" => Say("Component", "部件"),
        "firmware" => Say("Firmware", "固件"),
        "instrument" => Say("Instrument", "仪器"),
        _ => name,
    };

    /// <summary>The term as its user would write it.</summary>
    public string Spell(string name) => mark + name;

    /// <summary>The same question with some terms changed, or taken away by a null.</summary>
    public Terms With(params IReadOnlyList<(string Name, string? Value)> changes) =>
        new(name => changes.Any(change => change.Name == name) ? changes.First(change => change.Name == name).Value : given(name), mark)
        {
            UsualShifts = UsualShifts,
        };

    public bool IsSet(string name) => this[name] is not null;

    public T? Choice<T>(string name) where T : struct, Enum => this[name] switch
    {
        null => null,
        var text when Names.All<T>().Contains(text) => Names.Parse<T>(text),
        var text => throw new BadInputException($"Unknown value '{text}' for {Spell(name)}. {Spelling.Suggest(text, Names.All<T>())}"),
    };

    public int? Whole(string name, int least, int most = int.MaxValue) => this[name] switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var whole) && whole >= least && whole <= most => whole,
        _ => throw Refusal(name, most < int.MaxValue ? $"a whole number from {least} to {most}" : $"a whole number, at least {least}"),
    };

    /// <summary>Limits to try in place of the stored ones.</summary>
    public (double? Min, double? Max) Bounds() => (Number("min"), Number("max")) switch
    {
        var (min, max) when min > max => throw new BadInputException($"{Spell("min")} is above {Spell("max")}, so no value could pass."),
        var bounds => bounds,
    };

    private double? Number(string name) => this[name] switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) =>
            number,
        _ => throw Refusal(name, "a number written as 3.3"),
    };

    private RunFilter ReadFilter()
    {
        var zone = ZoneNamed(this["zone"]);
        var filter = new RunFilter(zone)
        {
            Product = this["product"],
            Operation = this["operation"],
            Lot = this["lot"],
            Station = this["station"],
            Socket = this["socket"],
            Operator = this["operator"],
            From = Date("from"),
            To = Date("to"),
            Since = Moment("since", zone),
            Before = Moment("before", zone),
            Reference = IsSet("reference") ? true : null,
        };
        return filter.From > filter.To ? throw new BadInputException($"{Spell("from")} is after {Spell("to")}, so no day is left.")
            : filter.Since >= filter.Before ? throw new BadInputException($"{Spell("since")} must be earlier than {Spell("before")}.")
            : filter;
    }

    private DateOnly? Date(string name) => this[name] switch
    {
        null => null,
        var text when DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) => date,
        _ => throw Refusal(name, "a date written as 2026-03-02"),
    };

    private DateTimeOffset? Moment(string name, TimeZoneInfo zone) => this[name] switch
    {
        null => null,
        var text when DateTimeOffset.TryParseExact(
            text, "yyyy-MM-dd'T'HH:mmzzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out var exact) => exact,
        var text when DateTime.TryParseExact(text, "yyyy-MM-dd'T'HH:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var local)
            && local.Year is > 1 and < 9999 => WallTime.FirstReached(local, zone),
        _ => throw Refusal(name, "a time written as 2026-03-02T22:00"),
    };

    private Shifts ReadShifts(string text)
    {
        Dictionary<string, TimeOnly> starts = [];
        foreach (var shift in text.Split(','))
        {
            if (shift.Split('=', StringSplitOptions.TrimEntries) is not [[_, ..] name, var time]
                || !TimeOnly.TryParseExact(time, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var start)
                || starts.ContainsValue(start) || !starts.TryAdd(name, start))
            {
                throw Refusal("shifts", "each shift's own name and start, as in day=08:00,night=20:00");
            }
        }

        return new(starts);
    }

    private BadInputException Refusal(string name, string wanted) => new($"{Spell(name)} must be {wanted}, but is '{this[name]}'.");
}
