using System.Globalization;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

internal enum YieldGrouping
{
    Day,
    Week,

    /// <summary>Each shift of each day.</summary>
    Shift,

    /// <summary>All day shifts together, all night shifts together.</summary>
    ShiftName,
    Lot,
    Product,
    Operation,
    Station,
    Socket,
    Operator,
}

/// <summary>A set of runs or units, by name. The names of periods sort in the order of time.</summary>
/// <param name="Link">Leads to its runs alone. Null where no filter picks them.</param>
internal sealed record Group(string Name, Link? Link);

/// <summary>Sorts runs and units into groups. With no <paramref name="by"/>, all are in one.</summary>
internal sealed class Grouping(YieldGrouping? by, TimeZoneInfo zone, Shifts shifts)
{
    private const string None = "(none)";

    private readonly Dictionary<object, Group> known = [];
    private Shift? shift;

    public Group Of(IPlaced placed)
    {
        object key = by switch
        {
            YieldGrouping.Day or YieldGrouping.Week => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(placed.Started, zone).DateTime),
            YieldGrouping.Shift => ShiftAt(placed.Started),
            YieldGrouping.ShiftName => ShiftAt(placed.Started).Name,
            YieldGrouping.Lot => placed.Lot ?? None,
            YieldGrouping.Product => placed.Product,
            YieldGrouping.Operation => placed.Operation,
            YieldGrouping.Station => placed.Station,
            YieldGrouping.Socket => placed.Socket,
            YieldGrouping.Operator => placed.Operator ?? None,
            _ => "all",
        };
        return known.TryGetValue(key, out var group) ? group : known[key] = Describe(key);
    }

    private static Group Week(DateOnly day)
    {
        var (year, week) = (ISOWeek.GetYear(day), ISOWeek.GetWeekOfYear(day));
        return Days(
            $"{year:D4}-W{week:D2}", ISOWeek.ToDateOnly(year, week, DayOfWeek.Monday), ISOWeek.ToDateOnly(year, week, DayOfWeek.Sunday));
    }

    private static Group Days(string name, DateOnly first, DateOnly last) =>
        new(name, new(Topic.Failures, ("from", Wording.Day(first)), ("to", Wording.Day(last))));

    private Group Describe(object key) => key switch
    {
        DateOnly day => by == YieldGrouping.Week ? Week(day) : Days(Wording.Day(day), day, day),
        Shift each => new(
            $"{Wording.Minute(each.Start)} {each.Name}",
            new(Topic.Failures, ("since", Wording.Moment(each.Start)), ("before", Wording.Moment(each.End)))),
        _ => new($"{key}", key is None || by is null or YieldGrouping.ShiftName ? null : new(Topic.Failures, (by.Value.Name(), $"{key}"))),
    };

    // Runs come in order, so most are in the same shift as the one before.
    private Shift ShiftAt(DateTimeOffset time) => shift = time >= shift?.Start && time < shift.End ? shift : shifts.At(time, zone);
}
