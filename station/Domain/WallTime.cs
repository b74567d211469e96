namespace Station.Domain;

internal static class WallTime
{
    /// <summary>When a zone's clocks first show this time or a later one, even where daylight saving skips or repeats it.</summary>
    public static DateTimeOffset FirstReached(DateTime local, TimeZoneInfo zone)
    {
        while (zone.IsInvalidTime(local))
        {
            local = local.AddMinutes(1);
        }

        return new(local, zone.IsAmbiguousTime(local) ? zone.GetAmbiguousTimeOffsets(local).Max() : zone.GetUtcOffset(local));
    }
}
