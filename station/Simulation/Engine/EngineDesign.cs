namespace Station.Simulation;

/// <summary>What sets one kind of light engine apart. The defaults are a DLPC3437's. All kinds share one power and LED model.</summary>
internal sealed record EngineDesign(IReadOnlyList<Fault> Faults, byte[] FactoryImage)
{
    public static EngineDesign Dlpc3437 { get; } = new(LightEngineBench.Faults, SampleFirmware.Build(new Version(1, 0, 0)));

    /// <summary>By the opcode that writes each.</summary>
    public IReadOnlyDictionary<byte, Setting> Settings { get; init; } = Setting.All;

    /// <summary>The opcodes that the firmware lets the host use. Null for all that the controller has.</summary>
    public IReadOnlySet<byte>? Opcodes { get; init; }

    public bool IsDual { get; init; } = true;

    /// <summary>The last byte of the reply to D5h, from the right DMD and from a wrong one.</summary>
    public (byte Right, byte Wrong) DmdId { get; init; } = (0x7F, 0x68);

    public (int Least, int Most) BootMilliseconds { get; init; } = (340, 420);

    /// <summary>How long PROJ_ON must be low with the supply on.</summary>
    public TimeSpan Standby { get; init; }

    /// <summary>How long I2C must be left alone after PROJ_ON rises. Null for an engine that has HOST_IRQ instead.</summary>
    public TimeSpan? Quiet { get; init; }

    /// <summary>Whether the multimeter is on the thermistor, rather than on the 3.3 V rail.</summary>
    public bool MetersThermistor { get; init; }

    /// <summary>Whether the controller board is the fixture's, and not part of the unit.</summary>
    public bool BorrowsController { get; init; }
}
