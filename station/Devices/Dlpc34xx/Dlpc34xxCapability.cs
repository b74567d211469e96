namespace Station.Devices;

/// <summary>A group of commands that the controllers all have, and that a maker's firmware may not allow.</summary>
internal enum Dlpc34xxCapability
{
    /// <summary>D0h, D1h and D3h. Without them, only reading a setting back shows that it was taken.</summary>
    Status,

    /// <summary>D2h, D4h, D5h and D9h.</summary>
    Ids,

    /// <summary>DDh to E4h.</summary>
    Flash,

    /// <summary>0Dh, 0Fh and 35h.</summary>
    Splash,

    /// <summary>DCh.</summary>
    Training,

    /// <summary>26h.</summary>
    DutyCycles,

    /// <summary>5Ch and 5Dh.</summary>
    LedLimit,

    /// <summary>D6h.</summary>
    Temperature,
}
