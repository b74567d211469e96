namespace Station.Simulation;

/// <summary>One choice for each point on which the sources about the DLPC3437 disagree.</summary>
internal sealed record FirmwareVariant
{
    /// <summary>The 7-bit I2C address: 1Bh or 1Dh.</summary>
    public byte Address { get; init; } = 0x1B;

    /// <summary>The reply to D4h: 07h in TI's code, 09h in its guide.</summary>
    public byte ControllerId { get; init; } = 0x07;

    /// <summary>The length of the reply to D2h: 4 or 8.</summary>
    public int SoftwareVersionLength { get; init; } = 4;

    /// <summary>The length of the reply to D3h: 6 or 2.</summary>
    public int CommunicationStatusLength { get; init; } = 6;

    public TrainingProfileForm TrainingProfile { get; init; } = TrainingProfileForm.AfterSummary;

    public DataTypeForm DataType { get; init; } = DataTypeForm.Both;

    /// <summary>D0h b5 stays set until the next DEh, as the guide has it. Otherwise reading clears it.</summary>
    public bool HoldsFlashError { get; init; }
}

/// <summary>The reply to DCh when the full profile is asked for.</summary>
internal enum TrainingProfileForm
{
    /// <summary>11 bytes: the summary, then the profile.</summary>
    AfterSummary,

    /// <summary>12 bytes: the summary, then the profile as a 64-bit word.</summary>
    AfterSummaryPadded,

    /// <summary>7 bytes: the profile alone.</summary>
    Alone,
}

/// <summary>How many parameters DEh takes: always four, or only the type and the identifiers that it uses.</summary>
internal enum DataTypeForm
{
    Both,
    LongOnly,
    ShortOnly,
}
