using System.Globalization;
using Station.Domain;
using Station.Sequences;

namespace Station.Hosting;

internal static class ShiftsReader
{
    public static Shifts Read(Settings shifts)
    {
        Dictionary<string, TimeOnly> starts = [];
        foreach (var shift in shifts.All())
        {
            if (shift.Text() is not { Length: > 0 } text)
            {
                continue;
            }

            if (!TimeOnly.TryParseExact(text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var start))
            {
                shift.Refuse($"'{shift.Key}' must be the time at which the shift starts, from '00:00' to '23:59', but is '{text}'.");
            }
            else if (starts.ContainsValue(start))
            {
                shift.Refuse($"two shifts start at {text}. Give each its own time.");
            }
            else
            {
                starts[shift.Key] = start;
            }
        }

        return starts.Count == 0 ? Shifts.Usual : new(starts);
    }
}
