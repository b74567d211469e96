namespace Station.Simulation;

/// <summary>The defects of a simulated OPM-4240, and of its video source.</summary>
internal static class OrionFaults
{
    public static readonly Fault NoAnswer = new("no-answer", "The set is dead: it neither obeys nor answers.", true);
    public static readonly Fault NoPower = new("no-power", "The set answers, but never leaves stand-by.", true);
    public static readonly Fault Hot = new("hot", "The set runs at over 70 °C.", true);
    public static readonly Fault FanStopped = new("fan-stopped", "The status block reports a fan fault.", true);
    public static readonly Fault SensorFault = new("sensor-fault", "The set cannot measure its temperature.", true);
    public static readonly Fault UsedPanel = new("used-panel", "The elapsed time is over 5000.", true);
    public static readonly Fault SerialNotStored = new("serial-not-stored", "The set keeps its old serial when one is written.", true);
    public static readonly Fault BicStuck = new("bic-stuck", "Every BIC register reads FFFFFFFFh, whatever is written.", true);
    public static readonly Fault DeadBlue = new("dead-blue", "The panel gives no blue; the status block does not say so.", true);
    public static readonly Fault DimPanel = new("dim-panel", "The panel gives 40 % of its nominal light.", true);
    public static readonly Fault GainsIgnored = new("gains-ignored", "The white balance gains have no effect.", true);
    public static readonly Fault NoVideo = new("no-video", "The video source gives no signal.", false);
}

/// <summary>Treatment that spoils a real set. The simulated one takes note, so that a test can insist on none.</summary>
internal enum OrionAbuse
{
    /// <summary>The defaults were loaded over an auto-calibration or a white balance made since the set was switched on.</summary>
    DefaultLoadAfterCalibration,

    /// <summary>Auto-calibration ran on a picture without the eight colours, and so trimmed the ADC wrongly.</summary>
    CalibrationOnWrongPicture,

    /// <summary>A serial was written to ID 0, and so to every set on the chain.</summary>
    SerialBroadcast,

    /// <summary>A question went to ID 0, which every set might answer at once.</summary>
    QueryBroadcast,

    /// <summary>A value was outside its documented range.</summary>
    ValueOutOfRange,

    UnpluggedWhileOn,
}
