using Station.Domain;

namespace Station.Devices;

internal sealed record Cl200aSettings
{
    /// <summary>The number on the head's rotary switch.</summary>
    public int Head
    {
        get;
        init => field = value is >= 0 and < Cl200a.AllHeads
            ? value
            : throw new BadInputException($"A CL-200A head is 0 to 98, not {value}.");
    }

    public TimeSpan ReplyTimeout { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>How often to measure again while the meter is changing range, as it does after a big change of light.</summary>
    public int RangeRepeats { get; init; } = 5;
}
