using Station.Domain;

namespace Station.Db;

/// <summary>Times are stored as Unix milliseconds, with the offset from UTC in minutes beside them.</summary>
internal static class StoredTime
{
    public static DateTimeOffset Read(long milliseconds, long offsetMinutes) =>
        DateTimeOffset.FromUnixTimeMilliseconds(milliseconds).ToOffset(TimeSpan.FromMinutes(offsetMinutes));

    /// <summary>The first moment of a day in a zone, even where daylight saving skips or repeats midnight.</summary>
    public static long StartOf(DateOnly day, TimeZoneInfo zone) => day == DateOnly.MinValue
        ? long.MinValue
        : WallTime.FirstReached(day.ToDateTime(TimeOnly.MinValue), zone).ToUnixTimeMilliseconds();
}
