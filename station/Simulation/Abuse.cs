namespace Station.Simulation;

/// <summary>Treatment that could harm a real unit. The simulated one takes note, so that a test can insist on none.</summary>
internal enum Abuse
{
    /// <summary>The supply went with PROJ_ON high, or less than 400 ms after it fell.</summary>
    SupplyCutBeforeParking,

    /// <summary>The controller stopped between an erase or a write and the start of its read-back.</summary>
    PowerLostInFlashJob,

    OverVoltage,

    WritePastBlock,

    /// <summary>A command that loads from flash came during a flash job, or between a firmware update and the next boot.</summary>
    FlashLoadDuringUpdate,
}
