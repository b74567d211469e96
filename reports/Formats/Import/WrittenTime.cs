using System.Globalization;
using System.Text.RegularExpressions;
using Station.Domain;

namespace Station.Reports;

/// <summary>A time as a file spells it. It may leave open its zone, and which of its numbers is the day.</summary>
/// <param name="Dates">Each order in which it is a real date, and that date.</param>
internal sealed partial record WrittenTime(
    string Text, IReadOnlyList<(DateOrder Order, DateOnly Date)> Dates, TimeSpan Clock, TimeSpan? Offset)
{
    private const int FirstYear = 1970, LastYear = 2999;

    private static readonly DateTimeFormatInfo English = DateTimeFormatInfo.InvariantInfo;

    /// <summary>Whether it is one of the spellings, such as 03/04/2026, that follow the custom of a country.</summary>
    public bool HasOrder { get; private init; }

    public static WrittenTime Of(DateTimeOffset time) =>
        new("", [(DateOrder.Ymd, DateOnly.FromDateTime(time.DateTime))], time.TimeOfDay, time.Offset);

    /// <exception cref="FormatException">It is not a time.</exception>
    public static WrittenTime Read(string text) =>
        (text.Length < 100 ? ReadNumber(text) ?? ReadSpelled(text) : null) is { Dates.Count: > 0 } time
            ? time
            : throw Refusal(text);

    public static FormatException Refusal(string text) =>
        new($"{Printable.Quote(text)} is not a date and time. Write it as 2026-03-02 08:00:00.");

    /// <summary>The wall clock's reading.</summary>
    /// <param name="orders">Those that the file may be using.</param>
    public DateTime Local(IReadOnlyCollection<DateOrder>? orders = null)
    {
        var dates = Dates.Where(each => !HasOrder || orders?.Contains(each.Order) != false).DistinctBy(each => each.Date).ToList();
        return dates switch
        {
            [var only] => only.Date.ToDateTime(TimeOnly.MinValue) + Clock,
            [] => throw new FormatException(
                $"{Printable.Quote(Text)} is no date in the order {string.Join(" or ", orders!.Select(order => order.Name()))}, "
                + "which --date-order or the file's other dates give."),
            _ => throw new FormatException(
                $"{Printable.Quote(Text)} could be "
                + $"{string.Join(" or ", dates.Select(each => each.Date.ToString("d MMMM yyyy", English)))}. "
                + $"Say which with {string.Join(" or ", dates.Select(each => $"--date-order {each.Order.Name()}"))}."),
        };
    }

    /// <summary>A spreadsheet's count of days, or Unix seconds or milliseconds. Their ranges are far apart.</summary>
    private static WrittenTime? ReadNumber(string text) => Numbers.Read(text.Replace(',', '.')) switch
    {
        > 30_000 and < 80_000 and var days => Of(new(DateTime.FromOADate(days), TimeSpan.Zero)) with { Offset = null },
        > 5e8 and < 5e9 and var seconds => Of(DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(seconds * 1000))),
        > 5e11 and < 5e12 and var milliseconds => Of(DateTimeOffset.FromUnixTimeMilliseconds((long)milliseconds)),
        _ => null,
    };

    private static WrittenTime? ReadSpelled(string text)
    {
        var plain = Compact().Replace(Words.Plain(text), match => match.Result(match.Groups[4].Success ? "$1-$2-$3 $4:$5:$6" : "$1-$2-$3"));
        var clock = ClockAndZone().Match(plain);
        var (hour, minute, second) = (Number("hour"), Number("minute"), Number("second"));
        var half = clock.Groups["half"].Value.ToUpperInvariant();
        var (zoneHours, zoneMinutes) = (Number("zoneHours"), Number("zoneMinutes"));
        if (hour > (half is "" ? 23 : 12) || minute > 59 || second >= 60 || zoneMinutes > 59 || (60 * zoneHours) + zoneMinutes > 14 * 60)
        {
            return null;
        }

        hour = half is "" ? hour : (hour % 12) + (half is "PM" or "下午" ? 12 : 0);
        var time = TimeSpan.FromMilliseconds((long)((3_600_000 * hour) + (60_000 * minute) + (double)((decimal)second * 1000)));
        TimeSpan? offset = clock.Groups["zone"].Length > 0
            ? TimeSpan.FromMinutes((60 * zoneHours) + zoneMinutes) * (clock.Groups["sign"].Value is "-" ? -1 : 1)
            : null;

        var date = plain.Remove(clock.Index, clock.Length).Insert(clock.Index, " ");
        var parts = Parts().Matches(date).Select(part => part.Value).Where(part => !IsFiller(part)).ToList();
        if (parts is not [var a, var b, var c])
        {
            return null;
        }

        // A year of four digits in front, or a month by its name, settles the order.
        var named = parts.Any(part => !char.IsAsciiDigit(part[0]));
        DateOrder[] orders = a.Length == 4 && char.IsAsciiDigit(a[0]) ? [DateOrder.Ymd]
            : named ? [char.IsAsciiDigit(a[0]) ? DateOrder.Dmy : DateOrder.Mdy]
            : Enum.GetValues<DateOrder>();
        var dates = orders.Select(order => (order, date: order switch
        {
            DateOrder.Dmy => DateOf(c, b, a),
            DateOrder.Mdy => DateOf(c, a, b),
            _ => DateOf(a, b, c),
        }));
        return new(text, [.. dates.Where(each => each.date is not null).Select(each => (each.order, each.date!.Value))], time, offset)
        {
            HasOrder = orders.Length > 1,
        };

        double Number(string group) => Numbers.Read(clock.Groups[group].Value.Replace(',', '.')) ?? 0;
    }

    private static bool IsFiller(string part) => part is "T" or "t" or "at" || IndexOf(part, English.DayNames) >= 0;

    private static int IndexOf(string word, string[] names) =>
        word.Length < 3 ? -1 : Array.FindIndex(names, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));

    private static DateOnly? DateOf(string years, string months, string days)
    {
        var month = int.TryParse(months, English, out var number) ? number : IndexOf(months, English.MonthNames) + 1;
        var year = !int.TryParse(years, English, out number) ? 0 : years.Length == 2 ? English.Calendar.ToFourDigitYear(number) : number;
        return year is >= FirstYear and <= LastYear && month is >= 1 and <= 12
            && int.TryParse(days, English, out var day) && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new(year, month, day)
            : null;
    }

    [GeneratedRegex(@"^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T _-]?(\d\d)(\d\d)(\d\d))?(?!\d)", RegexOptions.ECMAScript)]
    private static partial Regex Compact();

    [GeneratedRegex(
        """
        ((?<half>上午|下午)\s*)? (?<![0-9]) (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (:(?<second>[0-9]{2}([.,][0-9]+)?))? (\s*(?<half>[AP]M))?
        \s* (?<zone>(Z|UTC|GMT)? \s* ((?<sign>[-+]) (?<zoneHours>[0-9]{1,2}) (:?(?<zoneMinutes>[0-9]{2}))? (?![0-9]))?)
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ClockAndZone();

    [GeneratedRegex("[0-9]+|[A-Za-zÀ-ÿ]+")]
    private static partial Regex Parts();
}
