namespace Station.Devices;

/// <summary>The parts of the flash that can be selected whole, by their DEh codes. An image need not have them all.</summary>
internal enum FlashBlock
{
    /// <summary>Erasing this destroys the unit's calibration.</summary>
    Entire = 0x00,

    /// <summary>From address 0 up to the calibration and scratchpads.</summary>
    AllButUserData = 0x02,
    MainApplication = 0x10,
    ApplicationData = 0x20,
    BatchFiles = 0x30,
    Looks = 0x40,
    Sequences = 0x50,
    Degamma = 0x60,
    Cca = 0x70,
    GeneralLuts = 0x80,
    Splash = 0x90,
    OemCalibration = 0xA0,
    Scratchpad0 = 0xB0,
    Scratchpad1 = 0xB2,
    Scratchpad2 = 0xB4,
    Scratchpad3 = 0xB6,
}

internal enum FlashStage
{
    Reading,
    Erasing,
    Writing,
    Verifying,
}

/// <summary>Hears of each transfer and each poll of an erase. If it throws, the job ends at once and is not retried.</summary>
internal delegate Task FlashProgress(FlashStage stage, int done, int total);
