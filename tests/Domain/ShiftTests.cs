using System.Globalization;

namespace Station.Tests.Domain;

public sealed class ShiftTests
{
    private static readonly TimeZoneInfo Berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");

    [Theory]
    [InlineData("2026-03-02T06:00+01:00", "day", "2026-03-02T06:00+01:00", 8)]
    [InlineData("2026-03-02T20:59:59Z", "late", "2026-03-02T14:00+01:00", 8)]
    [InlineData("2026-03-03T05:59+01:00", "night", "2026-03-02T22:00+01:00", 8)]
    [InlineData("2026-03-29T05:00+02:00", "night", "2026-03-28T22:00+01:00", 7)]
    [InlineData("2026-10-25T02:30+01:00", "night", "2026-10-24T22:00+02:00", 9)]
    public void A_shift_belongs_to_the_day_it_began_and_follows_the_wall_clock(string time, string name, string start, int hours) =>
        Assert.Equal(
            new(name, DateOnly.FromDateTime(At(start).Date), At(start), At(start).AddHours(hours)), Shifts.Usual.At(At(time), Berlin));

    [Theory]
    [InlineData("2026-03-29T03:10+02:00", "2026-03-29T03:00+02:00")]
    [InlineData("2026-10-25T02:10+01:00", "2026-10-25T02:30+02:00")]
    public void A_start_that_daylight_saving_skips_or_repeats_happens_once(string time, string start) =>
        Assert.Equal(At(start), new Shifts(new Dictionary<string, TimeOnly> { ["only"] = new(2, 30) }).At(At(time), Berlin).Start);

    private static DateTimeOffset At(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture);
}
