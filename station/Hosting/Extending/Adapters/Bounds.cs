using Station.Domain;

namespace Station.Extending;

internal static class Bounds
{
    /// <summary>A team's time limit. A timer would take an infinite one, and throw at a very long one with the unit powered.</summary>
    public static TimeSpan Checked(TimeSpan bound) => bound > TimeSpan.Zero && bound <= Duration.Longest
        ? bound
        : throw new ArgumentException($"Every wait is bounded, so a time limit is more than zero and 7 days at most, not {bound}.");
}
