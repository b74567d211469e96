namespace Station.Domain;

/// <summary>One shift on one day. It lasts up to, and not including, its end.</summary>
/// <param name="Day">The day on which it began.</param>
internal sealed record Shift(string Name, DateOnly Day, DateTimeOffset Start, DateTimeOffset End);

/// <summary>The factory's shifts, each known by the local time at which it starts. Each lasts until the next one does.</summary>
/// <param name="starts">At least one, and no two at the same time.</param>
internal sealed class Shifts(IReadOnlyDictionary<string, TimeOnly> starts)
{
    public static Shifts Usual { get; } =
        new(new Dictionary<string, TimeOnly> { ["day"] = new(6, 0), ["late"] = new(14, 0), ["night"] = new(22, 0) });

    /// <summary>In the order of the day.</summary>
    public IReadOnlyList<(string Name, TimeOnly Start)> Starts { get; } =
        [.. starts.OrderBy(shift => shift.Value).Select(shift => (shift.Key, shift.Value))];

    public Shift At(DateTimeOffset time, TimeZoneInfo zone)
    {
        var today = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, zone).DateTime);
        (string Name, DateOnly Day, DateTimeOffset Start) latest = ("", today, time);
        for (var day = today.AddDays(-1); ; day = day.AddDays(1))
        {
            foreach (var (name, starts) in Starts)
            {
                var start = WallTime.FirstReached(day.ToDateTime(starts), zone);
                if (start > time)
                {
                    return new(latest.Name, latest.Day, latest.Start, start);
                }

                latest = (name, day, start);
            }
        }
    }
}
