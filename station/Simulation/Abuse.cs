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

    /// <summary>An engine that starts by time had PROJ_ON raised before it had been low long enough with the supply on.</summary>
    StartedTooSoon,

    /// <summary>Such an engine was addressed before its quiet time was over.</summary>
    I2cTooEarly,

    /// <summary>An erase or a write reached the controller board that belongs to the fixture.</summary>
    FixtureFlashWritten,

    /// <summary>A running laser module lost EN or its supply without a shut-down command, or its supply before EN.</summary>
    PowerCutBeforeShutDown,

    /// <summary>EN rose on a laser module without enough supply, or less than 10 ms after it fell.</summary>
    EnabledOutOfOrder,

    /// <summary>A laser module was started, or told to show something, with the interlock open.</summary>
    EmissionWithInterlockOpen,

    /// <summary>A laser module was sent more commands than its queue holds.</summary>
    CommandQueueOverflow,

    /// <summary>A laser module's failure lock was cleared, or its factory values overwritten.</summary>
    FactoryStateChanged,
}
