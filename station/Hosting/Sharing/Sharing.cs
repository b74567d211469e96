using Station.Devices;

namespace Station.Hosting;

/// <summary>What the sockets that name one instrument have in common.</summary>
internal sealed class Sharing
{
    public List<string> Sockets { get; } = [];

    public bool IsShared => Sockets.Count > 1;

    /// <summary>The last day of its calibration. If sockets give different days, the earliest.</summary>
    public DateOnly? CalibrationDue { get; set; }

    public FairLock Turns { get; } = new();

    /// <summary>Whether the last turn was cut short, and may have left the instrument busy. Use it only in a turn.</summary>
    public bool WasCut { get; set; }

    public Cl200aArming Arming { get; } = new();
}
