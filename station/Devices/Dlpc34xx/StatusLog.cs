namespace Station.Devices;

/// <summary>The reply to one status command.</summary>
/// <param name="Faults">The names of the fault bits that were set.</param>
internal sealed record StatusReading(DeviceCommand Command, byte[] Bytes, IReadOnlyList<string> Faults);

/// <summary>
/// Every status that was read from one unit. The controller clears a fault bit as it reports it, so a fault that turns up
/// during a poll is on record here and nowhere else. Keep one for the whole run.
/// </summary>
internal sealed class StatusLog
{
    private readonly Lock gate = new();
    private readonly List<StatusReading> readings = [];

    public IReadOnlyList<StatusReading> Readings
    {
        get
        {
            lock (gate)
            {
                return [.. readings];
            }
        }
    }

    /// <summary>Each fault bit that was ever set, such as <c>dmd_training_error</c>, in the order first seen.</summary>
    public IReadOnlyList<string> Faults => [.. Readings.SelectMany(reading => reading.Faults).Distinct()];

    public void Keep(StatusReading reading)
    {
        lock (gate)
        {
            readings.Add(reading);
        }
    }
}
