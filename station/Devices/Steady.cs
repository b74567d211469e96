using Station.Domain;

namespace Station.Devices;

/// <summary>
/// Readings that one damaged reply cannot change. Neither I2C nor SCPI has a checksum, and one flipped bit makes 72 °C into 21. So
/// whatever is judged is read twice, and a third time if the two differ.
/// </summary>
internal static class Steady
{
    /// <summary>For a value that may move between readings: the middle one of the three.</summary>
    public static async Task<double> NumberAsync(Func<Task<double>> read)
    {
        var (first, second) = (await read(), await read());
        return first == second ? first : Math.Clamp(await read(), Math.Min(first, second), Math.Max(first, second));
    }

    /// <summary>For a value that stands still: the one that came twice.</summary>
    /// <param name="what">Completes "the unit's ...".</param>
    /// <param name="key">What to compare, where a value has no equality of its own.</param>
    /// <exception cref="StationFaultException">All three differ.</exception>
    public static async Task<T> SameAsync<T>(string what, Func<Task<T>> read, Func<T, object>? key = null) where T : notnull
    {
        HashSet<object> seen = [];
        while (seen.Count < 3)
        {
            if (await read() is var value && !seen.Add(key?.Invoke(value) ?? value))
            {
                return value;
            }
        }

        throw new StationFaultException($"The unit's {what} reads differently each time. Check the I2C wiring and speed.");
    }
}
