namespace Station.Devices;

/// <summary>The module's states. No command reads them, so they are worked out from the traffic.</summary>
internal enum Cxn0102Mode
{
    /// <summary>Another process may have left it in any of the others.</summary>
    Unknown,
    Off,
    Booting,
    Ready,
    Active,
    EasyAlignment,
    EasyBiphase,

    /// <summary>Too hot. It returns to its earlier state by itself.</summary>
    TemperatureStop,

    /// <summary>After an emergency or a bad boot.</summary>
    SafetyStop,

    /// <summary>It dropped a request, and takes no other until its power is cycled.</summary>
    Jammed,
    ShutDown,
}

internal static class Cxn0102Modes
{
    /// <summary>Whether the module takes this request in this state.</summary>
    public static bool Allows(this Cxn0102Mode mode, byte opcode) => (mode, opcode) switch
    {
        (Cxn0102Mode.Unknown, _) => true,
        (Cxn0102Mode.EasyAlignment, _) => opcode is >= 0x32 and <= 0x35 or 0x27,
        (Cxn0102Mode.EasyBiphase, _) => opcode is >= 0x36 and <= 0x39 or 0x29,
        (Cxn0102Mode.TemperatureStop, _) => opcode is 0x0B or 0xA0 or 0xA1 or 0xA2 or 0xB2 or 0xB4,
        (Cxn0102Mode.SafetyStop, _) => opcode is 0x0B or 0xA1 or 0xA2 or 0xB2 or 0xB4 or 0xCA or 0xCB,
        (_, 0x33 or 0x34 or 0x35 or 0x37 or 0x38 or 0x39) => false,
        (_, 0x01 or 0x08 or 0x32 or 0x36 or 0xA3) => mode == Cxn0102Mode.Ready,
        (_, 0x02 or 0x0C or 0x41 or 0x43 or 0x45 or 0x47 or 0x49 or 0x4F) => mode == Cxn0102Mode.Active,
        _ => mode is Cxn0102Mode.Ready or Cxn0102Mode.Active,
    };
}
