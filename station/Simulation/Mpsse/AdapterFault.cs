namespace Station.Simulation;

/// <summary>What can befall a simulated adapter or its bus. Each lasts until it is restored, unless it says "once".</summary>
[Flags]
internal enum AdapterFault
{
    None = 0,

    /// <summary>The I2C target acknowledges nothing.</summary>
    Nack = 1 << 0,

    /// <summary>Once, the I2C target stretches the clock for <see cref="I2cHabits.LongStretch"/>.</summary>
    Stretch = 1 << 1,

    HoldClock = 1 << 2,

    HoldData = 1 << 3,

    /// <summary>Calls succeed, but the chip does nothing. Its pins stay as they were.</summary>
    Silent = 1 << 4,

    /// <summary>Unplugged. Its pins float, and its handle stays dead when it returns.</summary>
    Vanish = 1 << 5,

    /// <summary>Calls do not return.</summary>
    Hang = 1 << 6,

    /// <summary>Once, a reply begins with the rejection of a command: FAh and an opcode.</summary>
    Reject = 1 << 7,

    /// <summary>Once, a reply loses a byte.</summary>
    ShortReply = 1 << 8,
}
