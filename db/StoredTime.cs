namespace Station.Db;

/// <summary>Times are stored as Unix milliseconds, with the offset from UTC in minutes beside them.</summary>
internal static class StoredTime
{
    public static DateTimeOffset Read(long milliseconds, long offsetMinutes) =>
        DateTimeOffset.FromUnixTimeMilliseconds(milliseconds).ToOffset(TimeSpan.FromMinutes(offsetMinutes));

    /// <summary>The first moment of a day in a zone, even where daylight saving skips or repeats midnight.</summary>
    public static long StartOf(DateOnly day, TimeZoneInfo zone)
    {
        var local = day.ToDateTime(TimeOnly.MinValue);
        while (zone.IsInvalidTime(local))
        {
            local = local.AddMinutes(15);
        }

        var offset = zone.IsAmbiguousTime(local) ? zone.GetAmbiguousTimeOffsets(local).Max() : zone.GetUtcOffset(local);
        return (long)(local - DateTime.UnixEpoch - offset).TotalMilliseconds;
    }
}
