using System.Globalization;
using Station.Db;
using Station.Domain;

namespace Station.Reports;

internal enum YieldGrouping
{
    Day,
    Week,
    Shift,
    Lot,
    Product,
    Station,
    Socket,
    Operator,
}

/// <summary>Counts for one group. The last three count runs; the others count units.</summary>
/// <param name="PassedBySecond">Passed on the first run or the second.</param>
internal sealed record YieldRow(
    string Group, long Units, long FirstPass, long PassedBySecond, long EverPassed, long LastPassed, long Retested,
    long Runs, long Errors, long Aborts);

/// <summary>
/// A unit belongs to the group of its first run. Errors and aborts are attempts like any other, so stopping a doubtful run
/// cannot improve the figure.
/// </summary>
internal static class Yield
{
    private const string None = "(none)";
    private const int FirstShiftHour = 6;
    private const int ShiftHours = 8;

    /// <summary>One row for each group that has units, in order of name, which for times is the order of time.</summary>
    public static IReadOnlyList<YieldRow> By(IEnumerable<UnitOutcome> units, YieldGrouping? by, TimeZoneInfo zone) =>
    [
        .. units.Where(unit => unit.Verdicts.Count > 0)
            .AggregateBy(unit => GroupOf(unit, by, zone), group => new YieldRow(group, 0, 0, 0, 0, 0, 0, 0, 0, 0), Add)
            .Select(group => group.Value)
            .OrderBy(row => row.Group, StringComparer.Ordinal),
    ];

    private static YieldRow Add(YieldRow row, UnitOutcome unit)
    {
        var verdicts = unit.Verdicts;
        return row with
        {
            Units = row.Units + 1,
            FirstPass = row.FirstPass + OneIf(verdicts[0] == Verdict.Pass),
            PassedBySecond = row.PassedBySecond + OneIf(verdicts.Take(2).Contains(Verdict.Pass)),
            EverPassed = row.EverPassed + OneIf(verdicts.Contains(Verdict.Pass)),
            LastPassed = row.LastPassed + OneIf(verdicts[^1] == Verdict.Pass),
            Retested = row.Retested + OneIf(verdicts.Count > 1),
            Runs = row.Runs + verdicts.Count,
            Errors = row.Errors + verdicts.Count(verdict => verdict == Verdict.Error),
            Aborts = row.Aborts + verdicts.Count(verdict => verdict == Verdict.Aborted),
        };

        static int OneIf(bool condition) => condition ? 1 : 0;
    }

    private static string GroupOf(UnitOutcome unit, YieldGrouping? by, TimeZoneInfo zone) => by switch
    {
        YieldGrouping.Day => Day(Local(unit, zone)),
        YieldGrouping.Week => Week(Local(unit, zone)),
        YieldGrouping.Shift => Shift(Local(unit, zone)),
        YieldGrouping.Lot => unit.Lot ?? None,
        YieldGrouping.Product => unit.Product,
        YieldGrouping.Station => unit.Station,
        YieldGrouping.Socket => unit.Socket,
        YieldGrouping.Operator => unit.Operator ?? None,
        _ => "all",
    };

    private static DateTime Local(UnitOutcome unit, TimeZoneInfo zone) => TimeZoneInfo.ConvertTime(unit.Started, zone).DateTime;

    private static string Day(DateTime time) => time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static string Week(DateTime time) => $"{ISOWeek.GetYear(time):D4}-W{ISOWeek.GetWeekOfYear(time):D2}";

    /// <summary>Named by its start, such as <c>2026-03-02 22:00</c>, so the night shift belongs to the day on which it began.</summary>
    private static string Shift(DateTime time)
    {
        var sinceFirstShift = time.AddHours(-FirstShiftHour);
        return $"{Day(sinceFirstShift)} {FirstShiftHour + sinceFirstShift.Hour / ShiftHours * ShiftHours:D2}:00";
    }
}
