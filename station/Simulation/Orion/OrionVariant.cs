namespace Station.Simulation;

/// <summary>The inputs, by their codes in the status block.</summary>
internal enum OrionInput : byte
{
    Video = 0x02,
    SVideo = 0x05,
    Dvd = 0x07,
    Pc = 0x0C,
    Dtv = 0x0D,
    Dvi = 0x0E,
}

/// <summary>How a simulated set behaves where Orion's manuals disagree or are silent. The defaults are guesses.</summary>
internal sealed record OrionVariant
{
    public byte Id { get; init; } = 1;

    /// <summary>The checksum rule of later models.</summary>
    public bool SumsFromStx { get; init; }

    /// <summary>The second byte of the reply to a BIC read: 0 or 1.</summary>
    public byte BicReplyMark { get; init; }

    /// <summary>The code that the set takes in place of a usual one, by the usual one.</summary>
    public IReadOnlyDictionary<byte, byte> Codes { get; init; } = new Dictionary<byte, byte>();

    /// <summary>The command code and operands that select each input.</summary>
    public IReadOnlyDictionary<OrionInput, byte[]> InputCodes { get; init; } = new Dictionary<OrionInput, byte[]>();

    /// <summary>The input that a fresh set is on.</summary>
    public OrionInput Input { get; init; } = OrionInput.Pc;

    /// <summary>The resolution code without a signal.</summary>
    public byte NoSignalCode { get; init; } = 0xFF;

    /// <summary>Even so they act only while there is a signal.</summary>
    public bool GainsActOnPatterns { get; init; } = true;

    /// <summary>Otherwise stand-by brings back what was last saved as the factory's.</summary>
    public bool KeepsGainsUnsaved { get; init; } = true;

    /// <summary>A frame that comes sooner after a write is lost.</summary>
    public TimeSpan Gap { get; init; } = TimeSpan.FromMilliseconds(50);

    /// <summary>While it starts, the set calls itself off and misses an order to switch off.</summary>
    public TimeSpan StartTime { get; init; } = TimeSpan.FromSeconds(4);

    /// <summary>The time constant of its temperature, which takes a little of its light.</summary>
    public TimeSpan WarmUpConstant { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>The set is deaf for this long after an auto-calibration, a load or a save.</summary>
    public TimeSpan BusyTime { get; init; } = TimeSpan.FromSeconds(6);
}
