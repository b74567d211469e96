namespace Station.Simulation;

/// <summary>Treatment that could harm a real unit. The simulated one takes note, so that a test can insist on none.</summary>
internal enum Abuse
{
    /// <summary>The supply went with PROJ_ON high, or less than 400 ms after it fell.</summary>
    SupplyCutBeforeParking,

    /// <summary>The controller stopped between an erase or a write and the start of its read-back, or a busy flash lost power.</summary>
    PowerLostInFlashJob,

    OverVoltage,

    WritePastBlock,

    /// <summary>A command that loads from flash came during a flash job, or between a firmware update and the next boot.</summary>
    FlashLoadDuringUpdate,

    /// <summary>RESETZ fell on a running controller, which had no chance to park the mirrors.</summary>
    ResetBeforeParking,

    /// <summary>The fixture drove the SPI bus while the controller was powered and not in reset.</summary>
    SpiContention,
}
