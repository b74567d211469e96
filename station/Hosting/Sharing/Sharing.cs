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

    /// <summary>Whether an exchange was cut short or went unanswered, so that the instrument may still be busy with it.</summary>
    public bool IsUnsettled { get; set; }

    public Cl200aArming Arming { get; } = new();
}
