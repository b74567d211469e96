using Station.Domain;

namespace Station.Simulation;

internal static class Uptime
{
    /// <summary>The clock's timestamp as a time. All physics is worked out from it on demand, so nothing has to tick.</summary>
    public static TimeSpan Now(this Clock clock) => clock.GetElapsedTime(0);
}
